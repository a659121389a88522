/** Splits an octree as far as the user's sizes ask. */

import { gather, marked } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { Growing } from "../../host/base/growing.js";
import { MAX_ELEMENTS } from "../../host/base/limits.js";
import type { Job } from "../../host/gpu/job.js";
import { LatticeSet, latticePoints } from "../../host/trees/lattice.js";
import type { Octree } from "../../host/trees/octree.js";
import { hasLocalSizes, type SizeField } from "./field.js";
import { zoneCount } from "./zone-count.js";

/** Points of the region to be meshed that stand for others, and which of the others each stands for. */
export type Domain = (points: Float64Array, reach: number) => Promise<{ points: Float64Array; of: Uint32Array }>;

/** Keys stay within 32 bits, and cubes within the precision of f32. */
export const DEEPEST_LEVEL = 12;
/** A split cell holds this many cubes of the next level. */
const CUBES_A_SPLIT = 64;

/**
 * `cubes` are the keys of the lattice's cubes that matter. A cube of side s gives elements of s / `pitch`. A cell is
 * split if the next level's size is nearer, by ratio, to what is asked.
 */
export async function splitAsAsked(
  tree: Octree,
  cubes: Int32Array,
  pitch: number,
  field: SizeField,
  domain: Domain,
  job: Job,
): Promise<void> {
  if (!hasLocalSizes(field)) return;
  const roots = new LatticeSet();
  for (let at = 0; at < cubes.length; at += 3) roots.add(cubes[at] >> 1, cubes[at + 1] >> 1, cubes[at + 2] >> 1);
  let cells = roots.keys;
  for (let level = 0; cells.length > 0; level++) {
    const side = tree.pitch(level);
    const children = childrenOf(cells);
    const even = latticePoints(tree.origin, side, children, 0.5);
    const centres = tree.lattice.stretch?.place(even) ?? even;
    const { points, of } = await domain(centres, 0.87 * side);
    const bar = side / pitch / Math.SQRT2;
    const wanted = new Uint8Array(cells.length / 3);

    const sizes = field.varying?.(points) ?? [];
    for (let at = 0; at < sizes.length; at++) if (sizes[at] < bar) wanted[of[at] >> 3] = 1;
    for (const { size, distances } of field.zones.filter((zone) => zone.size < bar)) {
      const reach = 0.87 * side + ((bar - size) / (field.grading - 1)) * (2 - Math.min(2, field.grading));
      const found = await distances(gather(centres, 3, of));
      for (let at = 0; at < found.length; at++) if (found[at] < reach) wanted[of[at] >> 3] = 1;
      if (zoneCount(found, side, size) > MAX_ELEMENTS) refuseLocalSizes();
    }

    const chosen = marked(wanted);
    if (chosen.length > 0 && (level === DEEPEST_LEVEL || CUBES_A_SPLIT * chosen.length * pitch ** 3 > MAX_ELEMENTS)) {
      refuseLocalSizes();
    }
    for (const cell of chosen) tree.split(level, cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2]);
    cells = gather(children, 24, chosen);
    await job.pause();
  }
}

function refuseLocalSizes(): never {
  const limits = `${MAX_ELEMENTS / 1e6} million hexes, or sizes more than ${2 ** DEEPEST_LEVEL} times apart`;
  const remedy = "Raise the smallest size, or shrink the zone that asks for it.";
  throw new MeshwrightError("limit", `the local sizes are past the limit: they ask for over ${limits}. ${remedy}`);
}

export function childrenOf(cells: Int32Array): Int32Array {
  const children = new Growing(new Int32Array(), 8 * cells.length);
  for (let at = 0; at < cells.length; at += 3) {
    for (let child = 0; child < 8; child++) {
      for (let axis = 0; axis < 3; axis++) children.push(2 * cells[at + axis] + ((child >> axis) & 1));
    }
  }
  return children.toArray();
}
