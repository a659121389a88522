/** The least of many cones over a plane: sizes that grow away from their sources, or plain distances. */
import { Growing } from "../base/growing.js";
import type { Bounds } from "./hilbert.js";

/** A source is a segment x0, y0, x1, y1, which may be a point, and the value on it. */
export const SOURCE = 5;

/** A cell with no more sources than this is not split. */
const FEW = 5;
/** Nor is one across which a cone rises by no more than this share of the least value in it. */
const LEAF_RISE = 0.4;
const DEEPEST = 48;
/** A cell's first child, or one of these; then where its list of sources starts and ends. */
const CELL = 3;
const UNSPLIT = 0;
const LEAF = -1;

/**
 * A quadtree, split as it is asked, whose cells list the sources that can be least in them. The smallest cells keep
 * only those that win at nine samples, so a value may be a few per cent too high.
 */
export class Cones {
  private readonly cells = new Growing(new Int32Array());
  private readonly lists = new Growing(new Int32Array());
  private readonly x: number;
  private readonly y: number;
  private readonly half: number;

  /** Values are kept between `floor`, which must be positive, and `ceiling`. They are right only within the bounds. */
  constructor(
    private readonly sources: Float64Array,
    private readonly slope: number,
    [x0, y0, x1, y1]: Bounds,
    private readonly floor: number,
    private readonly ceiling: number,
  ) {
    [this.x, this.y, this.half] = [(x0 + x1) / 2, (y0 + y1) / 2, 0.505 * Math.max(x1 - x0, y1 - y0)];
    for (let source = 0; source < sources.length; source += SOURCE) this.lists.push(source);
    this.addCell(0, this.lists.length, this.x, this.y, this.half, 0);
  }

  at(x: number, y: number): number {
    let cell = 0;
    for (let { half, x: cx, y: cy } = this, depth = 1; this.cells.data[cell] !== LEAF; depth++) {
      half /= 2;
      if (this.cells.data[cell] === UNSPLIT) this.split(cell, cx, cy, half, depth);
      cell = this.cells.data[cell] + CELL * (Number(x > cx) + 2 * Number(y > cy));
      cx += x > cx ? half : -half;
      cy += y > cy ? half : -half;
    }
    const [cells, lists] = [this.cells.data, this.lists.data];
    let least = this.ceiling;
    for (let at = cells[cell + 1]; at < cells[cell + 2]; at++) least = Math.min(least, this.cone(lists[at], x, y));
    return Math.max(least, this.floor);
  }

  private cone(source: number, x: number, y: number): number {
    const { sources } = this;
    const ux = sources[source + 2] - sources[source];
    const uy = sources[source + 3] - sources[source + 1];
    let dx = x - sources[source];
    let dy = y - sources[source + 1];
    const along = dx * ux + dy * uy;
    if (along > 0) {
      const share = Math.min(1, along / (ux * ux + uy * uy));
      dx -= share * ux;
      dy -= share * uy;
    }
    return sources[source + 4] + this.slope * Math.sqrt(dx * dx + dy * dy);
  }

  private split(cell: number, x: number, y: number, half: number, depth: number): void {
    const { data, length } = this.cells;
    const [from, to] = [data[cell + 1], data[cell + 2]];
    data[cell] = length;
    for (let child = 0; child < 4; child++) {
      this.addCell(from, to, child & 1 ? x + half : x - half, child & 2 ? y + half : y - half, half, depth);
    }
  }

  /** Chooses among the listed sources. */
  private addCell(from: number, to: number, x: number, y: number, half: number, depth: number): void {
    const { lists, cells } = this;
    const rise = this.slope * half * Math.SQRT2;
    const best = this.winner(from, to, x, y);
    const middle = best < 0 ? Infinity : this.cone(best, x, y);
    const start = lists.length;
    const isSmall = depth === DEEPEST || 2 * half * this.slope <= LEAF_RISE * Math.max(this.floor, middle - rise);
    if (middle + rise <= this.floor) lists.push(best);
    else if (isSmall && to - from > FEW) {
      for (let sample = 0; sample < 9; sample++) {
        const found = this.winner(from, to, x + half * ((sample % 3) - 1), y + half * (((sample / 3) | 0) - 1));
        if (!lists.data.subarray(start, lists.length).includes(found)) lists.push(found);
      }
    } else {
      const bar = Math.min(this.ceiling, middle + rise) + rise;
      for (let at = from; at < to; at++) if (this.cone(lists.data[at], x, y) <= bar) lists.push(lists.data[at]);
    }
    cells.push(isSmall || lists.length - start <= FEW ? LEAF : UNSPLIT);
    cells.push(start);
    cells.push(lists.length);
  }

  private winner(from: number, to: number, x: number, y: number): number {
    const { data } = this.lists;
    let best = -1;
    for (let at = from, least = Infinity; at < to; at++) {
      const value = this.cone(data[at], x, y);
      if (value >= least) continue;
      least = value;
      best = data[at];
    }
    return best;
  }
}
