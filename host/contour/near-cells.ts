import { gather, indicesWhere } from "../base/arrays.js";
import type { DistanceField } from "../trees/cover.js";
import { latticePoints } from "../trees/lattice.js";
import type { Octree } from "../trees/octree.js";

/** Half of a cube's diagonal, and a little for rounding. */
export const HALF_DIAGONAL = 0.87;

/** Of those `cells` of a level that are split, the children that the surface may pass through. */
export async function childrenNear(tree: Octree, level: number, cells: Int32Array, field: DistanceField) {
  const splits = tree.splits[level];
  const isSplit = (cell: number) => splits?.find(cells[3 * cell], cells[3 * cell + 1], cells[3 * cell + 2]) >= 0;
  const parents = gather(cells, 3, indicesWhere(cells.length / 3, isSplit));
  const children = new Int32Array(8 * parents.length).map((_, at) => {
    const [child, axis] = [(at / 3) | 0, at % 3];
    return 2 * parents[3 * (child >> 3) + axis] + ((child >> axis) & 1);
  });
  if (children.length === 0) return children;
  const side = tree.pitch(level);
  const distances = await field(latticePoints(tree.origin, side, children, 0.5), side);
  const near = indicesWhere(distances.length, (child) => Math.abs(distances[child]) < HALF_DIAGONAL * side);
  return gather(children, 3, near);
}
