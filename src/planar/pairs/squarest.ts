/** Pairs triangles in the order of Schweingruber and Rank's angle criterion. Lewis, Zheng and Usmani sort alike. */
import { bucketsOf } from "../../../host/base/arrays.js";
import { DEGREE } from "../../../host/base/plane.js";
import type { Task } from "../../../host/base/task.js";
import type { Tiler } from "../model.js";
import { Pairing } from "./pairing.js";

/** The criterion is sorted in this many steps, from 0 to a full turn. */
const STEPS = 4096;
const BATCH = 1 << 15;

/** A pair with an angle further than this from a right one makes worse quads than its two triangles do. */
const MOST_SKEW = 50 * DEGREE;

/** The quad form of a triangle method, before the split at the midpoints: four quads a pair, and three for the rest. */
export function inPairs(triangles: Tiler): Tiler {
  return async (canvas, job) => {
    const pairing = new Pairing(await triangles(canvas, job));
    await pairSquarest(pairing, MOST_SKEW, job);
    return pairing.quads();
  };
}

/** No angle of a new quad is further than `limit` from a right angle. */
export async function pairSquarest(pairing: Pairing, limit: number, task: Task): Promise<void> {
  const { twins, edgeCount } = pairing.mesh;
  const isFree = (edge: number) => pairing.isSingle(edge) && pairing.isOpen(edge);
  const ranks = new Uint32Array(edgeCount).fill(STEPS);
  await task.inBatches(edgeCount, BATCH, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      if (twins[edge] < edge || !isFree(edge)) continue;
      const { sum, most } = pairing.skewAround(edge);
      if (most <= limit) ranks[edge] = (STEPS * sum) / (2 * Math.PI);
    }
  });
  for (const edge of bucketsOf(ranks, STEPS).items) if (isFree(edge)) pairing.join(edge);
}
