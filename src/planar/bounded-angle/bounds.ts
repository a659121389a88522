import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { angleAt } from "../../../host/base/plane.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";

/** The paper's 19.47°. With no angle below it, none is above 141.06°. */
export const LEAST_ANGLE = Math.asin(1 / 3);

/** The angle of a triangle at the start of one of its edges. */
export function cornerAngle({ xy, corners }: Triangulation, edge: number): number {
  return angleAt(xy, corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]);
}

/** The least angle of the triangle at an edge. */
export function leastAngle(mesh: Triangulation, edge: number): number {
  const one = cornerAngle(mesh, edge);
  const other = cornerAngle(mesh, nextEdge(edge));
  return Math.min(one, other, Math.PI - one - other);
}
