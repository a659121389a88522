/** Splits an octree for the details of a solid with features. */
import { indicesWhere } from "../../../host/base/arrays.js";
import type { Task } from "../../../host/base/task.js";
import { minus, norm, vectorAt } from "../../../host/base/vectors.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import type { Octree } from "../../../host/trees/octree.js";
import { type Details, SAMPLE, SPAN, SPAN_KINDS } from "./survey.js";

/** The cubes that should fit across a wall, a gap, a hole and a land, and in the radius of a bend. */
const CUBES = [1, 0.5, 1.7, 0.45, 0.9] as const;
/** The mesh does without the refinement that gaps, lands and bends ask for, if that is more levels than this. */
const DEEPEST_WISH = 2;
/** A split cell at the surface adds about this many hexes. */
export const HEXES_A_SPLIT = 40;

export interface Splitting {
  /** The sag within a cube above which it is split. */
  readonly slack: number;
  readonly deepest: number;
  /** The level that the part has anyway. */
  readonly usual: number;
  /** The hexes that may be spent on what the mesh can do without. */
  readonly allowance: number;
}

export async function splitForDetails(
  tree: Octree,
  { spans, curved }: Details,
  how: Splitting,
  task: Task,
): Promise<void> {
  const { slack, deepest } = how;
  const kindOf = (span: number) => spans[SPAN * span + 6];
  const levels = new Int8Array(spans.length / SPAN).map((_, span) => {
    const level = Math.ceil(Math.log2(CUBES[kindOf(span)] / cubesAcross(tree, spans, span)));
    return Math.max(0, Math.min(deepest + 1, level));
  });
  for (let span = 0; span < levels.length; span++)
    if (isNeed(kindOf(span))) tree.refineAt(spans, SPAN * span, Math.min(deepest, levels[span]));

  let open = indicesWhere(curved.length / SAMPLE, () => true);
  for (let level = 0; level < deepest && open.length > 0; level++) {
    await task.pause();
    const sags = sagsAt(curved, open, tree.pitch(level));
    open = open.filter((_, at) => sags[at] > slack);
    for (const sample of open) tree.refineAt(curved, SAMPLE * sample, level + 1);
  }

  // Each level and kind of wish is granted whole or not at all, so that like features get like elements.
  const most = tree.count + how.allowance / HEXES_A_SPLIT;
  for (let level = how.usual + 1; level <= Math.min(deepest, how.usual + DEEPEST_WISH); level++) {
    for (const kind of [SPAN_KINDS.land, SPAN_KINDS.gap, SPAN_KINDS.bend]) {
      const wishes = indicesWhere(levels.length, (span) => levels[span] === level && kindOf(span) === kind);
      if (wishes.length === 0) continue;
      const trial = tree.copy();
      for (const span of wishes) trial.refineAt(spans, SPAN * span, level);
      if (trial.count <= most) tree.splits.splice(0, Infinity, ...trial.splits);
    }
  }
}

function isNeed(kind: number): boolean {
  return kind === SPAN_KINDS.wall || kind === SPAN_KINDS.hole;
}

/** The length of a span in the lattice's cubes. Endless between two of its planes, where one cube is enough. */
export function cubesAcross(
  { lattice: { origin, pitch, stretch } }: Octree,
  spans: Float64Array,
  span: number,
): number {
  const ends = spans
    .slice(SPAN * span, SPAN * span + 6)
    .map((value, at) => ((stretch?.even(value, at % 3) ?? value) - origin[at % 3]) / pitch);
  const steps = minus(vectorAt(ends, 1), vectorAt(ends, 0));
  const isOnPlane = (at: number) => Math.abs(ends[at] - Math.round(ends[at])) < 0.01;
  return steps.some((step, axis) => Math.abs(step) > 0.5 && isOnPlane(axis) && isOnPlane(3 + axis))
    ? Infinity
    : norm(steps);
}

/**
 * For each chosen sample, how far its piece sags within its cube. On an arc of length L and curvature k, the mean
 * of (normal − mean normal) · (point − mean point) is k L² / 12, and the sag is k L² / 8.
 */
function sagsAt(samples: Float64Array, chosen: Uint32Array, side: number): Float64Array {
  const [cubes, groups] = [new LatticeSet(), new LatticeSet()];
  const groupOf = chosen.map((sample) => {
    const at = SAMPLE * sample;
    const cube = cubes.add(
      Math.floor(samples[at] / side),
      Math.floor(samples[at + 1] / side),
      Math.floor(samples[at + 2] / side),
    );
    return groups.add(cube, samples[at + 7], 0);
  });
  // The sums of points and normals, by area; the area; and then the sum of the products.
  const sums = new Float64Array(8 * groups.count);
  for (let index = 0; index < chosen.length; index++) {
    const at = SAMPLE * chosen[index];
    for (let word = 0; word < 6; word++) sums[8 * groupOf[index] + word] += samples[at + 6] * samples[at + word];
    sums[8 * groupOf[index] + 6] += samples[at + 6];
  }
  for (let index = 0; index < chosen.length; index++) {
    const at = SAMPLE * chosen[index];
    const group = 8 * groupOf[index];
    const offset = (word: number) => samples[at + word] - sums[group + word] / sums[group + 6];
    sums[group + 7] +=
      samples[at + 6] * Math.abs(offset(0) * offset(3) + offset(1) * offset(4) + offset(2) * offset(5));
  }
  return Float64Array.from(groupOf, (group) => (1.5 * sums[8 * group + 7]) / sums[8 * group + 6]);
}
