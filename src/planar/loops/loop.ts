import { distance } from "../../../host/base/plane.js";

const TURN = 2 * Math.PI;

/** A closed chain of nodes with what is still to be meshed on its left. It may touch itself, but crosses nothing. */
export interface Loop {
  readonly nodes: readonly number[];
  readonly region: number;
  /** How many of the splits that made it left a loop no shorter than before. */
  readonly setbacks: number;
}

/** A straight line between the nodes at two places of a loop. */
export interface Line {
  readonly from: number;
  readonly to: number;
  readonly length: number;
  /** The angles that it makes with the edge after `from`, and with the edge after `to`. */
  readonly atFrom: number;
  readonly atTo: number;
}

/** A loop's measures, one for each place in it. */
export class Shape {
  readonly loop: Loop;
  readonly count: number;
  readonly angles: number[] = [];
  /** Of the edge after each place. */
  readonly lengths: number[] = [];
  /** The sum of its turns to the right. */
  readonly inward: number;
  /** Of the bounding box. */
  readonly diagonal: number;
  private readonly headings: number[] = [];
  /** From the first node, so that map coordinates lose nothing. */
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** Twice the area of the fan from the first node up to each place. */
  private readonly swept = [0];

  constructor(xy: Float64Array, loop: Loop) {
    const { nodes } = loop;
    const { xs, ys, headings } = this;
    this.loop = loop;
    this.count = nodes.length;
    let [x0, y0, x1, y1] = [0, 0, 0, 0];
    for (const node of nodes) {
      const x = xy[2 * node] - xy[2 * nodes[0]];
      const y = xy[2 * node + 1] - xy[2 * nodes[0] + 1];
      xs.push(x);
      ys.push(y);
      x0 = Math.min(x0, x);
      x1 = Math.max(x1, x);
      y0 = Math.min(y0, y);
      y1 = Math.max(y1, y);
    }
    this.diagonal = Math.hypot(x1 - x0, y1 - y0);
    for (let at = 0; at < nodes.length; at++) {
      const next = this.after(at);
      headings.push(this.direction(at, next));
      this.lengths.push(distance(xy, nodes[at], nodes[next]));
      this.swept.push(this.swept[at] + xs[at] * ys[next] - ys[at] * xs[next]);
    }
    for (let at = 0; at < nodes.length; at++) {
      const isTip = nodes[this.before(at)] === nodes[this.after(at)];
      this.angles.push(isTip ? TURN : this.angleFromEdge(at, headings[this.before(at)] + Math.PI));
    }
    this.inward = this.angles.reduce((sum, angle) => sum + Math.max(0, angle - Math.PI), 0);
  }

  after(at: number): number {
    return at + 1 === this.count ? 0 : at + 1;
  }

  before(at: number): number {
    return (at === 0 ? this.count : at) - 1;
  }

  /** The number of edges from one place on to another. */
  steps(from: number, to: number): number {
    return to < from ? to + this.count - from : to - from;
  }

  direction(from: number, to: number): number {
    return Math.atan2(this.ys[to] - this.ys[from], this.xs[to] - this.xs[from]);
  }

  distance(from: number, to: number): number {
    return Math.sqrt((this.xs[to] - this.xs[from]) ** 2 + (this.ys[to] - this.ys[from]) ** 2);
  }

  /** The turn from the edge after a place to a direction, from 0 up to a full one. */
  angleFromEdge(at: number, direction: number): number {
    const angle = direction - this.headings[at];
    return angle - TURN * Math.floor(angle / TURN);
  }

  /** The difference of the areas on the two sides of a line, over their sum. */
  imbalance({ from, to }: Line): number {
    const { xs, ys, swept } = this;
    const part = swept[to] - swept[from] + xs[to] * ys[from] - ys[to] * xs[from];
    return Math.abs((2 * Math.abs(part)) / swept[this.count] - 1);
  }
}
