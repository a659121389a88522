/** The sides of a drawing, which selectors take whole: each a line, an arc, or some other smooth run of spans. */
import { DEGREE } from "../../../host/base/plane.js";
import { type Bezier, distance, endOf, lengthOf, pointOn, spanOf, startOf } from "../../geometry/planar/bezier.js";
import { type Point, spanCount, turnThrough } from "../../geometry/planar/curve.js";
import type { Outline, Strand } from "../../geometry/planar/outline.js";

export interface Side {
  readonly strand: Strand;
  readonly spans: readonly Bezier[];
  /** Along it, from end to end. */
  readonly points: readonly Point[];
  /** Infinite for a line, and NaN for what is neither line nor arc. A fine polygon on a circle is an arc. */
  readonly radius: number;
}

const USUAL_CORNER = 30;
/** Radii within this share of each other are one. */
const ROUND = 0.02;
/** Straight spans that are this many times as long as each other are not parts of one curve. */
const UNEVEN = 3;
const COLLINEAR = 1e-4;
const SAMPLES = 8;

/** In the order of the strands, and along each. */
export function sidesOf({ strands }: Outline, featureAngle = USUAL_CORNER): Side[] {
  return strands.flatMap((strand) => {
    const runs: Bezier[][] = [];
    for (let at = 0; at < spanCount(strand.curve); at++) {
      const span = spanOf(strand.curve, at);
      const run = runs.at(-1);
      if (run && continues(run[run.length - 1], span, featureAngle * DEGREE)) run.push(span);
      else runs.push([span]);
    }
    return runs.map((spans) => {
      const points = [startOf(spans[0]), ...spans.flatMap((span) => samplesOf(span).slice(1))];
      return { strand, spans, points, radius: radiusThrough(points) };
    });
  });
}

const isLine = (span: Bezier) => span.length === 6;
const isConic = (span: Bezier) => span.length === 9 && span[5] !== 1;

function samplesOf(span: Bezier): Point[] {
  const inner = isLine(span) ? [] : Array.from({ length: SAMPLES - 1 }, (_, at) => pointOn(span, (at + 1) / SAMPLES));
  return [startOf(span), ...inner, endOf(span)];
}

function continues(before: Bezier, after: Bezier, corner: number): boolean {
  if (isLine(before) !== isLine(after)) return false;
  const turn = Math.abs(turnThrough(pointOn(before, 0.999), startOf(after), pointOn(after, 0.001)));
  if (turn > corner) return false;
  if (isLine(before))
    return turn < COLLINEAR || Math.abs(Math.log(lengthOf(before) / lengthOf(after))) < Math.log(UNEVEN);
  // Any short span of a spline is nearly round, so only a conic counts as an arc here.
  const [one, other] = [before, after].map((span) => (isConic(span) && radiusThrough(samplesOf(span))) || 0);
  return Math.abs(one - other) <= ROUND * other;
}

function radiusThrough(points: readonly Point[]): number {
  const [[x, y], end] = [points[0], points[points.length - 1]];
  const chord = distance(points[0], end);
  const off = ([px, py]: Point) => Math.abs((px - x) * (end[1] - y) - (py - y) * (end[0] - x));
  if (chord > 0 && points.every((point) => off(point) <= COLLINEAR * chord * chord)) return Infinity;
  if (points.length < 5) return Number.NaN;
  const [[ax, ay], [bx, by]] = [1, 2].map((third) => {
    const [px, py] = points[Math.floor((third * points.length) / 3)];
    return [px - x, py - y];
  });
  const [aa, bb, area] = [ax * ax + ay * ay, bx * bx + by * by, 2 * (ax * by - ay * bx)];
  const centre: Point = [x + (aa * by - bb * ay) / area, y + (bb * ax - aa * bx) / area];
  const radius = distance(centre, points[0]);
  const slack = (ROUND / 4) * Math.min(radius, distance(points[0], points[points.length >> 1]));
  return points.every((point) => Math.abs(distance(centre, point) - radius) < slack) ? radius : Number.NaN;
}
