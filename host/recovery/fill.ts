/** Constrained Delaunay triangles in an outline. Segments are recovered by flips, after Sloan (1993). */
import { nextEdge, previousEdge, triangleOf } from "../base/half-edges.js";
import { Triangulation } from "./triangulation.js";

/**
 * Triangles, as indices of `points` (x and y of each), whose edges add up to `outline`: closed loops, as the two ends of
 * each of their edges. So a clockwise loop is a hole in an anticlockwise one, and gets clockwise triangles on its own.
 * `segments` become edges too, except those that cross earlier ones. Undefined if the outline crosses itself.
 */
export function fillOutline(
  points: ArrayLike<number>,
  outline: readonly number[],
  segments: readonly number[] = [],
): number[] | undefined {
  const mesh = new Triangulation(points);
  const { corners, vertexOf } = mesh;
  const key = (from: number, to: number) => from * (vertexOf.length + 4) + to;
  const runs = new Map<number, number>();
  const count = (from: number, to: number) => runs.set(key(from, to), (runs.get(key(from, to)) ?? 0) + 1);
  for (let at = 0; at < outline.length; at += 2) {
    if (!recover(mesh, vertexOf[outline[at]], vertexOf[outline[at + 1]], count)) return undefined;
  }
  for (let at = 0; at < segments.length; at += 2) recover(mesh, vertexOf[segments[at]], vertexOf[segments[at + 1]]);
  mesh.relax([...corners.keys()]);

  const windings = windingsOf(mesh, (from, to) => (runs.get(key(to, from)) ?? 0) - (runs.get(key(from, to)) ?? 0));
  const triangles: number[] = [];
  for (const [triangle, winding] of windings.entries()) {
    const [a, b, c] = corners.slice(3 * triangle, 3 * triangle + 3);
    for (let copy = 0; copy < Math.abs(winding); copy++) triangles.push(a, winding > 0 ? b : c, winding > 0 ? c : b);
  }
  return triangles;
}

/** `rise` is the change in the winding number from the left of an edge to its right. */
function windingsOf({ corners, twins, fixed }: Triangulation, rise: (from: number, to: number) => number): Int32Array {
  const windings = new Int32Array(corners.length / 3);
  const seen = new Uint8Array(windings.length);
  const reached = [triangleOf(twins.indexOf(-1))];
  seen[reached[0]] = 1;
  for (const triangle of reached) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = triangleOf(twins[edge]);
      if (twins[edge] < 0 || seen[other]) continue;
      seen[other] = 1;
      windings[other] = windings[triangle] + (fixed[edge] ? rise(corners[edge], corners[nextEdge(edge)]) : 0);
      reached.push(other);
    }
  }
  return windings;
}

/** Fixes edges along a segment, one for each stretch between vertices on it. False if a fixed edge is in the way. */
function recover(mesh: Triangulation, from: number, to: number, onEdge?: (a: number, b: number) => void): boolean {
  for (let start = from; start !== to; ) {
    const way = wayTowards(mesh, start, to);
    if (!way) return false;
    clearWay(mesh, start, way.end, way.crossed);
    const edge = edgeBetween(mesh, start, way.end);
    mesh.fixed[edge] = mesh.fixed[mesh.twins[edge]] = true;
    onEdge?.(start, way.end);
    start = way.end;
  }
  return true;
}

/** The first vertex on the way, and the ends of the edges that are crossed before it. */
function wayTowards(mesh: Triangulation, from: number, to: number): { end: number; crossed: number[][] } | undefined {
  const { corners, twins, fixed } = mesh;
  const side = (edge: number) => mesh.turn(from, to, corners[edge]);
  const leaving = mesh.findLeaving(from, (edge) => side(nextEdge(edge)) <= 0 && side(previousEdge(edge)) > 0);
  const crossed: number[][] = [];
  let edge = nextEdge(leaving);
  if (side(edge) === 0) return { end: corners[edge], crossed };
  while (!fixed[edge]) {
    crossed.push([corners[edge], corners[nextEdge(edge)]]);
    const apex = previousEdge(twins[edge]);
    if (side(apex) === 0) return { end: corners[apex], crossed };
    edge = side(apex) < 0 ? apex : nextEdge(twins[edge]);
  }
  return undefined;
}

/** Flips each crossed edge whose two triangles are convex together, and comes back to the others. One always is. */
function clearWay(mesh: Triangulation, from: number, to: number, crossed: number[][]): void {
  const { corners, twins } = mesh;
  for (let pending = crossed; pending.length > 0; ) {
    pending = pending.flatMap(([a, b]) => {
      const edge = edgeBetween(mesh, a, b);
      const [c, d] = [corners[previousEdge(edge)], corners[previousEdge(twins[edge])]];
      if (mesh.turn(c, d, a) * mesh.turn(c, d, b) >= 0) return [[a, b]];
      mesh.flip(edge);
      return mesh.turn(from, to, c) * mesh.turn(from, to, d) < 0 ? [[c, d]] : [];
    });
  }
}

/** Either way round. It is looked for from the lesser vertex, which is never one of the square's. */
function edgeBetween(mesh: Triangulation, a: number, b: number): number {
  return mesh.findLeaving(Math.min(a, b), (edge) => mesh.corners[nextEdge(edge)] === Math.max(a, b));
}
