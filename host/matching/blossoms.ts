/** How fast the dual of an outermost blossom changes: even ones grow, odd ones shrink, and free ones are in no tree. */
export const EVEN = 1;
export const FREE = 0;
export const ODD = -1;

/**
 * Nested odd rings of a graph's nodes, with their dual variables as linear functions of time. The numbers below the
 * node count are the nodes themselves. The nodes of an outermost blossom form a group, which takes the name of its
 * largest child's, so that making or opening one costs only its smaller children.
 */
export class Blossoms {
  readonly capacity: number;
  /** The ring that each lies in, or -1. */
  readonly parent: Int32Array;
  /** The next in that ring, and the half-edge that leads there. */
  readonly sibling: Int32Array;
  readonly link: Int32Array;
  /** The nodes of a blossom are `size` in number, from `first` along `nextNode`. */
  readonly first: Int32Array;
  readonly size: Int32Array;
  readonly nextNode: Int32Array;
  private readonly last: Int32Array;
  private readonly child: Int32Array;
  private readonly groupName: Int32Array;
  private readonly own: Float64Array;
  private readonly unused: number[] = [];
  private used: number;
  // One a node.
  private readonly group: Int32Array;
  private readonly duals: Float64Array;
  // One a group.
  private readonly outermost: Int32Array;
  private readonly offset: Float64Array;
  private readonly rate: Int8Array;

  constructor(duals: Float64Array) {
    const count = duals.length;
    this.capacity = count + (count >> 1);
    const numbered = (length: number) => new Int32Array(length).map((_, at) => at);
    this.parent = new Int32Array(this.capacity).fill(-1);
    this.sibling = new Int32Array(this.capacity);
    this.link = new Int32Array(this.capacity);
    this.first = numbered(this.capacity);
    this.size = new Int32Array(this.capacity).fill(1);
    this.nextNode = new Int32Array(count);
    this.last = this.first.slice();
    this.child = new Int32Array(this.capacity);
    this.groupName = this.first.slice();
    this.own = new Float64Array(this.capacity);
    this.used = count;
    this.group = this.first.slice(0, count);
    this.duals = duals;
    this.outermost = this.group.slice();
    this.offset = new Float64Array(count);
    this.rate = new Int8Array(count);
  }

  top(node: number): number {
    return this.outermost[this.group[node]];
  }

  areTogether(node: number, other: number): boolean {
    return this.group[node] === this.group[other];
  }

  rateAt(node: number): number {
    return this.rate[this.group[node]];
  }

  /** The sum of the duals of a node and of all blossoms round it. */
  dualAt(node: number, now: number): number {
    const group = this.group[node];
    return this.duals[node] + this.offset[group] + this.rate[group] * now;
  }

  /** These three are for outermost blossoms. */
  rateOf(blossom: number): number {
    return this.rate[this.groupName[blossom]];
  }

  ownDual(blossom: number, now: number): number {
    return this.own[blossom] + this.rateOf(blossom) * now;
  }

  setRate(blossom: number, rate: number, now: number): void {
    const group = this.groupName[blossom];
    const shift = (this.rate[group] - rate) * now;
    this.offset[group] += shift;
    this.own[blossom] += shift;
    this.rate[group] = rate;
  }

  isOutermost(blossom: number): boolean {
    return this.outermost[this.groupName[blossom]] === blossom;
  }

  /** Makes one free blossom of a ring of free ones. `links[k]` leads from `ring[k]` to the next. */
  close(ring: readonly number[], links: readonly number[]): number {
    const { size, first, last, nextNode, groupName, offset } = this;
    const blossom = this.unused.pop() ?? this.used++;
    const group = groupName[ring.reduce((largest, child) => (size[child] > size[largest] ? child : largest))];
    size[blossom] = 0;
    for (let at = 0; at < ring.length; at++) {
      const child = ring[at];
      this.parent[child] = blossom;
      this.sibling[child] = ring[(at + 1) % ring.length];
      this.link[child] = links[at];
      size[blossom] += size[child];
      if (at > 0) nextNode[last[ring[at - 1]]] = first[child];
      if (groupName[child] !== group) this.regroup(child, group, offset[groupName[child]] - offset[group]);
    }
    first[blossom] = first[ring[0]];
    last[blossom] = last[ring[ring.length - 1]];
    this.child[blossom] = ring[0];
    this.own[blossom] = 0;
    groupName[blossom] = group;
    this.outermost[group] = blossom;
    return blossom;
  }

  /** Undoes `close` for a free blossom. Its children keep their `sibling` and `link`. */
  open(blossom: number): void {
    const whole = this.groupName[blossom];
    let child = this.child[blossom];
    do {
      const group = this.groupName[child];
      this.parent[child] = -1;
      this.outermost[group] = child;
      this.offset[group] = this.offset[whole];
      if (group !== whole) this.regroup(child, group, 0);
      child = this.sibling[child];
    } while (child !== this.child[blossom]);
    this.unused.push(blossom);
  }

  private regroup(blossom: number, group: number, shift: number): void {
    for (let left = this.size[blossom], node = this.first[blossom]; left > 0; left--, node = this.nextNode[node]) {
      this.group[node] = group;
      this.duals[node] += shift;
    }
  }
}
