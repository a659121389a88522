import { type Buckets, bucketsOf } from "../../../host/base/arrays.js";
import { membersOf } from "../../../host/base/groups.js";
import type { Piece } from "./network.js";

/** How pieces hang together. Half 2p runs along piece p, and half 2p + 1 runs back. */
export class Links {
  /** The node that each half leaves. */
  readonly origins: Uint32Array;
  private readonly stars: Buckets;

  constructor(pieces: readonly Pick<Piece, "from" | "to">[], nodeCount: number) {
    this.origins = new Uint32Array(2 * pieces.length).map((_, half) => pieces[half >> 1][half & 1 ? "to" : "from"]);
    this.stars = bucketsOf(this.origins, nodeCount);
  }

  /** The halves that leave a node. The caller may reorder them. */
  leaving(node: number): Uint32Array {
    return membersOf(this.stars, node);
  }

  degree(node: number): number {
    return this.stars.starts[node + 1] - this.stars.starts[node];
  }

  target(half: number): number {
    return this.origins[half ^ 1];
  }

  /** The halves from `first` on, up to a junction, a loose end, the start, or a step that `stops`. */
  run(first: number, stops?: (half: number, next: number) => boolean): number[] {
    const { starts, items } = this.stars;
    const halves = [first];
    for (let half = first; this.degree(this.target(half)) === 2; halves.push(half)) {
      const at = starts[this.target(half)];
      const next = items[at] === (half ^ 1) ? items[at + 1] : items[at];
      if (next === first || stops?.(half, next)) break;
      half = next;
    }
    return halves;
  }
}
