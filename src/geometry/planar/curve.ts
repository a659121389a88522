/** Plane curves, exactly: lines, conics and splines are all chains of rational Bézier spans. */

export type Point = [x: number, y: number];

/** Its parameter runs from 0 to the number of spans, and is a whole number at each joint. */
export interface Curve {
  /** x, y of each control point. Neighbouring spans share the one between them. */
  readonly points: Float64Array;
  /** One a control point, all positive. Without them, all are 1. */
  readonly weights?: Float64Array;
  /** Span s has the control points `joints[s]` to `joints[s + 1]`. The first is 0, and the last is the last point. */
  readonly joints: Uint32Array;
}

export function polyline(points: Float64Array): Curve {
  return { points, joints: new Uint32Array(points.length / 2).map((_, at) => at) };
}

export function spanCount({ joints }: Curve): number {
  return joints.length - 1;
}

export function isStraight({ joints }: Curve, span: number): boolean {
  return joints[span + 1] - joints[span] === 1;
}

/** The angle by which a path through three points turns at the second: positive to the left. */
export function turnThrough([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): number {
  return Math.atan2((bx - ax) * (cy - by) - (by - ay) * (cx - bx), (bx - ax) * (cx - bx) + (by - ay) * (cy - by));
}

let levels = new Float64Array(12);

/** By de Casteljau's steps. At a joint it is the control point to the last bit. */
export function pointAt({ points, weights, joints }: Curve, parameter: number): Point {
  const span = Math.floor(parameter);
  const first = joints[span];
  const x = points[2 * first];
  const y = points[2 * first + 1];
  const t = parameter - span;
  if (t === 0) return [x, y];
  const degree = joints[span + 1] - first;
  if (levels.length < 3 * degree + 3) levels = new Float64Array(3 * degree + 3);
  // From the span's start, so that map coordinates lose nothing.
  for (let at = 0; at <= degree; at++) {
    const weight = weights ? weights[first + at] : 1;
    levels[3 * at] = weight * (points[2 * (first + at)] - x);
    levels[3 * at + 1] = weight * (points[2 * (first + at) + 1] - y);
    levels[3 * at + 2] = weight;
  }
  for (let left = degree; left > 0; left--) {
    for (let at = 0; at < 3 * left; at++) levels[at] += t * (levels[at + 3] - levels[at]);
  }
  return [x + levels[0] / levels[2], y + levels[1] / levels[2]];
}
