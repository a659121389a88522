/** Maps that are drawn for the globe, as TopoJSON's are, let an edge step from 180° to −180°. */

/** An edge over more degrees of longitude takes the short way round. */
const JUMP = 355;

/** The rings of a polygon, with longitudes that run on past 180°; or nothing, if none jumps. The outer ring is the first. */
export function unwrappedRings(rings: readonly Float64Array[]): Float64Array[] | undefined {
  const jumps = rings.map((xy) => jumpsOf(xy, true));
  if (jumps.every((each) => each.length === 0)) return undefined;
  const made = rings.map((xy, at) => unwrappedRing(xy, jumps[at]));
  // Either of two rings round a pole may come first.
  const caps = made.filter(({ isCap }) => isCap).sort((one, other) => other.height - one.height);
  const outer = made[0].isCap ? caps[0] : made[0];
  const centre = middleOf(outer.xy);
  return [outer, ...made.filter((each) => each !== outer)].map(({ xy }) =>
    shifted(xy, turnsIn(centre - middleOf(xy)) - turnsIn(centre)),
  );
}

/** The same for a line. */
export function unwrappedLine(xy: Float64Array): Float64Array | undefined {
  const jumps = jumpsOf(xy, false);
  if (jumps.length === 0) return undefined;
  const line = runOn(xy, new Set(jumps));
  return shifted(line, -turnsIn(middleOf(line)));
}

/** The vertices that a jump ends at. */
function jumpsOf(xy: Float64Array, isRing: boolean): number[] {
  if (xy.some((value, at) => Math.abs(value) > (at % 2 === 0 ? 180 : 90) + 1e-6)) return [];
  const isRepeated = isRing && xy[0] === xy.at(-2) && xy[1] === xy.at(-1);
  const count = xy.length / 2 - Number(isRepeated);
  const x = (vertex: number) => xy[2 * ((vertex + count) % count)];
  const found: number[] = [];
  for (let to = isRing ? 0 : 1; to < count; to++) {
    if (Math.abs(x(to) - x(to - 1)) <= JUMP) continue;
    // The top or the bottom of a map lies between its two sides.
    const isBorder = isRing ? x(to - 2) === x(to - 1) && x(to) === x(to + 1) : Math.abs(x(to) - x(to - 1)) === 360;
    if (!isBorder) found.push(to);
  }
  return found;
}

function unwrappedRing(given: Float64Array, jumps: readonly number[]) {
  if (jumps.length === 0) return { xy: given, isCap: false, height: 0 };
  const open = given[0] === given.at(-2) && given[1] === given.at(-1) ? given.subarray(0, -2) : given;
  const count = open.length / 2;
  // A cap is cut open at the jump that is nearest to its pole.
  const start = jumps.reduce((one, other) =>
    Math.abs(open[2 * other + 1]) > Math.abs(open[2 * one + 1]) ? other : one,
  );
  const turned = new Float64Array(open.length + 2).map((_, at) => open[(2 * start + at) % open.length]);
  const xy = runOn(turned, new Set(jumps.map((jump) => (jump - start + count) % count || count)));
  const [first, last] = [xy[0], xy[xy.length - 2]];
  if (turnsIn(last - first) === 0) return { xy, isCap: false, height: 0 };
  const pole = xy[1] < 0 ? -90 : 90;
  return { xy: Float64Array.from([...xy, last, pole, first, pole]), isCap: true, height: Math.abs(pole - xy[1]) };
}

function runOn(xy: Float64Array, jumps: ReadonlySet<number>): Float64Array {
  const result = xy.slice();
  for (let vertex = 1, turns = 0; 2 * vertex < xy.length; vertex++) {
    if (jumps.has(vertex)) turns += Math.sign(xy[2 * vertex - 2] - xy[2 * vertex]);
    result[2 * vertex] += 360 * turns;
  }
  return result;
}

const turnsIn = (degrees: number): number => Math.round(degrees / 360);

const shifted = (xy: Float64Array, turns: number) =>
  xy.map((value, at) => (at % 2 === 0 ? value + 360 * turns : value));

function middleOf(xy: Float64Array): number {
  let [west, east] = [Infinity, -Infinity];
  for (let at = 0; at < xy.length; at += 2) [west, east] = [Math.min(west, xy[at]), Math.max(east, xy[at])];
  return (west + east) / 2;
}
