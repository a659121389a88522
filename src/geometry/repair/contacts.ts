/** The search for pairs of triangles that cross or touch. */
import type { Task } from "../../../host/base/task.js";
import { type Bvh, LEAF, SKIP } from "../../../host/trees/bvh.js";
import type { Budget } from "./budget.js";
import { Prism } from "./prism.js";
import type { Soup } from "./soup.js";
import { plainStars } from "./stars.js";
import { type Touch, touchesOf } from "./touches.js";

export interface Contact {
  readonly one: number;
  readonly other: number;
  readonly touches: readonly Touch[];
}

/** The cost of working out a contact, in tests of a pair's planes. */
const CONTACT_COST = 200;
/** Work between pauses, in the same unit. */
const SLICE = 1 << 17;

/** The pairs in a closed soup that have more in common than a point, or an edge that they share. */
export async function* contactsIn(soup: Soup, tolerance: number, budget: Budget, task: Task): AsyncGenerator<Contact> {
  const search = new Search(soup, tolerance);
  while (!search.isDone) {
    const { pairs, work } = search.advance();
    budget.spend(work, soup.centre(search.triangle));
    for (let at = 0; at < pairs.length; at += 2) {
      const [one, other] = [pairs[at], pairs[at + 1]];
      const touches = touchesOf(soup, one, other, tolerance);
      const vertices = touches.map(({ vertex }) => vertex);
      const shared = new Set(vertices.filter((vertex, at) => vertex !== undefined && vertices.indexOf(vertex) < at))
        .size;
      const distinct = touches.length - shared;
      if (distinct > 2 || (distinct === 2 && shared < 2)) yield { one, other, touches };
    }
    await task.pause();
  }
}

/** Goes through the leaves of the tree, and pairs each triangle with those after it. */
class Search {
  /** The last one that was paired. */
  triangle = 0;
  private readonly bvh: Bvh;
  private readonly triangles: Uint32Array;
  private readonly tolerance: number;
  private readonly plain: Uint8Array;
  private readonly own: Prism;
  private readonly opposite: Prism;
  private readonly box = new Float64Array(6);
  private node = 0;
  private pairs: number[] = [];
  private work = 0;

  constructor(soup: Soup, tolerance: number) {
    this.bvh = soup.bvh;
    this.triangles = soup.triangles;
    this.tolerance = tolerance;
    this.plain = plainStars(soup);
    this.own = new Prism(soup.points, soup.triangles);
    this.opposite = new Prism(soup.points, soup.triangles);
  }

  get isDone(): boolean {
    return 8 * this.node >= this.bvh.links.length;
  }

  /** The next pairs that no quick test tells apart. */
  advance(): { pairs: number[]; work: number } {
    this.pairs = [];
    for (this.work = 0; this.work < SLICE && !this.isDone; this.node++) {
      const leaf = this.bvh.links[8 * this.node + LEAF];
      for (let k = 0; k < (leaf & 7); k++) this.pairOnwards((leaf >>> 3) + k);
    }
    return { pairs: this.pairs, work: this.work };
  }

  private pairOnwards(place: number): void {
    const { boxes, links, source } = this.bvh;
    const { box } = this;
    this.triangle = source[place];
    this.fitBox(place);
    for (let at = 8 * this.node; at < links.length; ) {
      const isBelow = boxes[at + 4] < box[0] || boxes[at + 5] < box[1] || boxes[at + 6] < box[2];
      if (isBelow || boxes[at] > box[3] || boxes[at + 1] > box[4] || boxes[at + 2] > box[5]) {
        at = 8 * links[at + SKIP];
        continue;
      }
      const leaf = links[at + LEAF];
      const end = (leaf >>> 3) + (leaf & 7);
      for (let other = Math.max(leaf >>> 3, place + 1); other < end; other++)
        this.tryPair(this.triangle, source[other]);
      at += 8;
    }
  }

  private fitBox(place: number): void {
    const { triangles } = this.bvh;
    for (let axis = 0, at = 9 * place; axis < 3; axis++, at++) {
      this.box[axis] = Math.min(triangles[at], triangles[at + 3], triangles[at + 6]) - this.tolerance;
      this.box[axis + 3] = Math.max(triangles[at], triangles[at + 3], triangles[at + 6]) + this.tolerance;
    }
  }

  private tryPair(one: number, other: number): void {
    const { triangles, plain, tolerance } = this;
    this.work++;
    for (let corner = 3 * one; corner < 3 * one + 3; corner++) {
      const vertex = triangles[corner];
      const isShared =
        vertex === triangles[3 * other] || vertex === triangles[3 * other + 1] || vertex === triangles[3 * other + 2];
      if (isShared && plain[vertex]) return;
    }
    if (this.own.separates(one, other, tolerance) || this.opposite.separates(other, one, tolerance)) return;
    this.pairs.push(one, other);
    this.work += CONTACT_COST;
  }
}
