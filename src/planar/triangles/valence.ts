/** Brings the number of triangles at each node towards the one that its angle has room for. */
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Chart } from "../model.js";
import { stretched } from "../spacing/track.js";
import type { Workshop } from "./workshop.js";

/** A flip for valence may leave a triangle as bad as this, for smoothing to mend. */
const MENDABLE = 2.2;
/** A flip leaves the sum of squares as it is where the surpluses that it lowers are 2 above those that it raises. */
const [NEUTRAL, GAINING] = [1.9, 2.4];
/** A node this near to a fixed edge, as the defect of the triangle between them, is taken out. */
const ENCROACHING = 1.7;

/** Nodes that crowd a boundary edge, which no smoothing moves far enough away. */
export function clearBoundary(shop: Workshop, triangles: Uint32Array): void {
  const { mesh } = shop;
  const { xy, corners, fixed } = mesh;
  for (let at = 0; at < 3 * triangles.length; at++) {
    const edge = 3 * triangles[(at / 3) | 0] + (at % 3);
    if (!fixed[edge] || corners[edge] === NONE) continue;
    const [a, b, apex] = [corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]];
    const along = (axis: number) => (xy[2 * a + axis] - xy[2 * apex + axis]) * (xy[2 * b + axis] - xy[2 * apex + axis]);
    if (apex >= shop.firstFree && along(0) + along(1) < 0 && shop.defectAt(edge) > ENCROACHING) shop.remove(apex);
  }
}

/**
 * Flips these triangles' edges wherever that lowers the sum of the squared surpluses; then takes out nodes of 3 or 4 triangles.
 * With a `shuffle` above 0, which seeds the choice, a quarter of the flips that leave the sum as it is are made too. They
 * move pairs of a 5 and a 7 about, until they meet others that cancel them.
 */
export function evenValences(shop: Workshop, triangles: Uint32Array, stretch: Chart["stretch"], shuffle: number): void {
  const { mesh, firstFree } = shop;
  const { corners, twins, fixed } = mesh;
  const surplus = new Int32Array(mesh.pointCount).fill(-6, firstFree);
  for (let edge = 0; edge < mesh.edgeCount; edge++) if (corners[edge] >= firstFree) surplus[corners[edge]]++;
  const surplusAt = (edge: number) =>
    corners[edge] >= firstFree ? surplus[corners[edge]] : fanSurplus(shop, edge, stretch);
  for (let at = 0; at < 3 * triangles.length; at++) {
    const edge = 3 * triangles[(at / 3) | 0] + (at % 3);
    const twin = twins[edge];
    if (corners[edge] === NONE || fixed[edge]) continue;
    const near = previousEdge(edge);
    const far = previousEdge(twin);
    const isFree =
      shuffle > 0 && Math.imul(Math.imul(edge + 1, 0x9e3779b1) >>> 9, 0x85ebca6b + 2 * shuffle) >>> 30 === 0;
    if (surplusAt(edge) + surplusAt(twin) - surplusAt(near) - surplusAt(far) < (isFree ? NEUTRAL : GAINING)) continue;
    if (shop.defectIfFlipped(edge) > MENDABLE) continue;
    surplus[corners[edge]]--;
    surplus[corners[twin]]--;
    surplus[corners[near]]++;
    surplus[corners[far]]++;
    mesh.flip(edge);
  }
  for (let vertex = firstFree; vertex < mesh.pointCount; vertex++) {
    if (surplus[vertex] < -1 && mesh.leaving[vertex] !== NONE && mesh.spokesOf(vertex).length < 5) shop.remove(vertex);
  }
}

/** For the triangles between two fixed edges at a boundary node: their number, less the sixths of a turn they span. */
function fanSurplus({ mesh }: Workshop, edge: number, stretch: Chart["stretch"]): number {
  const { xy, corners, twins, fixed } = mesh;
  const vertex = corners[edge];
  let [first, last, count] = [edge, edge, 1];
  for (; !fixed[first]; count++) {
    first = nextEdge(twins[first]);
    if (first === edge) return count - 6;
  }
  for (; !fixed[previousEdge(last)]; count++) last = mesh.around(last);
  const [x, y] = [xy[2 * vertex], xy[2 * vertex + 1]];
  const [[ux, uy], [vx, vy]] = [corners[nextEdge(first)], corners[previousEdge(last)]].map((other) =>
    stretched(stretch?.(x, y), xy[2 * other] - x, xy[2 * other + 1] - y),
  );
  const angle = Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
  return count - (3 * (angle > 0 ? angle : angle + 2 * Math.PI)) / Math.PI;
}
