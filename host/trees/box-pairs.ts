import { type Bvh, LEAF, SKIP } from "./bvh.js";

/** Goes through the triangles of a tree, and pairs each with the later ones whose leaves are within a margin of it. */
export class BoxPairs {
  private readonly bvh: Bvh;
  private readonly margin: number;
  private readonly box = new Float64Array(6);
  private node = 0;

  constructor(bvh: Bvh, margin: number) {
    this.bvh = bvh;
    this.margin = margin;
  }

  get isDone(): boolean {
    return 8 * this.node >= this.bvh.links.length;
  }

  /** Visits the pairs of the next node's triangles, by their `source`. */
  advance(visit: (one: number, other: number) => void): void {
    const leaf = this.bvh.links[8 * this.node + LEAF];
    for (let k = 0; k < (leaf & 7); k++) this.pairOnwards((leaf >>> 3) + k, visit);
    this.node++;
  }

  private pairOnwards(place: number, visit: (one: number, other: number) => void): void {
    const { boxes, links, source, triangles } = this.bvh;
    const { box, margin } = this;
    for (let axis = 0, at = 9 * place; axis < 3; axis++, at++) {
      box[axis] = Math.min(triangles[at], triangles[at + 3], triangles[at + 6]) - margin;
      box[axis + 3] = Math.max(triangles[at], triangles[at + 3], triangles[at + 6]) + margin;
    }
    for (let at = 8 * this.node; at < links.length; ) {
      const isBelow = boxes[at + 4] < box[0] || boxes[at + 5] < box[1] || boxes[at + 6] < box[2];
      if (isBelow || boxes[at] > box[3] || boxes[at + 1] > box[4] || boxes[at + 2] > box[5]) {
        at = 8 * links[at + SKIP];
        continue;
      }
      const leaf = links[at + LEAF];
      const end = (leaf >>> 3) + (leaf & 7);
      for (let other = Math.max(leaf >>> 3, place + 1); other < end; other++) visit(source[place], source[other]);
      at += 8;
    }
  }
}
