import { extended } from "../base/arrays.js";

/** The side of a hash cell, in tolerances. A search meets two cells on average, and a cell holds at most 8³ points. */
const CELL_TOLERANCES = 8;

/** Points that are further apart than a tolerance, on some axis. */
export class PointHash {
  private readonly tolerance: number;
  private readonly origin: ArrayLike<number>;
  /** Each slot's chain of points: its first one, and for each point the next; -1 ends it. */
  private readonly first: Int32Array;
  private next: Int32Array;

  /** More than the `expected` number of points only make it slower. */
  constructor(tolerance: number, expected: number, origin: ArrayLike<number> = [0, 0, 0]) {
    this.tolerance = tolerance;
    this.origin = origin;
    this.first = new Int32Array(2 ** Math.ceil(Math.log2(expected + 1))).fill(-1);
    this.next = new Int32Array(expected);
  }

  /** A point that was filed at the same place. If there is none, this one is filed and given back. */
  file(points: Float64Array, point: number): number {
    const x = points[3 * point];
    const y = points[3 * point + 1];
    const z = points[3 * point + 2];
    const near = this.find(points, x, y, z);
    if (near >= 0) return near;
    if (point >= this.next.length) this.next = extended(this.next, 2 * point + 1);
    const slot = hash(this.cellOf(x, 0), this.cellOf(y, 1), this.cellOf(z, 2)) & (this.first.length - 1);
    this.next[point] = this.first[slot];
    this.first[slot] = point;
    return point;
  }

  private find(points: Float64Array, x: number, y: number, z: number): number {
    const { first, next, tolerance } = this;
    const lastI = this.cellOf(x + tolerance, 0);
    const lastJ = this.cellOf(y + tolerance, 1);
    const lastK = this.cellOf(z + tolerance, 2);
    for (let i = this.cellOf(x - tolerance, 0); i <= lastI; i++) {
      for (let j = this.cellOf(y - tolerance, 1); j <= lastJ; j++) {
        for (let k = this.cellOf(z - tolerance, 2); k <= lastK; k++) {
          for (let other = first[hash(i, j, k) & (first.length - 1)]; other >= 0; other = next[other]) {
            const dx = Math.abs(points[3 * other] - x);
            const dy = Math.abs(points[3 * other + 1] - y);
            const dz = Math.abs(points[3 * other + 2] - z);
            if (dx <= tolerance && dy <= tolerance && dz <= tolerance) return other;
          }
        }
      }
    }
    return -1;
  }

  /** The half puts the planes through the origin, where points gather, in the middle of cells. */
  private cellOf(value: number, axis: number): number {
    return Math.floor((value - this.origin[axis]) / (CELL_TOLERANCES * this.tolerance) + 0.5);
  }
}

/** Mixes with MurmurHash3's constants, since the points of a CAD model lie on lattices that a plain sum folds up. */
function hash(i: number, j: number, k: number): number {
  let mixed = Math.imul(i, 0xcc9e2d51);
  mixed = Math.imul(mixed ^ (mixed >>> 15) ^ j, 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ k, 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
