/** Disjoint sets of the numbers below a count. */
export class Components {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = new Uint32Array(count);
    for (let item = 0; item < count; item++) this.parents[item] = item;
  }

  /** The least member of the item's set. */
  root(item: number): number {
    const { parents } = this;
    let at = item;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** True if the two were in different sets. */
  join(a: number, b: number): boolean {
    const first = this.root(a);
    const second = this.root(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}
