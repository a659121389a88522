/** Boundary recovery: segments become edges by flips, after Sloan (1993). */
import { nextEdge, previousEdge } from "../base/half-edges.js";
import { NONE, type Triangulation } from "./triangulation.js";

/**
 * Makes edges along a segment, one for each stretch between vertices on it, and hands each to `fix`. Gives the fixed
 * edge that is in the way, or else NONE. The triangles beside it need not be Delaunay afterwards.
 */
export function recover(mesh: Triangulation, from: number, to: number, fix: (edge: number) => void): number {
  for (let start = from; start !== to; ) {
    const way = wayTowards(mesh, start, to);
    if (typeof way === "number") return way;
    clearWay(mesh, start, way.end, way.crossed);
    fix(mesh.edgeBetween(start, way.end));
    start = way.end;
  }
  return NONE;
}

/** Restores the circle test everywhere. */
export function relaxAll(mesh: Triangulation): void {
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (edge < mesh.twins[edge] && mesh.isIllegal(edge)) mesh.relax([edge]);
  }
}

/** The first vertex on the way, and the ends of the edges that are crossed before it; or a fixed edge that is crossed. */
function wayTowards(mesh: Triangulation, from: number, to: number): { end: number; crossed: number[][] } | number {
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
  return edge;
}

/** Flips each crossed edge whose two triangles are convex together, and comes back to the others. One always is. */
function clearWay(mesh: Triangulation, from: number, to: number, crossed: number[][]): void {
  const { corners, twins } = mesh;
  for (let pending = crossed; pending.length > 0; ) {
    pending = pending.flatMap(([a, b]) => {
      const edge = mesh.edgeBetween(a, b);
      if (!mesh.canFlip(edge)) return [[a, b]];
      const [c, d] = [corners[previousEdge(edge)], corners[previousEdge(twins[edge])]];
      mesh.flip(edge);
      return Math.sign(mesh.turn(from, to, c)) * Math.sign(mesh.turn(from, to, d)) < 0 ? [[c, d]] : [];
    });
  }
}
