/** One span of a curve. Sums start from its first point, so that map coordinates lose nothing. */
import type { Curve, Point } from "./curve.js";

/** x, y and weight of each control point. The weights at both ends are 1. */
export type Bezier = readonly number[];
/** Least x, y, then greatest x, y. */
export type Rectangle = [number, number, number, number];

export const startOf = (span: Bezier): Point => [span[0], span[1]];
export const endOf = (span: Bezier): Point => [span[span.length - 3], span[span.length - 2]];

export function distance(one: Point, other: Point): number {
  return Math.sqrt((one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2);
}

export function spanOf({ points, weights, joints }: Curve, span: number): Bezier {
  const controls: number[] = [];
  for (let at = joints[span]; at <= joints[span + 1]; at++) {
    controls.push(points[2 * at], points[2 * at + 1], weights ? weights[at] : 1);
  }
  return standardised(controls);
}

/** Changes the weights in place to 1 at both ends, which keeps the shape. */
export function standardised(controls: number[]): Bezier {
  const degree = controls.length / 3 - 1;
  const [first, last] = [controls[2], controls[3 * degree + 2]];
  if (first === 1 && last === 1) return controls;
  for (let at = 0; at <= degree; at++) controls[3 * at + 2] /= first ** (1 - at / degree) * last ** (at / degree);
  return controls;
}

export function reversed(controls: Bezier): Bezier {
  return controls.map((_, at) => controls[controls.length - 3 - at + 2 * (at % 3)]);
}

function homogeneous(span: Bezier): number[] {
  return span.map((value, at) => (at % 3 === 2 ? value : (value - span[at % 3]) * span[at - (at % 3) + 2]));
}

export function split(span: Bezier, t: number): [Bezier, Bezier] {
  const levels = homogeneous(span);
  const [before, after] = [span.slice(), span.slice()];
  const put = (controls: number[], to: number, from: number) => {
    controls[to] = span[0] + levels[from] / levels[from + 2];
    controls[to + 1] = span[1] + levels[from + 1] / levels[from + 2];
    controls[to + 2] = levels[from + 2];
  };
  for (let left = span.length - 3; left > 0; left -= 3) {
    for (let at = 0; at < left; at++) levels[at] += t * (levels[at + 3] - levels[at]);
    put(before, span.length - left, 0);
    put(after, left - 3, left - 3);
  }
  return [standardised(before), standardised(after)];
}

/** The offset from the span's start, and the derivative. */
export function motionAt(span: Bezier, t: number): [x: number, y: number, dx: number, dy: number] {
  const levels = homogeneous(span);
  for (let left = span.length - 3; left > 3; left -= 3) {
    for (let at = 0; at < left; at++) levels[at] += t * (levels[at + 3] - levels[at]);
  }
  const [dx, dy, dw] = [levels[3] - levels[0], levels[4] - levels[1], levels[5] - levels[2]];
  const weight = levels[2] + t * dw;
  const [x, y] = [(levels[0] + t * dx) / weight, (levels[1] + t * dy) / weight];
  const rate = (span.length / 3 - 1) / weight;
  return [x, y, rate * (dx - x * dw), rate * (dy - y * dw)];
}

export function pointOn(span: Bezier, t: number): Point {
  const [x, y] = motionAt(span, t);
  return [span[0] + x, span[1] + y];
}

export function rectangleOf(span: Bezier): Rectangle {
  const box: Rectangle = [span[0], span[1], span[0], span[1]];
  for (let at = 3; at < span.length; at += 3) include(box, span[at], span[at + 1]);
  return box;
}

export const emptyRectangle = (): Rectangle => [Infinity, Infinity, -Infinity, -Infinity];

export function include(box: Rectangle, x: number, y: number): void {
  box[0] = Math.min(box[0], x);
  box[1] = Math.min(box[1], y);
  box[2] = Math.max(box[2], x);
  box[3] = Math.max(box[3], y);
}

/** Where on the segment from a to b the point (x, y) is nearest, from 0 to 1. */
export function shareAlong(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function segmentDistance(x: number, y: number, ax: number, ay: number, bx: number, by: number): number {
  const share = shareAlong(x, y, ax, ay, bx, by);
  return Math.sqrt((x - ax - share * (bx - ax)) ** 2 + (y - ay - share * (by - ay)) ** 2);
}

/** The span is no further than this from its chord. */
export function sagOf(span: Bezier): number {
  const last = span.length - 3;
  let sag = 0;
  for (let at = 3; at < last; at += 3) {
    sag = Math.max(sag, segmentDistance(span[at], span[at + 1], span[0], span[1], span[last], span[last + 1]));
  }
  return sag;
}

const SAMPLES = 8;
const HALVINGS = 50;

/** The parameter of the nearest point, on a span that turns little. */
export function nearestOn(span: Bezier, [x, y]: Point): number {
  if (span.length === 6) return shareAlong(x, y, span[0], span[1], span[3], span[4]);
  const gaps = Array.from({ length: SAMPLES + 1 }, (_, at) => distance(pointOn(span, at / SAMPLES), [x, y]));
  const best = gaps.indexOf(Math.min(...gaps));
  let [low, high] = [Math.max(0, best - 1) / SAMPLES, Math.min(SAMPLES, best + 1) / SAMPLES];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    const [px, py, dx, dy] = motionAt(span, middle);
    if ((px - (x - span[0])) * dx + (py - (y - span[1])) * dy > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** Gauss–Legendre's five points and weights, on 0 to 1. */
const GAUSS = [
  [0.046910077030668, 0.11846344252809454],
  [0.23076534494715845, 0.23931433524968324],
  [0.5, 0.28444444444444444],
  [0.7692346550528415, 0.23931433524968324],
  [0.953089922969332, 0.11846344252809454],
];

function integral(span: Bezier, of: (motion: number[]) => number): number {
  let sum = 0;
  for (const [t, weight] of GAUSS) sum += weight * (of(motionAt(span, t / 2)) + of(motionAt(span, (1 + t) / 2)));
  return sum / 2;
}

/** The area that a ray from `origin` sweeps along the span, anticlockwise. */
export function sweptArea(span: Bezier, [x, y]: Point): number {
  const [endX, endY] = endOf(span);
  const chord = (span[0] - x) * (endY - span[1]) - (span[1] - y) * (endX - span[0]);
  return (chord + (span.length > 6 ? integral(span, ([px, py, dx, dy]) => px * dy - py * dx) : 0)) / 2;
}

export function lengthOf(span: Bezier): number {
  if (span.length === 6) return distance(startOf(span), endOf(span));
  return integral(span, ([, , dx, dy]) => Math.hypot(dx, dy));
}

/** The sum of the control polygon's angles, which bounds how far the span turns. */
export function turnOf(span: Bezier): number {
  let [turn, x, y] = [0, 0, 0];
  for (let at = 3; at < span.length; at += 3) {
    const [dx, dy] = [span[at] - span[at - 3], span[at + 1] - span[at - 2]];
    if (dx === 0 && dy === 0) continue;
    if (x !== 0 || y !== 0) turn += Math.abs(Math.atan2(x * dy - y * dx, x * dx + y * dy));
    [x, y] = [dx, dy];
  }
  return turn;
}

/** Halves the span, at most `depth` times over, until each part passes. */
export function dividedUntil(span: Bezier, passes: (part: Bezier) => boolean, depth: number): Bezier[] {
  if (depth === 0 || span.length === 6 || passes(span)) return [span];
  return split(span, 0.5).flatMap((half) => dividedUntil(half, passes, depth - 1));
}

/** How often the span crosses the ray from a point to the left: downwards less upwards. */
export function crossingsLeftOf(span: Bezier, [x, y]: Point): number {
  const isClear = (part: Bezier) => {
    const [x0, y0, x1, y1] = rectangleOf(part);
    return x < x0 || x > x1 || y < y0 || y > y1;
  };
  let count = 0;
  for (const part of dividedUntil(span, isClear, 30)) {
    const [[ax, ay], [bx, by]] = [startOf(part), endOf(part)];
    if (ay > y === by > y) continue;
    const side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
    if (ay > y ? side > 0 : side < 0) count += ay > y ? 1 : -1;
  }
  return count;
}
