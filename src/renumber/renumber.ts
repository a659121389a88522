import { bucketsOf, gather, indicesWhere } from "../../host/base/arrays.js";
import { type Cells, cellCount, nodesPerCell } from "../../host/base/shapes.js";
import type { Task } from "../../host/base/task.js";
import { boundsOf } from "../geometry/frame.js";
import type { Mesh } from "../model/mesh.js";
import { inverse, rearranged } from "../model/rearrange.js";
import { cuthillMcKee } from "./cuthill-mckee.js";

/** Coordinates nearer than the extent over this are sorted as equal. */
const SWEEP_STEPS = 2 ** 16;

/**
 * Numbers the points in whichever order gives the least bandwidth: their own, reverse Cuthill–McKee, or a sweep along an
 * axis, which wins on a box. Each block's elements follow their first points.
 */
export async function renumber(mesh: Mesh, task: Task) {
  const { points, blocks } = mesh;
  const count = points.length / 3;
  const own = indicesWhere(count, () => true);
  const before = bandwidthOf(blocks, own);
  let best = { order: own, numbers: own, bandwidth: before };
  for (const order of [...(await cuthillMcKee(blocks, count, task)), ...sweeps(points, own)]) {
    await task.pause();
    const numbers = inverse(order, count);
    const bandwidth = bandwidthOf(blocks, numbers);
    if (bandwidth < best.bandwidth) best = { order, numbers, bandwidth };
  }
  const elements = blocks.map((block) => byFirstPoint(block, best.numbers));
  return { mesh: rearranged(mesh, best.order, elements), bandwidth: { before, after: best.bandwidth } };
}

/** The points sorted along each axis, and where they are level, along the other two. */
function sweeps(points: Float64Array, own: Uint32Array): Uint32Array[] {
  const box = boundsOf(points);
  const steps = [0, 1, 2].map((axis) => {
    const scale = (SWEEP_STEPS - 1) / (box[axis + 3] - box[axis]);
    return own.map((point) => Math.round(scale * (points[3 * point + axis] - box[axis])));
  });
  const orders = [own];
  for (const axis of [0, 1, 2, 0, 1]) {
    const last = orders[orders.length - 1];
    orders.push(gather(last, 1, bucketsOf(gather(steps[axis], 1, last), SWEEP_STEPS).items));
  }
  return orders.slice(-3);
}

/** The least and the greatest number of each element's points. */
function eachSpan(cells: Cells, numbers: Uint32Array, take: (element: number, low: number, high: number) => void) {
  const { nodes } = cells;
  const width = nodesPerCell(cells);
  for (let element = 0, start = 0; start < nodes.length; element++, start += width) {
    let low = numbers[nodes[start]];
    let high = low;
    for (let at = start + 1; at < start + width; at++) {
      low = Math.min(low, numbers[nodes[at]]);
      high = Math.max(high, numbers[nodes[at]]);
    }
    take(element, low, high);
  }
}

function bandwidthOf(blocks: readonly Cells[], numbers: Uint32Array): number {
  let widest = 0;
  for (const block of blocks) {
    eachSpan(block, numbers, (_, low, high) => {
      widest = Math.max(widest, high - low);
    });
  }
  return widest;
}

function byFirstPoint(cells: Cells, numbers: Uint32Array): Uint32Array {
  const firsts = new Uint32Array(cellCount(cells));
  eachSpan(cells, numbers, (element, low) => {
    firsts[element] = low;
  });
  return bucketsOf(firsts, numbers.length).items;
}
