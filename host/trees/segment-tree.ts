import { Growing } from "../base/growing.js";
import { distanceToSegment } from "../base/plane.js";
import type { Bounds } from "./hilbert.js";

const LEAF = 8;
const DEEPEST = 40;
const NONE = -1;

/** Segments of a plane that come and go, filed in a quadtree by their middles. A point is one with both ends alike. */
export class SegmentTree {
  /** The two points of each segment that was ever added. */
  readonly ends = new Growing(new Uint32Array(0));
  private readonly points: { readonly xy: Float64Array };
  private readonly bounds: Bounds;
  private readonly next = new Growing(new Int32Array(0));
  // One a cell. Its box holds all its segments whole, and its four children follow each other.
  private readonly boxes = new Growing(new Float64Array(4));
  private readonly counts = new Growing(new Int32Array(1));
  private readonly children = new Growing(new Int32Array(1));
  private readonly heads = new Growing(Int32Array.of(NONE));
  private readonly stack = new Int32Array(4 * DEEPEST + 4);

  /** `points.xy` may be replaced as it grows. Segments outside `bounds` are only slower to find. */
  constructor(points: { readonly xy: Float64Array }, bounds: Bounds) {
    this.points = points;
    this.bounds = bounds;
  }

  /** Segments are numbered as they are added. */
  add(from: number, to: number): number {
    this.ends.push(from);
    this.ends.push(to);
    const segment = this.next.claim(1);
    this.file(segment, 0);
    return segment;
  }

  remove(segment: number): void {
    const [heads, next] = [this.heads.data, this.next.data];
    const leaf = this.descend(segment, (cell) => this.counts.data[cell]--);
    let before = heads[leaf];
    if (before === segment) heads[leaf] = next[segment];
    else {
      while (next[before] !== segment) before = next[before];
      next[before] = next[segment];
    }
  }

  /** The segments that come within `radius` of a point. */
  near(x: number, y: number, radius: number): number[] {
    const found: number[] = [];
    this.search(x, y, radius, (segment) => {
      found.push(segment);
      return radius;
    });
    return found;
  }

  /** The nearest of them, or -1. */
  nearest(x: number, y: number, radius: number): number {
    let best = NONE;
    this.search(x, y, radius, (segment, distance) => {
      best = segment;
      return distance;
    });
    return best;
  }

  /** `visit` gives the radius to go on with. */
  private search(x: number, y: number, radius: number, visit: (segment: number, distance: number) => number): void {
    const { stack } = this;
    const boxes = this.boxes.data;
    const ends = this.ends.data;
    let reach = radius;
    stack[0] = 0;
    for (let height = 1; height > 0; ) {
      const cell = stack[--height];
      if (this.counts.data[cell] === 0 || x + reach < boxes[4 * cell] || y + reach < boxes[4 * cell + 1]) continue;
      if (x - reach > boxes[4 * cell + 2] || y - reach > boxes[4 * cell + 3]) continue;
      const first = this.children.data[cell];
      if (first > 0) for (let child = first; child < first + 4; child++) stack[height++] = child;
      for (let segment = this.heads.data[cell]; segment !== NONE; segment = this.next.data[segment]) {
        const distance = distanceToSegment(this.points.xy, ends[2 * segment], ends[2 * segment + 1], x, y);
        if (distance <= reach) reach = visit(segment, distance);
      }
    }
  }

  /** Enters a segment in its cells from the depth `from` down. */
  private file(segment: number, from: number): void {
    let depth = 0;
    const leaf = this.descend(segment, (cell) => {
      if (depth++ >= from) this.enclose(cell, segment);
    });
    this.next.data[segment] = this.heads.data[leaf];
    this.heads.data[leaf] = segment;
    if (this.counts.data[leaf] <= LEAF || depth >= DEEPEST) return;
    const first = this.children.claim(4);
    this.children.data[leaf] = first;
    this.boxes.claim(16);
    this.counts.claim(4);
    for (let child = 0; child < 4; child++) this.heads.push(NONE);
    this.heads.data[leaf] = NONE;
    for (let moved = segment; moved !== NONE; ) {
      const following = this.next.data[moved];
      this.file(moved, depth);
      moved = following;
    }
  }

  private enclose(cell: number, segment: number): void {
    const { xy } = this.points;
    const boxes = this.boxes.data;
    const isFirst = this.counts.data[cell]++ === 0;
    for (let axis = 0; axis < 2; axis++) {
      const one = xy[2 * this.ends.data[2 * segment] + axis];
      const other = xy[2 * this.ends.data[2 * segment + 1] + axis];
      boxes[4 * cell + axis] = Math.min(one, other, isFirst ? one : boxes[4 * cell + axis]);
      boxes[4 * cell + 2 + axis] = Math.max(one, other, isFirst ? one : boxes[4 * cell + 2 + axis]);
    }
  }

  /** Visits the cells that hold a segment's middle, from the root, and gives the last. */
  private descend(segment: number, visit: (cell: number) => void): number {
    const { bounds } = this;
    const { xy } = this.points;
    const from = this.ends.data[2 * segment];
    const to = this.ends.data[2 * segment + 1];
    const side = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
    let u = ((xy[2 * from] + xy[2 * to]) / 2 - bounds[0]) / side;
    let v = ((xy[2 * from + 1] + xy[2 * to + 1]) / 2 - bounds[1]) / side;
    for (let cell = 0; ; ) {
      visit(cell);
      if (this.children.data[cell] === 0) return cell;
      const right = u >= 0.5 ? 1 : 0;
      const above = v >= 0.5 ? 1 : 0;
      cell = this.children.data[cell] + right + 2 * above;
      u = 2 * u - right;
      v = 2 * v - above;
    }
  }
}
