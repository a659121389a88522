/** Closes a loop of six nodes with two to five quads, from templates. */
import { angleAt, RIGHT_ANGLE } from "../../../host/base/plane.js";
import type { Shape } from "./loop.js";
import type { Splitter } from "./splitter.js";

/** An angle at a node of the boundary counts so many times, since smoothing can do less for it. */
const BOUNDARY_WEIGHT = 3;

interface Template {
  /** The turns of the loop that give different quads. */
  readonly turns: number;
  /** Nodes 0 to 5 are the loop's. */
  readonly quads: readonly (readonly number[])[];
  /** Each further node, as weights of those six. */
  readonly inner: readonly (readonly number[])[];
}

// biome-ignore format: one template a line
const TEMPLATES: readonly Template[] = [
  { turns: 3, quads: [[0, 1, 2, 3], [3, 4, 5, 0]], inner: [] },
  { turns: 2, quads: [[0, 1, 2, 6], [2, 3, 4, 6], [4, 5, 0, 6]], inner: [[1, 0, 1, 0, 1, 0]] },
  { turns: 6, quads: [[0, 1, 6, 5], [1, 2, 7, 6], [2, 3, 4, 7], [6, 7, 4, 5]], inner: [[0, 3, 1, 0, 1, 3], [0, 1, 3, 0, 3, 1]] },
  { turns: 6, quads: [[0, 1, 6, 5], [1, 2, 7, 6], [2, 3, 8, 7], [3, 4, 5, 8], [6, 7, 8, 5]],
    inner: [[0, 4, 1, 0, 0, 3], [0, 1, 5, 1, 0, 1], [0, 0, 1, 4, 0, 3]] },
];

const trial = new Float64Array(18);

/** Takes the template whose angles are nearest to right ones. False if all of them fold. */
export function closeSixNodes({ loop }: Shape, splitter: Splitter): boolean {
  let [best, least]: [{ template: Template; nodes: number[] } | undefined, number] = [undefined, Infinity];
  for (const template of TEMPLATES) {
    for (let turn = 0; turn < template.turns; turn++) {
      const nodes = loop.nodes.map((_, at) => loop.nodes[(at + turn) % 6]);
      lay(template, nodes, splitter.xy);
      const price = priceOf(template, nodes, least, splitter);
      if (price < least) [best, least] = [{ template, nodes }, price];
    }
  }
  if (!best) return false;
  const { template, nodes } = best;
  lay(template, nodes, splitter.xy);
  for (let at = 6; at < 6 + template.inner.length; at++) nodes.push(splitter.addNode(trial[2 * at], trial[2 * at + 1]));
  for (const [a, b, c, d] of template.quads) splitter.addQuad(nodes[a], nodes[b], nodes[c], nodes[d], loop.region);
  return true;
}

function lay({ inner }: Template, nodes: readonly number[], xy: Float64Array): void {
  for (let at = 0; at < 12; at++) trial[at] = xy[2 * nodes[at >> 1] + (at & 1)];
  for (let at = 0; at < 2 * inner.length; at++) {
    let [sum, total] = [0, 0];
    for (let node = 0; node < 6; node++) {
      sum += inner[at >> 1][node] * trial[2 * node + (at & 1)];
      total += inner[at >> 1][node];
    }
    trial[12 + at] = sum / total;
  }
}

/** Stops early once it is past `bound`. The angles of a quad that folds add up to more than a full turn. */
function priceOf({ quads }: Template, nodes: readonly number[], bound: number, splitter: Splitter): number {
  let price = 0;
  for (const quad of quads) {
    let sum = 0;
    for (let corner = 0; corner < 4; corner++) {
      const angle = angleAt(trial, quad[corner], quad[(corner + 1) % 4], quad[(corner + 3) % 4]);
      const weight = quad[corner] < 6 && splitter.isOnBoundary(nodes[quad[corner]]) ? BOUNDARY_WEIGHT : 1;
      price += weight * (angle - RIGHT_ANGLE) ** 2;
      sum += angle;
    }
    if (sum > 3 * Math.PI || price >= bound) return Infinity;
  }
  return price;
}
