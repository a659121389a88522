/** Delaunay triangulation by insertion and flips. Fixed edges stay, which makes it a constrained one. */
import { nextEdge, previousEdge } from "../base/half-edges.js";
import { boundsOf, insertionOrder } from "../trees/hilbert.js";
import { NONE, Triangulation } from "./triangulation.js";
import { locate } from "./walk.js";

/** The corners of the frame, which follow the given points. */
export const FRAME_POINTS = 4;

/** The points (x and y of each), in no triangle yet, and two triangles that hold them all. */
export function framed(points: Float64Array): Triangulation {
  const count = points.length / 2;
  const mesh = new Triangulation(count + FRAME_POINTS);
  for (let at = 0; at < points.length; at += 2) mesh.addPoint(points[at], points[at + 1]);
  const [x0, y0, x1, y1] = boundsOf(points);
  const margin = Math.max(x1 - x0, y1 - y0) || 1 + Math.abs(x0) + Math.abs(y0);
  mesh.addPoint(x0 - margin, y0 - margin);
  mesh.addPoint(x1 + margin, y0 - margin);
  mesh.addPoint(x1 + margin, y1 + margin);
  mesh.addPoint(x0 - margin, y1 + margin);
  mesh.addTriangle(count, count + 1, count + 2, 0);
  mesh.link(2, mesh.addTriangle(count, count + 2, count + 3, 0));
  return mesh;
}

/** `vertexOf` has, for each point, the vertex that stands for it: itself, unless another is at the same place. */
export function delaunay(points: Float64Array): { mesh: Triangulation; vertexOf: Uint32Array } {
  const mesh = framed(points);
  const vertexOf = new Uint32Array(points.length / 2);
  let start = 0;
  for (const point of insertionOrder(points)) {
    vertexOf[point] = insert(mesh, point, start);
    start = mesh.leaving[vertexOf[point]];
  }
  return { mesh, vertexOf };
}

const pending: number[] = [];

/**
 * Brings in a vertex that is in no triangle yet, walking to it from the edge `start`. Gives the vertex, or the one that
 * is at its place already. On a fixed edge, it is left out and the answer is NONE.
 */
export function insert(mesh: Triangulation, vertex: number, start: number): number {
  const x = mesh.xy[2 * vertex];
  const y = mesh.xy[2 * vertex + 1];
  let edge = locate(mesh, x, y, start);
  let under = NONE;
  for (let tried = 0; tried < 3; tried++, edge = nextEdge(edge)) {
    if (mesh.side(edge, x, y) !== 0) continue;
    if (under !== NONE) return mesh.corners[nextEdge(under) === edge ? edge : under];
    under = edge;
  }
  if (under === NONE) mesh.splitTriangle(edge, vertex);
  else if (mesh.fixed[under]) return NONE;
  else mesh.splitEdge(under, vertex);

  const first = mesh.leaving[vertex];
  let spoke = first;
  do {
    pending.push(nextEdge(spoke));
    spoke = mesh.twins[previousEdge(spoke)];
  } while (spoke !== first);
  for (let facing = pending.pop(); facing !== undefined; facing = pending.pop()) {
    if (!mesh.isIllegal(facing)) continue;
    pending.push(nextEdge(mesh.twins[facing]), facing);
    mesh.flip(facing);
  }
  return vertex;
}
