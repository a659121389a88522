import { reversed } from "./bezier.js";
import { Links } from "./links.js";
import type { Network, Piece } from "./network.js";
import type { Outline, Strand } from "./outline.js";
import { Pen } from "./pen.js";

/** A piece that is part of the outline. */
export type Edge = Pick<Piece, "from" | "to" | "inner"> & Pick<Strand, "left" | "right" | "name">;

/** Chains edges into strands. The `fixed` nodes become nodes of the outline, whether or not they are on an edge. */
export function chained(
  edges: readonly Edge[],
  fixed: ReadonlySet<number>,
  network: Pick<Network, "at" | "nodeCount">,
): Pick<Outline, "nodes" | "strands"> {
  const links = new Links(edges, network.nodeCount);
  const leftOf = (half: number) => (half & 1 ? edges[half >> 1].right : edges[half >> 1].left);
  const stops = (half: number, next: number) =>
    fixed.has(links.origins[next]) ||
    edges[half >> 1].name !== edges[next >> 1].name ||
    leftOf(half) !== leftOf(next) ||
    leftOf(half ^ 1) !== leftOf(next ^ 1);
  const numbers = new Map<number, number>();
  const numberOf = (node: number) => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;

  const strands: Strand[] = [];
  const isTaken = new Uint8Array(edges.length);
  for (let edge = 0; edge < edges.length; edge++) {
    if (isTaken[edge]) continue;
    const back = links.run(2 * edge + 1, stops);
    const last = back[back.length - 1];
    const isRing =
      links.degree(links.target(last)) === 2 && links.target(last) === edges[edge].to && !stops(last, 2 * edge + 1);
    const halves = links.run(isRing ? 2 * edge : last ^ 1, stops);
    const [from, to] = [links.origins[halves[0]], links.target(halves[halves.length - 1])];
    const pen = new Pen(network.at(from));
    for (const half of halves) {
      const { inner } = edges[half >> 1];
      pen.to(network.at(links.target(half)), half & 1 ? reversed(inner) : inner);
      isTaken[half >> 1] = 1;
    }
    const { left, right, name } = edges[edge];
    strands.push({ curve: pen.curve(), from: numberOf(from), to: numberOf(to), left, right, name });
  }
  for (const node of fixed) numberOf(node);
  return { nodes: Float64Array.from([...numbers.keys()].flatMap((node) => network.at(node))), strands };
}
