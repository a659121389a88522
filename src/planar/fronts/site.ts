import { distance, RIGHT_ANGLE } from "../../../host/base/plane.js";
import type { Point } from "../../geometry/planar/curve.js";
import type { Sizes } from "../model.js";
import type { Front } from "./front.js";

/** The front is looked at this far round an edge, in its lengths or heights. */
const REACH = 2.2;
/** The height of a cell stays within this factor of its base. */
const MOST_ASPECT = 2;
/** In heights: a node of the front this near to an ideal place goes before a new one, and up to the second after it. */
const SNAP = 0.55;
const FURTHEST = 1.2;
/** A new node keeps this far from the front, which also bounds their number. */
const LEAST_GAP = 0.5;

/** An edge of the front from a to b, with its surroundings. */
export class Site {
  readonly a: number;
  readonly b: number;
  readonly length: number;
  /** The wanted size, and the height of a cell on this edge. */
  readonly size: number;
  readonly height: number;
  readonly tangent: Point;
  readonly before: { node: number; angle: number };
  readonly after: { node: number; angle: number };
  nodes: number[];
  private radius: number;
  private readonly middle: Point;
  private readonly front: Front;

  constructor(front: Front, edge: number, sizes: Sizes) {
    const { xy } = front;
    const [a, b] = [front.from(edge), front.to(edge)];
    [this.front, this.a, this.b, this.length] = [front, a, b, distance(xy, a, b)];
    const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    this.tangent = [dx / this.length, dy / this.length];
    this.middle = [xy[2 * a] + dx / 2, xy[2 * a + 1] + dy / 2];
    this.size = sizes(this.middle[0] - dy / 2, this.middle[1] + dx / 2);
    this.height = Math.max(this.length / MOST_ASPECT, Math.min(this.length * MOST_ASPECT, this.size));
    this.radius = REACH * Math.max(this.length, this.height);
    this.nodes = front.focus(...this.middle, this.radius);
    this.before = front.before(a, b);
    this.after = front.after(a, b);
  }

  widen(): void {
    this.radius *= 2;
    this.nodes = this.front.focus(...this.middle, this.radius);
  }

  /** One height from a node, at an angle to the edge. */
  step(node: number, angle: number): Point {
    const { xy } = this.front;
    const [[tx, ty], cos, sin] = [this.tangent, this.height * Math.cos(angle), this.height * Math.sin(angle)];
    return [xy[2 * node] + cos * tx - sin * ty, xy[2 * node + 1] + cos * ty + sin * tx];
  }

  /** The nodes that may stand at an ideal place, best first. A new one, if it has room, is laid out as `spare`. */
  choices([x, y]: Point, spare: number): number[] {
    const { front, height } = this;
    const offset = (node: number) => Math.hypot(front.xy[2 * node] - x, front.xy[2 * node + 1] - y) / height;
    const near = this.nodes.filter((node) => node !== this.a && node !== this.b && offset(node) < FURTHEST);
    near.sort((one, other) => offset(one) - offset(other));
    front.xy[2 * spare] = x;
    front.xy[2 * spare + 1] = y;
    const isInReach = Math.hypot(x - this.middle[0], y - this.middle[1]) < this.radius;
    if (isInReach && front.gapAt(spare) >= LEAST_GAP * Math.max(height, this.size / MOST_ASPECT)) {
      near.splice(near.filter((node) => offset(node) < SNAP).length, 0, spare);
    }
    return near;
  }
}

/** The part of an angle of the front that falls to one quad. */
export function quadShare(angle: number): number {
  return angle / Math.max(1, Math.round(angle / RIGHT_ANGLE));
}
