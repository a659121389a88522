const LEAF = 12;

/** A k-d tree of finite points, held implicitly: each range's median point splits it along its widest axis. */
export class PointTree {
  private readonly ids: Uint32Array;
  private readonly xyz: Float64Array;
  private readonly axes: Uint8Array;

  constructor(points: Float64Array) {
    this.xyz = points.slice();
    this.ids = new Uint32Array(points.length / 3).map((_, index) => index);
    this.axes = new Uint8Array(this.ids.length);
    this.split(0, this.ids.length);
  }

  /** Calls `visit` with the index of each point in the closed box: the low x, y, z, then the high. */
  within(box: Float64Array, visit: (point: number) => void, from = 0, to = this.ids.length): void {
    while (to - from > LEAF) {
      const middle = (from + to) >>> 1;
      const axis = this.axes[middle];
      const level = this.xyz[3 * middle + axis];
      if (level < box[axis]) from = middle + 1;
      else if (level > box[3 + axis]) to = middle;
      else {
        if (this.holds(box, middle)) visit(this.ids[middle]);
        this.within(box, visit, from, middle);
        from = middle + 1;
      }
    }
    for (let at = from; at < to; at++) if (this.holds(box, at)) visit(this.ids[at]);
  }

  private holds(box: Float64Array, at: number): boolean {
    const x = this.xyz[3 * at];
    const y = this.xyz[3 * at + 1];
    const z = this.xyz[3 * at + 2];
    return x >= box[0] && x <= box[3] && y >= box[1] && y <= box[4] && z >= box[2] && z <= box[5];
  }

  private split(from: number, to: number): void {
    if (to - from <= LEAF) return;
    const middle = (from + to) >>> 1;
    this.axes[middle] = this.widestAxis(from, to);
    this.select(from, to - 1, middle, this.axes[middle]);
    this.split(from, middle);
    this.split(middle + 1, to);
  }

  private widestAxis(from: number, to: number): number {
    let best = 0;
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 3 * from + axis; at < 3 * to; at += 3) {
        if (this.xyz[at] < low) low = this.xyz[at];
        if (this.xyz[at] > high) high = this.xyz[at];
      }
      if (high - low > widest) {
        widest = high - low;
        best = axis;
      }
    }
    return best;
  }

  /** Hoare's selection. The pivot's place is scrambled, because meshes come in orders that defeat a fixed one. */
  private select(first: number, last: number, rank: number, axis: number): void {
    const { xyz } = this;
    while (first < last) {
      const pivot = xyz[3 * (first + ((Math.imul(first + last, 0x9e3779b1) >>> 1) % (last - first + 1))) + axis];
      let i = first;
      let j = last;
      while (i <= j) {
        while (xyz[3 * i + axis] < pivot) i++;
        while (xyz[3 * j + axis] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (j < rank) first = i;
      if (rank < i) last = j;
    }
  }

  private swap(i: number, j: number): void {
    const { ids, xyz } = this;
    const id = ids[i];
    ids[i] = ids[j];
    ids[j] = id;
    for (let axis = 0; axis < 3; axis++) {
      const value = xyz[3 * i + axis];
      xyz[3 * i + axis] = xyz[3 * j + axis];
      xyz[3 * j + axis] = value;
    }
  }
}
