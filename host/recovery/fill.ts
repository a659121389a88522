/** Constrained Delaunay triangles in an outline. */
import { nextEdge, triangleOf } from "../base/half-edges.js";
import { boundsOf } from "../trees/hilbert.js";
import { delaunay } from "./delaunay.js";
import { recover, relaxAll } from "./segments.js";
import { NONE, type Triangulation } from "./triangulation.js";

/** Points are rounded to a grid this fine, so that those which differ only by rounding become one. */
const GRID = 2 ** 25;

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
  const { mesh, vertexOf } = delaunay(onGrid(Float64Array.from(points)));
  const { corners, twins, fixed } = mesh;
  const key = (from: number, to: number) => from * mesh.pointCount + to;
  const runs = new Map<number, number>();
  function fix(edge: number): void {
    fixed[edge] = fixed[twins[edge]] = 1;
  }
  function fixAndCount(edge: number): void {
    const run = key(corners[edge], corners[nextEdge(edge)]);
    runs.set(run, (runs.get(run) ?? 0) + 1);
    fix(edge);
  }
  for (let at = 0; at < outline.length; at += 2) {
    if (recover(mesh, vertexOf[outline[at]], vertexOf[outline[at + 1]], fixAndCount) !== NONE) return undefined;
  }
  for (let at = 0; at < segments.length; at += 2)
    recover(mesh, vertexOf[segments[at]], vertexOf[segments[at + 1]], fix);
  relaxAll(mesh);

  const windings = windingsOf(mesh, (from, to) => (runs.get(key(to, from)) ?? 0) - (runs.get(key(from, to)) ?? 0));
  const triangles: number[] = [];
  for (const [triangle, winding] of windings.entries()) {
    const [a, b, c] = corners.slice(3 * triangle, 3 * triangle + 3);
    for (let copy = 0; copy < Math.abs(winding); copy++) triangles.push(a, winding > 0 ? b : c, winding > 0 ? c : b);
  }
  return triangles;
}

/** `rise` is the change in the winding number from the left of an edge to its right. */
function windingsOf(mesh: Triangulation, rise: (from: number, to: number) => number): Int32Array {
  const { corners, twins, fixed } = mesh;
  const windings = new Int32Array(mesh.edgeCount / 3);
  const seen = new Uint8Array(windings.length);
  const reached = [triangleOf(twins.indexOf(NONE))];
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

function onGrid(xy: Float64Array): Float64Array {
  const bounds = boundsOf(xy);
  const extent = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1], Number.MIN_VALUE);
  return xy.map((value, at) => Math.round(((value - bounds[at % 2]) / extent) * GRID));
}
