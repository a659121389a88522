import { type Lattice, LatticeSet } from "./lattice.js";

/**
 * A balanced octree over a lattice, kept as the keys of its split cells. A cell is two cubes wide, and runs from the
 * centre of cube 2c to that of cube 2c + 2. The result does not depend on the order of the splits.
 */
export class Octree {
  readonly lattice: Lattice;
  /** By level. */
  readonly splits: LatticeSet[] = [];
  private readonly buffer: number;

  /** Each split cell has at least `buffer` cells of its own level on every side. */
  constructor(lattice: Lattice, buffer: number) {
    this.lattice = lattice;
    this.buffer = buffer;
  }

  /** The number of split cells. */
  get count(): number {
    return this.splits.reduce((sum, cells) => sum + cells.count, 0);
  }

  copy(): Octree {
    const tree = new Octree(this.lattice, this.buffer);
    tree.splits.push(...this.splits.map((cells) => cells.copy()));
    return tree;
  }

  /** The side of the cubes of a level. */
  pitch(level: number): number {
    return this.lattice.pitch / 2 ** level;
  }

  /** The place of the centre of the first cube, from which the cells and the cubes of every level are counted. */
  get origin(): number[] {
    return this.lattice.origin.map((start) => start + this.lattice.pitch / 2);
  }

  split(level: number, i: number, j: number, k: number): void {
    const { buffer, splits } = this;
    const { counts } = this.lattice;
    if (i < 0 || j < 0 || k < 0) return;
    if (i >> level >= counts[0] >> 1 || j >> level >= counts[1] >> 1 || k >> level >= counts[2] >> 1) return;
    while (splits.length <= level) splits.push(new LatticeSet());
    const before = splits[level].count;
    if (splits[level].add(i, j, k) < before || level === 0) return;
    for (let c = (k - buffer) >> 1; c <= (k + buffer) >> 1; c++) {
      for (let b = (j - buffer) >> 1; b <= (j + buffer) >> 1; b++) {
        for (let a = (i - buffer) >> 1; a <= (i + buffer) >> 1; a++) this.split(level - 1, a, b, c);
      }
    }
  }

  /** Makes the cubes at a point, which starts at `points[at]`, no coarser than `level`. */
  refineAt(points: ArrayLike<number>, at: number, level: number): void {
    if (level <= 0) return;
    const index = (axis: number) => this.indexOf(points[at + axis], axis, level - 1);
    this.split(level - 1, index(0), index(1), index(2));
  }

  /** The level of the cubes at a point. */
  levelAt(points: ArrayLike<number>, at: number): number {
    const index = (axis: number, level: number) => this.indexOf(points[at + axis], axis, level);
    let level = 0;
    while (this.splits[level]?.find(index(0, level), index(1, level), index(2, level)) >= 0) level++;
    return level;
  }

  private indexOf(coordinate: number, axis: number, level: number): number {
    const { origin, pitch, stretch } = this.lattice;
    return Math.floor(
      (((stretch?.even(coordinate, axis) ?? coordinate) - origin[axis]) / pitch - 0.5) * 2 ** (level - 1),
    );
  }
}
