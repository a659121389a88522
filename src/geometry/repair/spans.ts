/** Triangles over loops that lie in no plane. */
import { cross, minus, norm, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { distance } from "./segments.js";

/** The search for the least area is cubic, so longer loops first lose their smallest corners. */
const MOST_CORNERS = 100;
/** The weight of squared edge lengths beside area. It only chooses between spans of about the same area. */
const SHAPE_WEIGHT = 1e-3;

function areaOf(a: Vector, b: Vector, c: Vector): number {
  return norm(cross(minus(b, a), minus(c, a))) / 2;
}

export function spanArea(points: Float64Array, triangles: readonly number[]): number {
  const corner = (at: number) => vectorAt(points, triangles[at]);
  let area = 0;
  for (let at = 0; at < triangles.length; at += 3) area += areaOf(corner(at), corner(at + 1), corner(at + 2));
  return area;
}

/** The triangles of least area, by dynamic programming (Barequet and Sharir, Filling gaps, 1995). */
export function leastSpan(points: Float64Array, whole: readonly number[]): number[] {
  const triangles: number[] = [];
  let loop = whole;
  while (loop.length > MOST_CORNERS) loop = clipSmallCorners(points, loop, triangles);
  const count = loop.length;
  const corners = loop.map((vertex) => vectorAt(points, vertex));
  const costs = new Float64Array(count * count);
  const apexes = new Uint32Array(count * count);
  for (let width = 2; width < count; width++) {
    for (let first = 0, last = width; last < count; first++, last++) {
      let least = Infinity;
      for (let apex = first + 1; apex < last; apex++) {
        const parts = costs[first * count + apex] + costs[apex * count + last];
        if (parts >= least) continue;
        const cost = parts + areaOf(corners[first], corners[apex], corners[last]);
        if (cost >= least) continue;
        least = cost;
        apexes[first * count + last] = apex;
      }
      costs[first * count + last] = least + SHAPE_WEIGHT * distance(corners[first], corners[last]) ** 2;
    }
  }
  const chords = [[0, count - 1]];
  for (const [first, last] of chords) {
    if (last - first < 2) continue;
    const apex = apexes[first * count + last];
    triangles.push(loop[first], loop[apex], loop[last]);
    chords.push([first, apex], [apex, last]);
  }
  return triangles;
}

/** Cuts off up to half of the corners, smallest first and no two side by side, and gives the loop that is left. */
function clipSmallCorners(points: Float64Array, loop: readonly number[], triangles: number[]): number[] {
  const count = loop.length;
  const ear = (at: number) => [loop[(at + count - 1) % count], loop[at], loop[(at + 1) % count]];
  const areas = loop.map((_, at) => spanArea(points, ear(at)));
  const clipped = new Uint8Array(count);
  const smallest = [...loop.keys()].sort((a, b) => areas[a] - areas[b]).slice(0, count / 2);
  for (const at of smallest) {
    if (clipped[(at + count - 1) % count] || clipped[(at + 1) % count]) continue;
    clipped[at] = 1;
    triangles.push(...ear(at));
  }
  return loop.filter((_, at) => !clipped[at]);
}

/** A band between two loops that run opposite ways. Each step takes the shorter rung. */
export function bandBetween(points: Float64Array, one: readonly number[], other: readonly number[]): number[] {
  const rung = (a: number, b: number) => distance(vectorAt(points, a), vectorAt(points, b));
  const start = other.reduce((best, vertex, at) => (rung(one[0], vertex) < rung(one[0], other[best]) ? at : best), 0);
  const forward = (steps: number) => one[steps % one.length];
  const backward = (steps: number) => other[(start + 2 * other.length - steps) % other.length];
  const triangles: number[] = [];
  for (let i = 0, j = 0; i < one.length || j < other.length; ) {
    const [a, b] = [forward(i), backward(j)];
    const isShorter = rung(forward(i + 1), b) <= rung(a, backward(j + 1));
    const apex = j === other.length || (i < one.length && isShorter) ? forward(++i) : backward(++j);
    if (a !== b && apex !== a && apex !== b) triangles.push(a, apex, b);
  }
  return triangles;
}
