/** Splits each cell at its midpoints, into one quad a corner. */
import { Growing } from "../../../host/base/growing.js";
import type { Outline } from "../../geometry/planar/outline.js";
import { halved } from "../boundary.js";
import type { Tiling } from "../model.js";

/** Among quads, one whose last two nodes are the same is a triangle. New boundary nodes lie on the curves. */
export function subdivided({ boundary, xy, corners, cells, regions }: Tiling, outline: Outline): Tiling {
  const finer = halved(boundary, outline);
  const [fixedCount, edgeCount] = [boundary.xy.length / 2, boundary.strands.length];
  const points = new Growing(finer.xy, 4 * xy.length);
  for (const value of xy.subarray(boundary.xy.length)) points.push(value);
  const numberOf = (node: number) => (node < fixedCount ? node : node + edgeCount);
  function addMean(nodes: readonly number[]): number {
    const at = points.claim(2);
    const { data } = points;
    for (let axis = 0; axis < 2; axis++) {
      const first = data[2 * nodes[0] + axis];
      data[at + axis] = first + nodes.reduce((sum, node) => sum + data[2 * node + axis] - first, 0) / nodes.length;
    }
    return at / 2;
  }
  const middles = new Middles(xy.length / 2 + edgeCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    middles.between(boundary.edges[2 * edge], boundary.edges[2 * edge + 1], () => fixedCount + edge);
  }
  const [quads, owners] = [
    new Growing(new Uint32Array(), 4 * cells.length),
    new Growing(new Int32Array(), cells.length),
  ];
  for (let first = 0; first < cells.length; first += corners) {
    const count = corners === 4 && cells[first + 2] === cells[first + 3] ? 3 : corners;
    const nodes: number[] = [];
    for (let at = first; at < first + count; at++) nodes.push(numberOf(cells[at]));
    const mids = nodes.map((node, at) => middles.between(node, nodes[(at + 1) % count], addMean));
    const centre = addMean(mids);
    for (let at = 0; at < count; at++) {
      quads.push(nodes[at]);
      quads.push(mids[at]);
      quads.push(centre);
      quads.push(mids[(at + count - 1) % count]);
      owners.push(regions[first / corners]);
    }
  }
  return { boundary: finer, xy: points.toArray(), corners: 4, cells: quads.toArray(), regions: owners.toArray() };
}

/** The node on each edge, in a list at the edge's lesser end. */
class Middles {
  private readonly first: Int32Array;
  /** Triples: the greater end, the node, and the next triple. */
  private readonly entries = new Growing(new Int32Array());

  constructor(count: number) {
    this.first = new Int32Array(count).fill(-1);
  }

  between(one: number, other: number, make: (ends: number[]) => number): number {
    const { first, entries } = this;
    const low = Math.min(one, other);
    const high = Math.max(one, other);
    for (let at = first[low]; at >= 0; at = entries.data[at + 2])
      if (entries.data[at] === high) return entries.data[at + 1];
    const node = make([low, high]);
    const at = entries.claim(3);
    entries.data[at] = high;
    entries.data[at + 1] = node;
    entries.data[at + 2] = first[low];
    first[low] = at;
    return node;
  }
}
