import { extended, type Numbers } from "./arrays.js";

/** A typed array that is filled from the front. */
export class Growing<T extends Numbers> {
  /** Good up to `length`, and until the next `push` or `claim`. */
  data: T;
  length: number;

  /** Starts as a copy of `first`, with room for `more`. */
  constructor(first: T, more = 64) {
    this.data = extended(first, first.length + more);
    this.length = first.length;
  }

  /** Adds `count` zeros, and gives the position of the first. */
  claim(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.data.length) this.data = extended(this.data, Math.ceil(1.5 * this.length));
    return start;
  }

  push(value: number): void {
    const at = this.claim(1);
    this.data[at] = value;
  }

  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}
