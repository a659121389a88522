import { expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { perfectMatching } from "../../../host/matching/perfect-matching.js";
import { seededRandom } from "../../support/numbers.js";

/** For each set of nodes, as a bit mask, the least cost of a perfect matching of just those. */
function bruteForce(nodeCount: number, ends: Uint32Array, costs: Int32Array): Float64Array {
  const least = new Float64Array(2 ** nodeCount).fill(Infinity);
  least[0] = 0;
  for (let set = 0; set < least.length; set++) {
    for (let edge = 0; least[set] < Infinity && edge < costs.length; edge++) {
      const [one, other] = [1 << ends[2 * edge], 1 << ends[2 * edge + 1]];
      if (one === other || set & (one | other)) continue;
      least[set | one | other] = Math.min(least[set | one | other], least[set] + costs[edge]);
    }
  }
  return least;
}

/** The total cost, if the two ends of each chosen edge agree. */
function costOf(edges: Int32Array, ends: Uint32Array, costs: Int32Array): number {
  return edges.reduce((sum, edge, node) => {
    if (edge < 0) return sum;
    const [one, other] = [ends[2 * edge], ends[2 * edge + 1]];
    const agrees = (one === node || other === node) && edges[one] === edge && edges[other] === edge;
    return sum + (agrees ? costs[edge] / 2 : Number.NaN);
  }, 0);
}

const sizeOf = (set: number) => set.toString(2).replaceAll("0", "").length;

test.each([2, 10, 1000, 2 ** 32])("agrees with brute force, with %d different costs", async (range) => {
  const random = seededRandom(range % 997);
  for (let trial = 0; trial < 600; trial++) {
    const nodeCount = 1 + Math.floor(14 * random());
    const costs = new Int32Array(Math.floor(4 * nodeCount * random())).map(() => (random() - 0.5) * range + 0.5);
    const ends = new Uint32Array(2 * costs.length).map(() => nodeCount * random());
    const edges = await perfectMatching(nodeCount, ends, costs, new Task());
    const least = bruteForce(nodeCount, ends, costs);
    const matched = edges.reduce((set, edge, node) => (edge < 0 ? set : set | (1 << node)), 0);
    expect(sizeOf(matched)).toBe(
      least.reduce((most, cost, set) => (cost < Infinity ? Math.max(most, sizeOf(set)) : most), 0),
    );
    expect(costOf(edges, ends, costs)).toBe(least[matched]);
  }
});

test("matches a strip of 40,000 triangles, where blossoms nest deeply", async () => {
  const strip = 40_002;
  const ends: number[] = [];
  for (let node = 1; node < strip; node++) ends.push(node - 1, node, ...(node > 1 ? [node - 2, node] : []));
  ends.push(0, strip, strip - 1, strip + 1);
  const costs = new Int32Array(ends.length / 2).fill(7, -2);
  const edges = await perfectMatching(strip + 2, Uint32Array.from(ends), costs, new Task());
  expect(edges.indexOf(-1)).toBe(-1);
  expect(costOf(edges, Uint32Array.from(ends), costs)).toBe(14);
});

test("the cost on a large grid with diagonals does not depend on the numbering or on prices of the nodes", async () => {
  const [side, random] = [60, seededRandom(5)];
  const list: number[] = [];
  for (let node = 0; node < side * side; node++) {
    const [right, above] = [node % side < side - 1, node < side * (side - 1)];
    if (right) list.push(node, node + 1);
    if (above) list.push(node, node + side);
    if (right && above) list.push(node, node + side + 1);
  }
  const ends = Uint32Array.from(list);
  const costs = new Int32Array(ends.length / 2).map(() => 1000 * random());
  const prices = new Int32Array(side * side).map(() => 5000 * random());
  const priced = costs.map((cost, edge) => cost + prices[ends[2 * edge]] + prices[ends[2 * edge + 1]]);
  const shuffled = ends.map((node) => (node * 1237) % (side * side));
  const plain = await perfectMatching(side * side, ends, costs, new Task());
  const other = await perfectMatching(side * side, shuffled, priced, new Task());
  expect(costOf(other, shuffled, costs)).toBe(costOf(plain, ends, costs));
});
