/** Finds the triangle that holds a point, by walking to it. */
import { nextEdge, previousEdge } from "../base/half-edges.js";
import { turn } from "../base/predicates.js";
import type { Triangulation } from "./triangulation.js";

/**
 * An edge of a triangle that holds the point, which must be within the frame. Fixed edges are no obstacle. The order
 * of the tests varies, so the walk cannot circle.
 */
export function locate(mesh: Triangulation, x: number, y: number, start: number): number {
  const { twins } = mesh;
  let edge = mesh.side(start, x, y) < 0 ? twins[start] : start;
  for (let random = start; ; ) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    const one = random < 0 ? nextEdge(edge) : previousEdge(edge);
    const other = random < 0 ? previousEdge(edge) : nextEdge(edge);
    if (mesh.side(one, x, y) < 0) edge = twins[one];
    else if (mesh.side(other, x, y) < 0) edge = twins[other];
    else return edge;
  }
}

/**
 * Follows a straight line from (x0, y0), in the triangle at `start`, to (x, y). Gives an edge of the triangle where it
 * ends, or the complement (~) of the fixed edge that stops it.
 */
export function trace(mesh: Triangulation, start: number, x0: number, y0: number, x: number, y: number): number {
  const { xy, corners, twins, fixed } = mesh;
  let edge = start;
  for (let passed = 0; passed < 3; ) {
    const a = corners[edge];
    const b = corners[nextEdge(edge)];
    const isExit =
      turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y) < 0 &&
      turn(x0, y0, x, y, xy[2 * a], xy[2 * a + 1]) <= 0 &&
      turn(x0, y0, x, y, xy[2 * b], xy[2 * b + 1]) >= 0;
    if (isExit && fixed[edge]) return ~edge;
    passed = isExit ? 1 : passed + 1;
    edge = nextEdge(isExit ? twins[edge] : edge);
  }
  // No edge is an exit either if rounding has put the start outside its triangle.
  for (let tried = 0; tried < 3; tried++, edge = nextEdge(edge)) if (mesh.side(edge, x, y) < 0) return ~edge;
  return edge;
}
