import type { Stretch } from "./stretch.js";

/** Numbers the points of an integer lattice in the order in which they are first added. */
export class LatticeSet {
  count = 0;
  private stored: Int32Array;
  /** An open-addressed table of point numbers, with -1 for a free slot. It is never more than half full. */
  private table: Int32Array;

  /** It grows past the `expected` number of points as needed. */
  constructor(expected = 0) {
    const room = 2 ** Math.ceil(Math.log2(Math.max(64, expected + 1)));
    this.stored = new Int32Array(3 * room);
    this.table = new Int32Array(2 * room).fill(-1);
  }

  /** i, j, k of each point. The view is good until the next `add`. */
  get keys(): Int32Array {
    return this.stored.subarray(0, 3 * this.count);
  }

  /** The point's number, or -1. */
  find(i: number, j: number, k: number): number {
    return this.table[this.slotOf(i, j, k)];
  }

  /** The point's number, which is new if the point is. */
  add(i: number, j: number, k: number): number {
    const slot = this.slotOf(i, j, k);
    if (this.table[slot] >= 0) return this.table[slot];
    const point = this.count++;
    this.table[slot] = point;
    this.stored[3 * point] = i;
    this.stored[3 * point + 1] = j;
    this.stored[3 * point + 2] = k;
    if (3 * this.count === this.stored.length) this.grow();
    return point;
  }

  copy(): LatticeSet {
    return Object.assign(new LatticeSet(), {
      count: this.count,
      stored: this.stored.slice(),
      table: this.table.slice(),
    });
  }

  private slotOf(i: number, j: number, k: number): number {
    const { table, stored } = this;
    const mask = table.length - 1;
    const mixed = Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca77) + Math.imul(k, 0xc2b2ae3d);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * table[slot];
      if (at < 0 || (stored[at] === i && stored[at + 1] === j && stored[at + 2] === k)) return slot;
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.stored.length);
    keys.set(this.stored);
    this.stored = keys;
    this.table = new Int32Array(2 * this.table.length).fill(-1);
    for (let point = 0; point < this.count; point++) {
      this.table[this.slotOf(keys[3 * point], keys[3 * point + 1], keys[3 * point + 2])] = point;
    }
  }
}

/** A box of equal cubes. */
export interface Lattice {
  /** The place of the key (0, 0, 0), which is the box's low corner. */
  readonly origin: readonly number[];
  readonly pitch: number;
  /** Cubes along each axis. */
  readonly counts: readonly number[];
  /** Where the cubes go once they have been refined. The fields above describe them before that. */
  readonly stretch?: Stretch;
}

/** The places of `keys`, in steps of `pitch` from `origin`, each moved by `shift` steps along every axis. */
export function latticePoints(origin: readonly number[], pitch: number, keys: Int32Array, shift = 0): Float64Array {
  const points = new Float64Array(keys.length);
  for (let at = 0; at < keys.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) points[at + axis] = origin[axis] + (keys[at + axis] + shift) * pitch;
  }
  return points;
}
