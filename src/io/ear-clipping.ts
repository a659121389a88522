/** Ear clipping is quadratic, or worse on a tangled outline. This many tests of a corner take about a second. */
const MAX_TESTS = 200_000_000;

type Emit = (a: number, b: number, c: number) => void;

/**
 * Splits a roughly planar polygon into triangles that turn the same way (Meisters' ears). It may be concave, and may
 * reach a hole along an edge that it walks twice. Every edge is kept, even where the outline crosses itself, so a
 * closed surface stays closed. Gives false if the work would be unbounded in practice.
 */
export function clipEars(points: Float64Array, polygon: Uint32Array, emit: Emit): boolean {
  const corners = polygon.filter((corner, at) => !coincide(points, corner, polygon[(at + 1) % polygon.length]));
  const count = corners.length;
  if (count < 3) return true;
  const { u, v } = flatten(points, corners);
  const before = Array.from(corners, (_, at) => (at + count - 1) % count);
  const after = Array.from(corners, (_, at) => (at + 1) % count);

  const turn = (a: number, b: number, c: number) => (u[b] - u[a]) * (v[c] - v[a]) - (v[b] - v[a]) * (u[c] - u[a]);
  const turnAt = (corner: number) => turn(before[corner], corner, after[corner]);
  const same = (a: number, b: number) => u[a] === u[b] && v[a] === v[b];
  /** If any corner lies in a would-be ear, then one that is not convex does. */
  const blockers = new Set([...corners.keys()].filter((corner) => turnAt(corner) <= 0));
  let tests = 0;

  function isEar(b: number): boolean {
    const a = before[b];
    const c = after[b];
    if (!(turnAt(b) > 0)) return false;
    for (const p of blockers) {
      tests++;
      const inside = turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
      if (inside && !same(p, a) && !same(p, b) && !same(p, c)) return false;
    }
    return true;
  }

  /** The first ear from `start` on; failing that, the corner whose triangle is smallest and does the least harm. */
  function nextToClip(start: number): number {
    let smallest = start;
    let corner = start;
    do {
      if (isEar(corner)) return corner;
      if (Math.abs(turnAt(corner)) < Math.abs(turnAt(smallest))) smallest = corner;
      corner = after[corner];
    } while (corner !== start && ++tests <= MAX_TESTS);
    return smallest;
  }

  let start = 1;
  for (let left = count; left > 3; left--) {
    const b = nextToClip(start);
    if (tests > MAX_TESTS) return false;
    const a = before[b];
    const c = after[b];
    emit(corners[a], corners[b], corners[c]);
    after[a] = c;
    before[c] = a;
    blockers.delete(b);
    if (turnAt(a) > 0) blockers.delete(a);
    if (turnAt(c) > 0) blockers.delete(c);
    // Skipping a corner gives well-spread triangles, where going on from `c` would give a fan of slivers.
    start = after[c];
  }
  emit(corners[before[start]], corners[start], corners[after[start]]);
  return true;
}

/** Drops the axis nearest to the polygon's normal, and orders the other two so that the polygon runs anticlockwise. */
function flatten(points: Float64Array, corners: Uint32Array): { u: number[]; v: number[] } {
  // Offsets from the first corner keep their digits far from the origin.
  const offsets = [0, 1, 2].map((axis) =>
    Array.from(corners, (corner) => points[3 * corner + axis] - points[3 * corners[0] + axis]),
  );
  let best = { u: offsets[0], v: offsets[1] };
  let bestArea = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = offsets[axis];
    const v = offsets[(axis + 1) % 3];
    let area = 0;
    for (let at = 1; at + 1 < corners.length; at++) area += u[at] * v[at + 1] - v[at] * u[at + 1];
    if (Math.abs(area) > bestArea) {
      bestArea = Math.abs(area);
      best = area > 0 ? { u, v } : { u: v, v: u };
    }
  }
  return best;
}

function coincide(points: Float64Array, a: number, b: number): boolean {
  return (
    points[3 * a] === points[3 * b] &&
    points[3 * a + 1] === points[3 * b + 1] &&
    points[3 * a + 2] === points[3 * b + 2]
  );
}
