import { type Buckets, bucketsOf } from "../base/arrays.js";

/** Costs are taken this many times, so that every dual stays whole: all start even, and so all trees keep one parity. */
export const COST_SCALE = 4;

/** Half-edge h leaves the node `ends[h]` for `ends[h ^ 1]`, along edge `h >> 1`. */
export interface Graph {
  readonly ends: Uint32Array;
  readonly costs: Int32Array;
  /** The half-edges that leave each node. */
  readonly leaving: Buckets;
}

export function graphOf(nodeCount: number, ends: Uint32Array, costs: Int32Array): Graph {
  return { ends, costs, leaving: bucketsOf(ends, nodeCount) };
}

/** Duals that leave no slack negative, and a matching, as the half-edge of each node, on edges without slack. */
export function greedyStart({ ends, costs, leaving }: Graph): { duals: Float64Array; mates: Int32Array } {
  const { starts, items } = leaving;
  const duals = new Float64Array(starts.length - 1).fill(Infinity);
  const mates = new Int32Array(duals.length).fill(-1);
  for (let half = 0; half < ends.length; half++) {
    duals[ends[half]] = Math.min(duals[ends[half]], (COST_SCALE / 2) * costs[half >> 1]);
  }
  for (let node = 0; node < duals.length; node++) {
    if (mates[node] >= 0) continue;
    let [best, least] = [-1, Infinity];
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const other = ends[items[at] ^ 1];
      const room = COST_SCALE * costs[items[at] >> 1] - duals[other];
      if (other === node || room > least || (room === least && mates[other] >= 0)) continue;
      best = items[at];
      least = room;
    }
    duals[node] = best < 0 ? 0 : least;
    if (best < 0 || mates[ends[best ^ 1]] >= 0) continue;
    mates[node] = best;
    mates[ends[best ^ 1]] = best ^ 1;
  }
  return { duals, mates };
}
