/** Where two spans cross or touch, away from their ends. */
import * as bezier from "./bezier.js";
import { type Bezier, distance, endOf, startOf } from "./bezier.js";
import type { Point } from "./curve.js";

export interface Contact {
  readonly point: Point;
  readonly crosses: boolean;
}

/** Two flat parts that are within the tolerance. `low` to `high` tell the place of the first in its span. */
interface Nearness extends Contact {
  readonly gap: number;
  readonly low: number;
  readonly high: number;
}

/** Parts are taken for their chords when they sag less than this share of the tolerance. */
const FLAT = 1 / 8;
const MAX_DEPTH = 40;

/** One contact, if there is any. `shared` are the ends that the two have in common; no other end is on the other span. */
export function contactOf(
  one: Bezier,
  other: Bezier,
  shared: readonly Point[],
  tolerance: number,
): Contact | undefined {
  if (one.length === 6 && other.length === 6) {
    const point = shared.length === 0 ? chordCrossing(one, other) : undefined;
    return point && { point, crosses: true };
  }
  if (shared.length === 1 && partAt(shared[0], one, other)) return undefined;
  const [first, second] = bezier.sagOf(one) >= bezier.sagOf(other) ? [one, other] : [other, one];
  const clearance = ({ point }: Contact) => Math.min(...shared.map((end) => distance(end, point)), Number.MAX_VALUE);
  const near = nearParts(first, second, tolerance);
  const crossings = near.filter((each) => each.crosses && clearance(each) > tolerance);
  if (crossings.length > 0) {
    const { point } = crossings.reduce((best, each) => (clearance(each) > clearance(best) ? each : best));
    return { point: polished(first, second, point, tolerance), crosses: true };
  }
  // What is near all the way from a shared end is a cusp, and no second contact.
  const isShared = (end: Point) => shared.some((each) => distance(each, end) === 0);
  let [low, high] = [isShared(startOf(first)) ? 0 : -1, isShared(endOf(first)) ? 1 : 2];
  for (const each of near.sort((a, b) => a.low - b.low)) if (each.low <= low) low = Math.max(low, each.high);
  for (const each of near.sort((a, b) => b.high - a.high)) if (each.high >= high) high = Math.min(high, each.low);
  const touches = near.filter((each) => each.low > low && each.high < high && each.gap < tolerance / 2);
  const nearest = touches.sort((a, b) => a.gap - b.gap).at(0);
  const t = nearest
    ? nearestApproach(first, second, nearest)
    : (pastTwist(first, second, 0, low, tolerance) ?? pastTwist(first, second, 1, high, tolerance));
  if (t === undefined) return undefined;
  return { point: bezier.pointOn(second, bezier.nearestOn(second, bezier.pointOn(first, t))), crosses: false };
}

/** From the other span to a point of the one: positive on its left, and NaN beyond its ends. */
function offsetAt(one: Bezier, other: Bezier, t: number): number {
  const point = bezier.pointOn(one, t);
  const foot = bezier.nearestOn(other, point);
  if (foot < 1e-13 || foot > 1 - 1e-13) return Number.NaN;
  const [x, y, dx, dy] = bezier.motionAt(other, foot);
  return (dx * (point[1] - other[1] - y) - dy * (point[0] - other[0] - x)) / Math.hypot(dx, dy);
}

/** The parameter of the one span, by a ternary search. */
function nearestApproach(one: Bezier, other: Bezier, near: Nearness): number {
  const [guess, width] = [bezier.nearestOn(one, near.point), 2 * (near.high - near.low)];
  let [low, high] = [Math.max(0, guess - width), Math.min(1, guess + width)];
  const gapAt = (t: number) => {
    const point = bezier.pointOn(one, t);
    return distance(point, bezier.pointOn(other, bezier.nearestOn(other, point)));
  };
  for (let step = 0; step < 48; step++) {
    const third = (high - low) / 3;
    if (gapAt(low + third) < gapAt(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

/**
 * Rounding may make the two sides of a cusp cross, too flatly for chords to show. Gives a parameter of the one span
 * just past that, up to which the two are to be merged. They are near each other from `end` to `reach`.
 */
function pastTwist(one: Bezier, other: Bezier, end: number, reach: number, tolerance: number): number | undefined {
  if (reach < 0 || reach > 1 || reach === end) return undefined;
  const noise = Math.max(1e-9 * tolerance, 8 * Number.EPSILON * Math.max(Math.abs(one[0]), Math.abs(one[1])));
  let outer: { t: number; offset: number } | undefined;
  for (let share = 0.99; share > 1e-4; share /= 1.5) {
    const t = end + share * (reach - end);
    const offset = offsetAt(one, other, t);
    if (!(Math.abs(offset) > noise)) continue;
    if (outer && Math.sign(offset) !== Math.sign(outer.offset)) return Math.abs(outer.offset) < tolerance ? outer.t : t;
    outer = { t, offset };
  }
  return undefined;
}

/** Whether a line through their common end has one span on each side. */
function partAt(end: Point, one: Bezier, other: Bezier): boolean {
  const way = (span: Bezier) => {
    const far = distance(startOf(span), end) === 0 ? endOf(span) : startOf(span);
    return far.map((value, axis) => (value - end[axis]) / distance(far, end));
  };
  const [u, v] = [way(one), way(other)];
  const isAhead = (span: Bezier, sign: number) => {
    for (let at = 0; at < span.length; at += 3) {
      const [x, y] = [span[at] - end[0], span[at + 1] - end[1]];
      if (sign * (x * (u[0] - v[0]) + y * (u[1] - v[1])) < 0.01 * Math.hypot(x, y)) return false;
    }
    return true;
  };
  return isAhead(one, 1) && isAhead(other, -1);
}

function nearParts(one: Bezier, other: Bezier, tolerance: number): Nearness[] {
  const found: Nearness[] = [];
  const visit = (a: Bezier, b: Bezier, low: number, high: number, depth: number): void => {
    const [sagA, sagB] = [bezier.sagOf(a), bezier.sagOf(b)];
    const crossing = chordCrossing(a, b);
    const [gap, point] = crossing ? [0, crossing] : chordGap(a, b);
    if (gap > tolerance + sagA + sagB) return;
    if (Math.max(sagA, sagB) <= FLAT * tolerance || depth === MAX_DEPTH) {
      found.push({ point, crosses: crossing !== undefined, gap, low, high });
    } else if (sagA >= sagB) {
      const [before, after] = bezier.split(a, 0.5);
      visit(before, b, low, (low + high) / 2, depth + 1);
      visit(after, b, (low + high) / 2, high, depth + 1);
    } else for (const half of bezier.split(b, 0.5)) visit(a, half, low, high, depth + 1);
  };
  visit(one, other, 0, 1, 0);
  return found;
}

function chordCrossing(one: Bezier, other: Bezier): Point | undefined {
  const [a, b, c, d] = [startOf(one), endOf(one), startOf(other), endOf(other)];
  const side = (p: Point, q: Point, r: Point) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  const [before, after] = [side(c, d, a), side(c, d, b)];
  if (Math.sign(before) * Math.sign(after) >= 0) return undefined;
  if (Math.sign(side(a, b, c)) * Math.sign(side(a, b, d)) >= 0) return undefined;
  const share = before / (before - after);
  const along = (axis: number) => (c[axis] === d[axis] ? c[axis] : a[axis] + share * (b[axis] - a[axis]));
  return [along(0), along(1)];
}

/** Between chords that do not cross, and the end at which it is least. */
function chordGap(one: Bezier, other: Bezier): [number, Point] {
  const from = (end: Point, span: Bezier): [number, Point] => [
    bezier.segmentDistance(end[0], end[1], span[0], span[1], span[span.length - 3], span[span.length - 2]),
    end,
  ];
  const gaps = [from(startOf(one), other), from(endOf(one), other), from(startOf(other), one), from(endOf(other), one)];
  return gaps.reduce((best, each) => (each[0] < best[0] ? each : best));
}

/** Newton's steps from a crossing of chords to that of the spans. They may fail where the two are tangent. */
function polished(one: Bezier, other: Bezier, guess: Point, tolerance: number): Point {
  let [s, t] = [bezier.nearestOn(one, guess), bezier.nearestOn(other, guess)];
  for (let step = 0; step < 4; step++) {
    const [[ax, ay, ux, uy], [bx, by, vx, vy]] = [bezier.motionAt(one, s), bezier.motionAt(other, t)];
    const [dx, dy] = [other[0] - one[0] + bx - ax, other[1] - one[1] + by - ay];
    s += (dx * vy - dy * vx) / (ux * vy - uy * vx);
    t += (dx * uy - dy * ux) / (ux * vy - uy * vx);
  }
  const point = bezier.pointOn(other, t);
  const agrees = distance(point, bezier.pointOn(one, s)) < tolerance * FLAT && distance(point, guess) < 8 * tolerance;
  return agrees ? point : guess;
}
