/** An all-hex mesh of a solid: grids are tried until the topology is right and the tolerance is met. */
import { indicesWhere } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import type { Draft } from "../../host/templates/draft.js";
import { closedTopology } from "../geometry/topology.js";
import { type KeptCreases, keptCreases } from "../quality/creases.js";
import { type Gaps, measureGaps } from "../quality/gaps.js";
import { shapeSamples, thinSamples } from "../sizing/shape.js";
import { chooseLayout, type Wishes } from "./choose.js";
import { fitDraft } from "./fit.js";
import { type Demand, type Layout, layOut, type Problem, refuseEmpty } from "./layout.js";
import { type Skin, skinOf } from "./skin.js";

interface Sketch {
  readonly layout: Layout;
  readonly draft: Draft;
  readonly skin: Skin;
  /** How far its Euler number and its number of shells are from the geometry's. */
  readonly mismatch: number;
}

export interface Hexes extends Sketch {
  readonly gaps: Gaps;
  readonly creases?: KeptCreases;
  /** False if some hex is inverted. */
  readonly sound: boolean;
}

/** In each round of mending the topology, walls and gaps thinner than this many sizes are refined. */
const THIN = [0.6, 1, 1.5, 1.5, 1.5];
const TOLERANCE_ROUNDS = 8;
const USUAL_ROUNDS = 3;
/** Sampling misses a little of the widest gap. */
const MARGIN = 0.97;

export async function meshHexes(problem: Problem, wishes: Wishes): Promise<Hexes> {
  const { solid, job } = problem;
  await job.stage("grid", 0.05);
  const first = await chooseLayout(problem, wishes, []);
  let result = await finish(problem, await mendTopology(problem, wishes, first));
  const tolerance = wishes.tolerance ?? usualTolerance(problem, wishes, first);
  const rounds = wishes.tolerance ? TOLERANCE_ROUNDS : USUAL_ROUNDS;
  for (let round = 1; ; round++) {
    const strays = straysOf(result.gaps, MARGIN * tolerance, solid.sign.open);
    if (strays.length === 0 || !result.sound) break;
    const { sizes, sizeAt } = result.layout;
    const demands = strays.map((point) => ({ point, below: sizeAt(point, 0) }));
    const stuck = wishes.uniform
      ? sizes.size < 1.1 * (wishes.minSize ?? 0)
      : demands.every(({ below }) => below < 2 * sizes.floor);
    if (stuck || round === rounds) {
      if (wishes.tolerance) refuseTolerance(problem, result.gaps, strays[0], wishes);
      break;
    }
    await job.stage("grid", 0);
    const factor = Math.max(0.6, Math.min(0.9, (tolerance / widestOf(result.gaps)) ** 0.7));
    const finer = Math.max(factor * sizes.size, wishes.minSize ?? 0);
    const next = wishes.uniform ? { size: finer, floor: finer } : { demands: [...sizes.demands, ...demands] };
    result = await finish(problem, await mendTopology(problem, wishes, await layOut(problem, { ...sizes, ...next })));
  }
  if (result.mismatch > 0 && result.sound) {
    const remedy = wishes.uniform ? "try a smaller --size, or leave out --uniform" : "try a smaller --min-size";
    job.warn(`the mesh does not have the geometry's pieces and handles, as some wall or gap is too thin: ${remedy}`);
  }
  return result;
}

/** The shape errors miss some crevices and tips. Where the user leaves it open, those are worth another try. */
function usualTolerance({ solid }: Problem, { uniform, count }: Wishes, { sizes }: Layout): number {
  return uniform || count ? Infinity : Math.max(0.2 * sizes.size, 0.004 * solid.frame.diagonal);
}

async function sketchOf({ solid }: Problem, layout: Layout): Promise<Sketch> {
  const draft = await layout.draft();
  const skin = skinOf(draft);
  const found = closedTopology(skin.quads, 4, draft.freedom.length);
  const { euler, shells } = solid.topology ?? found;
  return { layout, draft, skin, mismatch: Math.abs(found.euler - euler) + Math.abs(found.shells - shells) };
}

/** Refines thin walls and narrow gaps while the topology is wrong. Refinement that does not help is not kept. */
async function mendTopology(problem: Problem, wishes: Wishes, layout: Layout): Promise<Sketch> {
  let best = await sketchOf(problem, layout);
  let last = layout;
  for (let round = 0; best.mismatch > 0 && !wishes.uniform && round < THIN.length; round++) {
    const samples = shapeSamples(problem.solid, last.sizes.size);
    const sizes = new Float64Array(samples.length / 3).map((_, at) => last.sizeAt(samples, 3 * at));
    const depths = sizes.map((size) => THIN[round] * size);
    const thin = (await thinSamples(problem.solid, samples, depths, problem.job)).filter(
      (at) => sizes[at] >= 2 * last.sizes.floor,
    );
    if (thin.length === 0) continue;
    const more = Array.from(thin, (at): Demand => ({ point: samples.subarray(3 * at, 3 * at + 3), below: sizes[at] }));
    const demands = [...last.sizes.demands, ...more];
    last = await (wishes.count ? chooseLayout(problem, wishes, demands) : layOut(problem, { ...last.sizes, demands }));
    if (last.count > Math.max(best.layout.count, 1.15 * (wishes.count ?? Infinity))) break;
    const sketch = await sketchOf(problem, last);
    if (sketch.mismatch < best.mismatch) best = sketch;
  }
  return best;
}

async function finish(problem: Problem, sketch: Sketch): Promise<Hexes> {
  const { solid, job } = problem;
  const { layout } = sketch;
  if (sketch.skin.sides.length === 0) refuseEmpty(solid, layout.sizes.size);
  await job.stage("fit", 0.3);
  const { draft, sound } = await fitDraft(sketch.draft, sketch.skin, layout, solid, job);
  const skin = draft === sketch.draft ? sketch.skin : skinOf(draft);
  await job.stage("measure", 0.8);
  const gaps = await measureGaps(solid, draft.points, skin.quads, job);
  const creases = solid.features && keptCreases(solid.features, draft.points, skin.quads);
  return { ...sketch, draft, skin, gaps, creases, sound };
}

function widestOf({ fromGeometry, fromMesh }: Gaps): number {
  return Math.max(fromGeometry.widest, fromMesh.widest);
}

/** The samples that are too far from the other surface. The cap on a hole is far from any triangle, and rightly so. */
function straysOf({ fromGeometry, fromMesh }: Gaps, tolerance: number, open: boolean): Float64Array[] {
  return (open ? [fromGeometry] : [fromGeometry, fromMesh]).flatMap(({ points, samples }) => {
    const far = indicesWhere(points.length / 3, (at) => samples[4 * at + 3] > tolerance);
    return Array.from(far, (at) => points.slice(3 * at, 3 * at + 3));
  });
}

function refuseTolerance({ solid: { name, frame } }: Problem, gaps: Gaps, place: Float64Array, wishes: Wishes): never {
  const reached = Number(((1.1 * widestOf(gaps)) / frame.diagonal).toPrecision(2));
  const remedy = `Try --tolerance ${reached}${wishes.minSize ? ", or a smaller --min-size" : ""}.`;
  const cause = `the tolerance cannot be met near ${frame.placeText(place)}, where the part is too thin or too sharp`;
  throw new MeshwrightError("unmeshable", `${name}: ${cause} for the smallest size allowed. ${remedy}`);
}
