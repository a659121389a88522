import type { Bounds } from "../../../host/trees/hilbert.js";
import { emptyRectangle, include } from "../../geometry/planar/bezier.js";
import { type Curve, isStraight, type Point, pointAt, spanCount, turnThrough } from "../../geometry/planar/curve.js";
import type { Chart } from "../model.js";

/** A piece is halved until its middle is within this share of its length of the chord's: it then turns by about 2°. */
const FLATNESS = 0.005;
const MOST_HALVINGS = 12;
/** A curved span starts as 2 to this power pieces, so that an S does not pass for straight. */
const LEAST_HALVINGS = 3;

/** A curve as a fine polygon, with the distance along it in the chart's stretched measure. */
export class Track {
  readonly parameters: number[] = [0];
  readonly points: Point[];
  readonly distances: number[] = [0];
  /** The sample at each joint. */
  readonly joints: number[] = [0];

  constructor(
    readonly curve: Curve,
    private readonly stretch?: Chart["stretch"],
  ) {
    this.points = [pointAt(curve, 0)];
    for (let span = 0; span < spanCount(curve); span++) {
      if (isStraight(curve, span) && !stretch && !curve.weights) this.append(span + 1, pointAt(curve, span + 1));
      else this.extendTo(span + 1, pointAt(curve, span + 1), 0);
      this.joints.push(this.points.length - 1);
    }
  }

  parameterAt(distance: number): number {
    return interpolated(this.distances, this.parameters, distance);
  }

  pointAt(distance: number): Point {
    return pointAt(this.curve, this.parameterAt(distance));
  }

  /** The angle by which the polygon turns at an inner sample, from 0 to π. */
  turnAt(sample: number): number {
    return Math.abs(turnThrough(this.points[sample - 1], this.points[sample], this.points[sample + 1]));
  }

  private extendTo(parameter: number, point: Point, halvings: number): void {
    const last = this.points.length - 1;
    const [x, y] = this.points[last];
    const half = (this.parameters[last] + parameter) / 2;
    const middle = pointAt(this.curve, half);
    const off = Math.hypot(middle[0] - (x + point[0]) / 2, middle[1] - (y + point[1]) / 2);
    const isFlat = off <= FLATNESS * Math.hypot(point[0] - x, point[1] - y) && halvings >= LEAST_HALVINGS;
    if (isFlat || halvings === MOST_HALVINGS) {
      this.append(parameter, point);
      return;
    }
    this.extendTo(half, middle, halvings + 1);
    this.extendTo(parameter, point, halvings + 1);
  }

  private append(parameter: number, point: Point): void {
    const last = this.points.length - 1;
    const [x, y] = this.points[last];
    const step = stretched(this.stretch?.((x + point[0]) / 2, (y + point[1]) / 2), point[0] - x, point[1] - y);
    this.parameters.push(parameter);
    this.points.push(point);
    this.distances.push(this.distances[last] + Math.hypot(...step));
  }
}

/** Round the curves themselves, and not their control points. */
export function tightBounds(curves: readonly { readonly curve: Curve }[]): Bounds {
  const box = emptyRectangle();
  for (const { curve } of curves) for (const [x, y] of new Track(curve).points) include(box, x, y);
  return box;
}

export function stretched(stretch: ArrayLike<number> | undefined, x: number, y: number): Point {
  return stretch ? [stretch[0] * x + stretch[1] * y, stretch[1] * x + stretch[2] * y] : [x, y];
}

/** The value of a table at `key`, within its ends. Its keys must not fall. */
export function interpolated(keys: readonly number[], values: readonly number[], key: number): number {
  let [low, high] = [0, keys.length - 1];
  if (key <= keys[low]) return values[low];
  if (key >= keys[high]) return values[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keys[middle] <= key) low = middle;
    else high = middle;
  }
  return values[low] + ((values[high] - values[low]) * (key - keys[low])) / (keys[high] - keys[low]);
}
