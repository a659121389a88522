import { Growing } from "../base/growing.js";
import { LatticeSet, latticePoints } from "../trees/lattice.js";
import type { Octree } from "../trees/octree.js";

/** The cells about an edge, as steps back along the next two axes: anticlockwise, seen from its high end. */
const BACK_U = [1, 0, 0, 1];
const BACK_V = [1, 1, 0, 0];

/** The leaves that have been met, with their minimal edges and points. Keys count the sides of the smallest leaves. */
export class LeafGrid {
  /** By their low corners. */
  readonly leaves = new LatticeSet();
  readonly points = new LatticeSet();
  /** The low and the high point of each edge, and its axis. */
  readonly ends = new Growing(new Uint32Array());
  readonly axes = new Growing(new Uint8Array());
  readonly unit: number;
  private readonly edges = new LatticeSet();
  private readonly levels = new Growing(new Uint8Array());
  private readonly splits: readonly LatticeSet[];
  private readonly origin: readonly number[];
  private readonly depth: number;
  private readonly key = new Int32Array(3);

  constructor(tree: Octree) {
    this.splits = tree.splits;
    this.origin = tree.origin;
    this.depth = tree.splits.length;
    this.unit = 2 * tree.pitch(this.depth);
  }

  /** Adds those cells of a level that are leaves. */
  seed(cells: Int32Array, level: number): void {
    const shift = this.depth - level;
    for (let at = 0; at < cells.length; at += 3) {
      const [i, j, k] = [cells[at] << shift, cells[at + 1] << shift, cells[at + 2] << shift];
      if (!this.isSplit(i, j, k, level)) this.leafAt(i, j, k);
    }
  }

  addEdgesOf(leaf: number): void {
    const level = this.levels.data[leaf];
    const width = 1 << (this.depth - level);
    const { keys } = this.leaves;
    const start = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      for (let turn = 0; turn < 4; turn++) {
        for (let other = 0; other < 3; other++) start[other] = keys[3 * leaf + other];
        start[(axis + 1) % 3] += width * BACK_U[turn];
        start[(axis + 2) % 3] += width * BACK_V[turn];
        this.addEdge(start[0], start[1], start[2], axis, level);
      }
    }
  }

  leafBeside(edge: number, turn: number): number {
    const at = 3 * this.ends.data[2 * edge];
    const { keys } = this.points;
    const key = this.keyBeside(keys[at], keys[at + 1], keys[at + 2], this.axes.data[edge], turn);
    return this.leafAt(key[0], key[1], key[2]);
  }

  pushPlace(point: number, into: Growing<Float64Array>): void {
    const { keys } = this.points;
    for (let axis = 0; axis < 3; axis++) into.push(this.origin[axis] + keys[3 * point + axis] * this.unit);
  }

  boxes(): Float64Array {
    const corners = latticePoints(this.origin, this.unit, this.leaves.keys);
    const sideOf = (leaf: number) => this.unit * 2 ** (this.depth - this.levels.data[leaf]);
    return new Float64Array(4 * this.leaves.count).map((_, at) =>
      at % 4 < 3 ? corners[at - (at >> 2)] : sideOf(at >> 2),
    );
  }

  /** Adds the edge of a cell, or its halves if a cell beside it is split. */
  private addEdge(i: number, j: number, k: number, axis: number, level: number): void {
    const width = 1 << (this.depth - level);
    const di = axis === 0 ? width : 0;
    const dj = axis === 1 ? width : 0;
    const dk = axis === 2 ? width : 0;
    for (let turn = 0; turn < 4 && level < this.depth; turn++) {
      const key = this.keyBeside(i, j, k, axis, turn);
      if (!this.isSplit(key[0], key[1], key[2], level)) continue;
      this.addEdge(i, j, k, axis, level + 1);
      this.addEdge(i + di / 2, j + dj / 2, k + dk / 2, axis, level + 1);
      return;
    }
    if (this.edges.add(2 * i + di, 2 * j + dj, 2 * k + dk) < this.axes.length) return;
    this.axes.push(axis);
    this.ends.push(this.points.add(i, j, k));
    this.ends.push(this.points.add(i + di, j + dj, k + dk));
  }

  /** A smallest cube at the low end of an edge. The key is good until the next call. */
  private keyBeside(i: number, j: number, k: number, axis: number, turn: number): Int32Array {
    const { key } = this;
    key[0] = i;
    key[1] = j;
    key[2] = k;
    key[(axis + 1) % 3] -= BACK_U[turn];
    key[(axis + 2) % 3] -= BACK_V[turn];
    return key;
  }

  private isSplit(i: number, j: number, k: number, level: number): boolean {
    const shift = this.depth - level;
    return shift > 0 && this.splits[level].find(i >> shift, j >> shift, k >> shift) >= 0;
  }

  /** The number of the leaf that holds a smallest cube. */
  private leafAt(i: number, j: number, k: number): number {
    let level = 0;
    while (this.isSplit(i, j, k, level)) level++;
    const mask = -1 << (this.depth - level);
    const leaf = this.leaves.add(i & mask, j & mask, k & mask);
    if (leaf === this.levels.length) this.levels.push(level);
    return leaf;
  }
}
