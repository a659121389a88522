/** Makes one loop of each face, by cuts to its holes, inner lines and lone nodes. */
import { Components } from "../../../host/base/components.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { angleAt, distance, RIGHT_ANGLE } from "../../../host/base/plane.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { VOID } from "../../geometry/planar/outline.js";
import { constrained } from "../constrained.js";
import type { Canvas } from "../model.js";
import type { Loop } from "./loop.js";

/** In `fixed`. */
const CUT = -1;

/** `divide` gives the new nodes of a cut, in order. */
export function loopsOf({ boundary, chart }: Canvas, divide: (from: number, to: number) => number[]): Loop[] {
  const mesh = constrained(boundary, chart.outline);
  const { corners, twins, fixed, regions } = mesh;
  const between = new Map<number, number[]>();
  for (const edge of shortestCuts(mesh)) {
    const nodes = divide(corners[edge], corners[twins[edge]]);
    between.set(edge, nodes).set(twins[edge], nodes.toReversed());
    fixed[edge] = fixed[twins[edge]] = CUT;
  }
  const loops: Loop[] = [];
  const seen = new Uint8Array(mesh.edgeCount);
  for (let start = 0; start < mesh.edgeCount; start++) {
    const region = regions[triangleOf(start)];
    if (!fixed[start] || seen[start] || region === VOID) continue;
    const nodes: number[] = [];
    for (let edge = start; !seen[edge]; ) {
      seen[edge] = 1;
      nodes.push(corners[edge]);
      for (const node of between.get(edge) ?? []) nodes.push(node);
      for (edge = nextEdge(edge); !fixed[edge]; ) edge = nextEdge(twins[edge]);
    }
    loops.push({ nodes, region, setbacks: 0 });
  }
  return loops;
}

/** A spanning tree of Delaunay edges, which cannot cross (Kruskal). A slanting cut counts as longer. */
function shortestCuts(mesh: Triangulation): number[] {
  const { xy, corners, twins, fixed, regions } = mesh;
  const joined = new Components(mesh.pointCount);
  for (let edge = 0; edge < mesh.edgeCount; edge++) if (fixed[edge]) joined.join(corners[edge], corners[twins[edge]]);
  const choices: { edge: number; price: number }[] = [];
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (twins[edge] < edge || regions[triangleOf(edge)] === VOID) continue;
    const [from, to] = [corners[edge], corners[twins[edge]]];
    if (joined.root(from) === joined.root(to)) continue;
    const angle = Math.min(RIGHT_ANGLE, angleToBoundary(mesh, edge), angleToBoundary(mesh, twins[edge]));
    choices.push({ edge, price: distance(xy, from, to) / angle ** 3 });
  }
  choices.sort((a, b) => a.price - b.price);
  return choices.map(({ edge }) => edge).filter((edge) => joined.join(corners[edge], corners[twins[edge]]));
}

/** The lesser angle from an edge to the fixed ones beside it, at its start. */
function angleToBoundary(mesh: Triangulation, edge: number): number {
  const { xy, corners, twins, fixed } = mesh;
  let [left, right] = [mesh.around(edge), nextEdge(twins[edge])];
  while (!fixed[left] && left !== edge) left = twins[previousEdge(left)];
  while (!fixed[right] && right !== edge) right = nextEdge(twins[right]);
  const [node, far] = [corners[edge], corners[twins[edge]]];
  return Math.min(angleAt(xy, node, far, corners[twins[left]]), angleAt(xy, node, corners[twins[right]], far));
}
