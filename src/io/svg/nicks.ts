/** Rounded relative coordinates drift, so a path misses its start by a digit or two, and closes with a tiny span. */
import { type Bezier, distance, endOf, lengthOf, pointOn, spanOf, startOf } from "../../geometry/planar/bezier.js";
import { type Curve, spanCount } from "../../geometry/planar/curve.js";
import { Pen } from "../../geometry/planar/pen.js";

/** A nick is shorter than the first share of the drawing, and than the second of each span beside it. */
const [OF_DRAWING, OF_NEIGHBOUR] = [3e-4, 0.05];
/** Between spans whose directions have a lower cosine, a tiny one is the end of a thin strip or a slit. */
const TURNING_BACK = -0.95;

/** A closed curve, in which the span before each nick runs on to the nick's end. */
export function withoutNicks(curve: Curve, drawingSize: number): Curve {
  const all = Array.from({ length: spanCount(curve) }, (_, at) => spanOf(curve, at));
  if (distance(startOf(all[0]), endOf(all[all.length - 1])) > 0) return curve;
  const limit = OF_DRAWING * drawingSize;
  const lengths = all.map((span) => lengthOf(span));
  const long = [...all.keys()].filter((at) => lengths[at] > limit);
  let hasNicks = false;
  const spans = long.flatMap((at, rank): Bezier[] => {
    const next = long[(rank + 1) % long.length];
    const tiny: number[] = [];
    for (let each = (at + 1) % all.length; each !== next; each = (each + 1) % all.length) tiny.push(each);
    const length = tiny.reduce((sum, each) => sum + lengths[each], 0);
    const isNick = length > 0 && length <= Math.min(limit, OF_NEIGHBOUR * lengths[at], OF_NEIGHBOUR * lengths[next]);
    if (!isNick || long.length < 2 || cosineBetween(all[at], all[next]) < TURNING_BACK) {
      return [at, ...tiny].map((each) => all[each]);
    }
    hasNicks = true;
    return [runningInto(all[at], all[next])];
  });
  if (!hasNicks) return curve;
  const pen = new Pen(startOf(spans[0]));
  for (const span of spans) pen.to(endOf(span), span.slice(3, -3));
  return pen.curve();
}

function cosineBetween(before: Bezier, after: Bezier): number {
  const [a, b, c, d] = [pointOn(before, 0.9), endOf(before), startOf(after), pointOn(after, 0.1)];
  return ((b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1])) / (distance(a, b) * distance(c, d));
}

/** A cubic's handle goes with its end. */
function runningInto(span: Bezier, next: Bezier): Bezier {
  const first = span.length - (span.length > 9 ? 6 : 3);
  return span.map((value, at) =>
    at < first || at % 3 === 2 ? value : next[at % 3] + (value - span[span.length - 3 + (at % 3)]),
  );
}
