/** A growing set of points in a plane, which tells whether a place is near any of them. */
import { Growing } from "../base/growing.js";
import type { Bounds } from "./hilbert.js";

/** A cell with more points than this is split in four. */
const BUCKET = 8;
const DEEPEST = 48;
const EMPTY = -1;

/** A grid of quadtrees: evenly spread points need no descent, and crowded ones cost a logarithm. */
export class Crowd {
  /** x, y of each point. */
  readonly xy = new Growing(new Float64Array());
  /** The next point in the same cell. */
  private readonly next = new Growing(new Int32Array());
  /** The first point of each cell, or EMPTY; for one that is split, EMPTY − its first child. */
  private readonly cells: Growing<Int32Array>;
  private readonly side: number;
  private readonly columns: number;
  private readonly rows: number;

  /** All points must be within the bounds. */
  constructor(
    private readonly bounds: Bounds,
    expected: number,
  ) {
    const [width, height] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
    this.side = Math.max(Math.sqrt((2 * width * height) / expected), Math.max(width, height) / expected);
    this.columns = 1 + Math.floor(width / this.side);
    this.rows = 1 + Math.floor(height / this.side);
    this.cells = new Growing(new Int32Array(this.columns * this.rows).fill(EMPTY));
  }

  add(x: number, y: number): void {
    const { bounds, side, cells, next } = this;
    const point = next.claim(1);
    this.xy.push(x);
    this.xy.push(y);
    const column = Math.floor((x - bounds[0]) / side);
    const row = Math.floor((y - bounds[1]) / side);
    let cell = row * this.columns + column;
    let cx = bounds[0] + (column + 0.5) * side;
    let cy = bounds[1] + (row + 0.5) * side;
    let depth = 0;
    for (let step = side / 4; cells.data[cell] < EMPTY; step /= 2, depth++) {
      cell = EMPTY - cells.data[cell] + Number(x > cx) + 2 * Number(y > cy);
      cx += x > cx ? step : -step;
      cy += y > cy ? step : -step;
    }
    next.data[point] = cells.data[cell];
    cells.data[cell] = point;
    let count = 0;
    for (let other = point; other !== EMPTY; other = next.data[other]) count++;
    if (count > BUCKET && depth < DEEPEST) this.split(cell, cx, cy);
  }

  /** Whether a point within `radius` of the place passes the test, which is given the step from the place to it. */
  some(x: number, y: number, radius: number, test: (dx: number, dy: number) => boolean): boolean {
    const { bounds, side, columns } = this;
    const lastColumn = Math.min(columns - 1, Math.floor((x + radius - bounds[0]) / side));
    const lastRow = Math.min(this.rows - 1, Math.floor((y + radius - bounds[1]) / side));
    for (let row = Math.max(0, Math.floor((y - radius - bounds[1]) / side)); row <= lastRow; row++) {
      for (let column = Math.max(0, Math.floor((x - radius - bounds[0]) / side)); column <= lastColumn; column++) {
        const cx = bounds[0] + (column + 0.5) * side;
        const cy = bounds[1] + (row + 0.5) * side;
        if (this.someIn(row * columns + column, cx, cy, side / 4, x, y, radius, test)) return true;
      }
    }
    return false;
  }

  private someIn(
    cell: number,
    cx: number,
    cy: number,
    step: number,
    x: number,
    y: number,
    radius: number,
    test: (dx: number, dy: number) => boolean,
  ): boolean {
    const first = this.cells.data[cell];
    if (first >= EMPTY) {
      const xy = this.xy.data;
      for (let point = first; point !== EMPTY; point = this.next.data[point]) {
        const dx = xy[2 * point] - x;
        const dy = xy[2 * point + 1] - y;
        if (dx * dx + dy * dy < radius * radius && test(dx, dy)) return true;
      }
      return false;
    }
    for (let child = 0; child < 4; child++) {
      const right = child & 1 ? 1 : -1;
      const up = child & 2 ? 1 : -1;
      if (right * (cx - x) > radius || up * (cy - y) > radius) continue;
      if (this.someIn(EMPTY - first + child, cx + right * step, cy + up * step, step / 2, x, y, radius, test))
        return true;
    }
    return false;
  }

  private split(cell: number, cx: number, cy: number): void {
    const first = this.cells.claim(4);
    const [cells, next, xy] = [this.cells.data, this.next.data, this.xy.data];
    cells.fill(EMPTY, first, first + 4);
    for (let point = cells[cell]; point !== EMPTY; ) {
      const child = first + Number(xy[2 * point] > cx) + 2 * Number(xy[2 * point + 1] > cy);
      const after = next[point];
      next[point] = cells[child];
      cells[child] = point;
      point = after;
    }
    cells[cell] = EMPTY - first;
  }
}
