/** Orders of points in a plane in which neighbours in the list are near each other. */
import { bucketsOf, gather } from "../base/arrays.js";

export type Bounds = readonly [x0: number, y0: number, x1: number, y1: number];

const BITS = 14;
/** Each round of insertion has 2 to this power times the points of the one before. */
const ROUND_BITS = 3;
const ROUNDS = 8;

export function boundsOf(xy: Float64Array): Bounds {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < xy.length; at += 2) {
    x0 = Math.min(x0, xy[at]);
    x1 = Math.max(x1, xy[at]);
    y0 = Math.min(y0, xy[at + 1]);
    y1 = Math.max(y1, xy[at + 1]);
  }
  return [x0, y0, x1, y1];
}

/**
 * Rounds of growing random samples, each along a Hilbert curve (Amenta, Choi and Rote, 2003). The samples keep the
 * number of flips linear, and the curve keeps the walks short.
 */
export function insertionOrder(xy: Float64Array): Uint32Array {
  const count = xy.length / 2;
  const [x0, y0, x1, y1] = boundsOf(xy);
  // Few points need no fine grid.
  const bits = Math.min(BITS, 3 + Math.ceil(Math.log2(count + 1)));
  const scale = (2 ** bits - 1) / (Math.max(x1 - x0, y1 - y0) || 1);
  const low = new Uint32Array(count);
  const high = new Uint32Array(count);
  for (let point = 0, random = 1; point < count; point++) {
    const place = hilbertIndex(((xy[2 * point] - x0) * scale) | 0, ((xy[2 * point + 1] - y0) * scale) | 0, bits);
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    const round = Math.max(0, ROUNDS - 1 - ((Math.clz32(random) / ROUND_BITS) | 0));
    low[point] = place & ((1 << bits) - 1);
    high[point] = (round << bits) | (place >> bits);
  }
  const { items } = bucketsOf(low, 1 << bits);
  return gather(items, 1, bucketsOf(gather(high, 1, items), ROUNDS << bits).items);
}

export function hilbertIndex(column: number, row: number, bits: number): number {
  let index = 0;
  for (let bit = bits - 1, x = column, y = row; bit >= 0; bit--) {
    const right = (x >> bit) & 1;
    const up = (y >> bit) & 1;
    index = (index << 2) | ((3 * right) ^ up);
    // The lower quadrants are mirrored in a diagonal. Masks do that without a branch.
    const lower = up - 1;
    const change = ((x ^ y) & lower) ^ (-right & lower);
    x ^= change;
    y ^= change;
  }
  return index;
}
