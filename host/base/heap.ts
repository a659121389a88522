import { extended } from "./arrays.js";

/** Whole numbers in order of their keys, least first. */
export class Heap {
  size = 0;
  private keys: Float64Array = new Float64Array(64);
  private items: Int32Array = new Int32Array(64);

  get leastKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    if (this.size === this.keys.length) {
      this.keys = extended(this.keys, 2 * this.size);
      this.items = extended(this.items, 2 * this.size);
    }
    const { keys, items } = this;
    let at = this.size++;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      keys[at] = keys[(at - 1) >> 1];
      items[at] = items[(at - 1) >> 1];
    }
    keys[at] = key;
    items[at] = item;
  }

  /** Takes out the item with the least key. There must be one. */
  pop(): number {
    const { keys, items } = this;
    const first = items[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      keys[at] = keys[child];
      items[at] = items[child];
    }
    keys[at] = keys[last];
    items[at] = items[last];
    return first;
  }
}
