/** Joins the samples around a face of the octree in pairs that do not cross (Ashida and Badler, section 2.3). */

/** A sample on the rim of the unit square, and the unit direction in which the surface runs into the square. */
export interface RimSample {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** Lines that both run this nearly along the chord between their samples are one line, and meet at its middle. */
const ALONG_CHORD = Math.cos(Math.PI / 9);

/** `samples` go round the rim, and their number is even. Gives pairs of their indices. */
export function pairSamples(samples: readonly RimSample[]): [number, number][] {
  const left = samples.map((_, index) => index);
  const pairs: [number, number][] = [];
  while (left.length > 2) {
    const ring = left.map((index) => samples[index]);
    const first = mutualPair(ring) ?? mostSeparatePair(ring);
    const second = (first + 1) % left.length;
    pairs.push([left[first], left[second]]);
    left.splice(Math.max(first, second), 1);
    left.splice(Math.min(first, second), 1);
  }
  return [...pairs, [left[0], left[1]]];
}

/** The first of two neighbours whose lines meet each other before they meet their other neighbours'. */
function mutualPair(ring: readonly RimSample[]): number | undefined {
  const at = (index: number) => ring[(index + ring.length) % ring.length];
  const prefers = (index: number, step: number) =>
    runUntil(at(index), at(index + step)) < runUntil(at(index), at(index - step));
  const first = ring.findIndex((_, index) => prefers(index, 1) && prefers(index + 1, -1));
  return first < 0 ? undefined : first;
}

/** How far the line of `a` runs until it meets that of `b`. Endless if they do not meet in the square. */
function runUntil(a: RimSample, b: RimSample): number {
  const [x, y] = [b.x - a.x, b.y - a.y];
  const chord = Math.hypot(x, y);
  if (Math.min(a.dx * x + a.dy * y, -b.dx * x - b.dy * y) > ALONG_CHORD * chord) return chord / 2;
  const determinant = a.dx * b.dy - a.dy * b.dx;
  const [run, otherRun] = [(x * b.dy - y * b.dx) / determinant, (x * a.dy - y * a.dx) / determinant];
  const isWithin = Math.max(Math.abs(a.x + run * a.dx - 0.5), Math.abs(a.y + run * a.dy - 0.5)) <= 0.5;
  return run >= 0 && otherRun >= 0 && isWithin ? run : Infinity;
}

/** The first of the two neighbours that are furthest from the samples on either side of them. */
function mostSeparatePair(ring: readonly RimSample[]): number {
  const gaps = ring.map((sample, index) => {
    const next = ring[(index + 1) % ring.length];
    return Math.hypot(next.x - sample.x, next.y - sample.y);
  });
  const clearances = gaps.map((_, index) =>
    Math.min(gaps[(index + gaps.length - 1) % gaps.length], gaps[(index + 1) % gaps.length]),
  );
  return clearances.indexOf(Math.max(...clearances));
}
