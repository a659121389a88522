import { distance, standardised, startOf } from "./bezier.js";
import type { Curve, Point } from "./curve.js";
import { Pen } from "./pen.js";

const MAX_DEGREE = 25;

/** What is wrong with a NURBS curve, if anything. */
export function splineFault(degree: number, count: number, knots: readonly number[], weights: readonly number[]) {
  if (!Number.isInteger(degree) || degree < 1 || degree > MAX_DEGREE) return `its degree is not 1 to ${MAX_DEGREE}`;
  if (count <= degree) return `degree ${degree} needs more than ${count} control points`;
  if (knots.length !== count + degree + 1) return `it has ${knots.length} knots, but needs ${count + degree + 1}`;
  if (knots.some((knot, at) => !(knot >= (knots[at - 1] ?? knot))) || knots[degree] === knots[count]) {
    return "its knots do not rise";
  }
  if (weights.length > 0 && weights.length !== count) return `it has ${weights.length} weights for ${count} points`;
  return weights.every((weight) => weight > 0) ? undefined : "its weights are not all positive";
}

/** A NURBS curve without a `splineFault`, clamped or not. Each span's control points are values of its blossom. */
export function nurbs(
  degree: number,
  controls: readonly Point[],
  knots: readonly number[],
  weights: readonly number[],
) {
  let pen: Pen | undefined;
  for (let span = degree; span < controls.length; span++) {
    if (knots[span] === knots[span + 1]) continue;
    const [x0, y0] = controls[span];
    const blossom = (ends: number): number[] => {
      const levels = controls.slice(span - degree, span + 1).flatMap(([x, y], at) => {
        const weight = weights[span - degree + at] ?? 1;
        return [weight * (x - x0), weight * (y - y0), weight];
      });
      for (let level = 1; level <= degree; level++) {
        const knot = knots[level <= ends ? span + 1 : span];
        for (let at = degree; at >= level; at--) {
          const low = knots[span - degree + at];
          const share = (knot - low) / (knots[span + 1 + at - level] - low);
          for (let k = 3 * at; k < 3 * at + 3; k++) levels[k] = levels[k - 3] + share * (levels[k] - levels[k - 3]);
        }
      }
      const [x, y, weight] = levels.slice(-3);
      return [x0 + x / weight, y0 + y / weight, weight];
    };
    const bezier = standardised(Array.from({ length: degree + 1 }, (_, ends) => blossom(ends)).flat());
    pen ??= new Pen(startOf(bezier));
    pen.along(bezier);
  }
  return (pen as Pen).curve();
}

/** Evenly spaced, and repeated at the ends so that the curve starts and ends at a control point. */
export function clampedKnots(degree: number, count: number): number[] {
  return Array.from({ length: count + degree + 1 }, (_, at) => Math.max(0, Math.min(count, at) - degree));
}

interface Ends {
  readonly closed?: boolean;
  /** Directions. An end without one has no curvature. */
  readonly first?: Point;
  readonly last?: Point;
}

/** Each sweep over the slopes at least halves their error. */
const SWEEPS = 56;

/** The cubic spline through some points, with chord lengths for its parameter and continuous curvature. */
export function splineThrough(given: readonly Point[], { closed, first, last }: Ends = {}): Curve {
  const all = closed ? [...given, given[0]] : given;
  const points = all.filter((point, at) => at === 0 || distance(point, all[at - 1]) > 0);
  const count = points.length - 1;
  const lengths = points.slice(1).map((point, at) => distance(point, points[at]));
  const [dx, dy] = [0, 1].map((axis) => {
    const chords = lengths.map((length, at) => (points[at + 1][axis] - points[at][axis]) / length);
    const [start, end] = [first, last].map((way) => (way?.some(Boolean) ? way[axis] / Math.hypot(...way) : undefined));
    const slopes = new Float64Array(count + 1);
    const between = (before: number, after: number) =>
      (lengths[after] * (3 * chords[before] - slopes[before]) +
        lengths[before] * (3 * chords[after] - slopes[after + 1])) /
      (2 * (lengths[before] + lengths[after]));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      slopes[0] = start ?? (closed ? between(count - 1, 0) : (3 * chords[0] - slopes[1]) / 2);
      for (let at = 1; at < count; at++) slopes[at] = between(at - 1, at);
      slopes[count] = end ?? (closed ? slopes[0] : (3 * chords[count - 1] - slopes[count - 1]) / 2);
    }
    return slopes;
  });
  const pen = new Pen(points[0]);
  const handle = (at: number, reach: number) => [points[at][0] + reach * dx[at], points[at][1] + reach * dy[at], 1];
  for (const [at, length] of lengths.entries()) {
    pen.to(points[at + 1], [...handle(at, length / 3), ...handle(at + 1, -length / 3)]);
  }
  return pen.curve();
}
