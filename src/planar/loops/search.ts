/** Finds the cheapest line that splits a loop. The methods set the price; this adds what all of them should avoid. */
import { DEGREE, distanceToSegment } from "../../../host/base/plane.js";
import type { Line, Shape } from "./loop.js";
import type { Splitter } from "./splitter.js";

/** A line at a smaller angle to the loop is not considered. */
const LEAST_ANGLE = DEGREE;
/** Prices are of the order of 1. These are added for edges that miss their size by a factor of e, and for a graze. */
const MISFIT_PRICE = 0.3;
const GRAZE_PRICE = 1;
/** A line grazes a node that is nearer than this, in lengths of the node's shorter edge; and touches it at the second. */
const GRAZE = 0.7;
const TOUCH = 1e-6;
/** For a quad with a flat angle, and for a part that is no shorter than the whole. */
const FLAT_PRICE = 0.5;
const FLAT = 150 * DEGREE;
const SETBACK_PRICE = 0.2;
/** From this many nodes on, each part should have the given share of them, which keeps the work near n log n. */
const LONG_LOOP = 256;
const LEAST_SHARE = 1 / 8;
const LOPSIDED_PRICE = 0.5;
/** So many of the cheapest lines are checked for room. */
const MOST_TRIES = 48;
const CONVEX_TRIES = 6;
/** The horizon of a node is sampled in this many directions, in loops with at least so many nodes. */
const RAYS = 512;
const WORTH_RAYS = 48;

export type Price = (line: Line, shape: Shape, splitter: Splitter) => number;

/** The cheapest of the lines that start at one of `starts` and lie within the loop. */
export function bestLine(
  shape: Shape,
  starts: readonly number[],
  priceOf: Price,
  splitter: Splitter,
): Line | undefined {
  const offers: { line: Line; price: number }[] = [];
  const isWhole = starts.length === shape.count;
  const most = shape.inward > LEAST_ANGLE ? MOST_TRIES : CONVEX_TRIES;
  for (const from of starts) {
    for (const line of linesFrom(shape, from, isWhole ? from + 2 : 0)) {
      const bound = offers.length === most ? offers[most - 1].price : Infinity;
      let price = priceOf(line, shape, splitter);
      if (price < bound) price += surcharge(line, shape, splitter);
      if (price >= bound) continue;
      let at = Math.min(offers.length, most - 1);
      for (; at > 0 && offers[at - 1].price > price; at--) offers[at] = offers[at - 1];
      offers[at] = { line, price };
    }
  }
  let [best, least]: [Line | undefined, number] = [undefined, Infinity];
  for (const { line, price } of offers) {
    if (price >= least) break;
    const room = clearance(shape, shape.loop.nodes[line.from], shape.loop.nodes[line.to], splitter);
    const whole = room > TOUCH ? price + GRAZE_PRICE * Math.max(0, 1 - room / GRAZE) : Infinity;
    if (whole < least) [best, least] = [line, whole];
  }
  return best;
}

/** All places of a short loop; of a long one, the one with the widest angle in each of `most` stretches. */
export function spreadStarts({ count, angles }: Shape, most: number): number[] {
  const stretches = Math.min(count, most);
  return Array.from({ length: stretches }, (_, stretch) => {
    const [from, to] = [Math.floor((stretch * count) / stretches), Math.floor(((stretch + 1) * count) / stretches)];
    let widest = from;
    for (let at = from + 1; at < to; at++) if (angles[at] > angles[widest] + LEAST_ANGLE) widest = at;
    return widest;
  });
}

/** The least distance of the loop's other nodes from a segment, each over its shorter edge; 0 if it crosses the loop. */
export function clearance(shape: Shape, a: number, b: number, splitter: Splitter): number {
  const { xy } = splitter;
  const { nodes } = shape.loop;
  let least = Infinity;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (node === a || node === b) continue;
    const gap = distanceToSegment(xy, a, b, xy[2 * node], xy[2 * node + 1]);
    least = Math.min(least, gap / Math.min(shape.lengths[at], shape.lengths[shape.before(at)]));
    const next = nodes[shape.after(at)];
    if (gap <= shape.lengths[at] && next !== a && next !== b && splitter.meet(a, b, node, next)) return 0;
  }
  return least;
}

/** The lines to places from `first` on that leave and arrive on the loop's inner side, less most that are hidden. */
function linesFrom(shape: Shape, from: number, first: number): Line[] {
  const { count, angles } = shape;
  const horizon = count >= WORTH_RAYS && shape.inward > LEAST_ANGLE ? horizonOf(shape, from) : undefined;
  const lines: Line[] = [];
  for (let to = first; to < count; to++) {
    const length = shape.distance(from, to);
    if (length === 0 || to === shape.after(from) || to === shape.before(from)) continue;
    const direction = horizon ? directions[to] : shape.direction(from, to);
    if (horizon && length > horizon[rayNear(direction, 0.5)]) continue;
    const atFrom = shape.angleFromEdge(from, direction);
    if (atFrom < LEAST_ANGLE || atFrom > angles[from] - LEAST_ANGLE) continue;
    const atTo = shape.angleFromEdge(to, direction + Math.PI);
    if (atTo >= LEAST_ANGLE && atTo <= angles[to] - LEAST_ANGLE) lines.push({ from, to, length, atFrom, atTo });
  }
  return lines;
}

const depths = new Float64Array(RAYS);
let directions = new Float64Array(0);

function rayNear(direction: number, rounding: number): number {
  return Math.floor((direction / (2 * Math.PI) + 1) * RAYS + rounding) % RAYS;
}

/** About how far a node sees along each ray. Fills `directions` too. */
function horizonOf(shape: Shape, from: number): Float64Array {
  if (directions.length < shape.count) directions = new Float64Array(2 * shape.count);
  for (let to = 0; to < shape.count; to++) directions[to] = shape.direction(from, to);
  depths.fill(Infinity);
  for (let at = 0; at < shape.count; at++) {
    const next = shape.after(at);
    const [one, other] = [shape.distance(from, at), shape.distance(from, next)];
    const first = rayNear(directions[at], 1);
    const swept = (rayNear(directions[next], 1) - first + RAYS) % RAYS;
    if (one === 0 || other === 0 || swept >= RAYS / 2) continue;
    const depth = Math.max(one, other) + shape.lengths[at];
    for (let ray = first; ray < first + swept; ray++) depths[ray % RAYS] = Math.min(depths[ray % RAYS], depth);
  }
  return depths;
}

function surcharge({ from, to, length }: Line, shape: Shape, splitter: Splitter): number {
  const { count, loop } = shape;
  const steps = shape.steps(from, to);
  const fewer = Math.min(steps, count - steps);
  const span = (2 * length) / (splitter.sizes.data[loop.nodes[from]] + splitter.sizes.data[loop.nodes[to]]);
  const edges = splitter.edgesFor(span, splitter.corners === 4 ? steps : undefined);
  let price = (MISFIT_PRICE * Math.abs(edges - span)) / Math.max(edges, span);
  if (edges >= fewer) price += SETBACK_PRICE;
  if (count >= LONG_LOOP) price += LOPSIDED_PRICE * Math.max(0, 1 - fewer / (LEAST_SHARE * count));
  if (splitter.corners === 4 && fewer + edges === 4) {
    const next = shape.after(steps === fewer ? from : to);
    if (edges === 2 || Math.max(shape.angles[next], shape.angles[shape.after(next)]) > FLAT) price += FLAT_PRICE;
  }
  return price;
}
