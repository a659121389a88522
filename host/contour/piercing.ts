/** Heights within this, in a local frame, are rounding: such a point lies in the plane. */
const FLAT = 1e-10;

const heights = new Float64Array(3);

/** Whether a side of either triangle passes through the other. Each is three indices into `points`, from an offset. */
export function trianglesCross(points: Float64Array, triangles: Uint32Array, one: number, other: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const a = points[3 * triangles[one] + axis];
    const b = points[3 * triangles[one + 1] + axis];
    const c = points[3 * triangles[one + 2] + axis];
    const p = points[3 * triangles[other] + axis];
    const q = points[3 * triangles[other + 1] + axis];
    const r = points[3 * triangles[other + 2] + axis];
    if (Math.max(a, b, c) <= Math.min(p, q, r) || Math.max(p, q, r) <= Math.min(a, b, c)) return false;
  }
  return isPierced(points, triangles, one, other) || isPierced(points, triangles, other, one);
}

function isPierced(points: Float64Array, triangles: Uint32Array, target: number, spear: number): boolean {
  const [a, b, c] = [triangles[target], triangles[target + 1], triangles[target + 2]];
  const scale = Math.abs(points[3 * a] - points[3 * b]) + Math.abs(points[3 * a + 1] - points[3 * b + 1]);
  const least = FLAT * (scale + Math.abs(points[3 * a + 2] - points[3 * b + 2])) ** 2;
  for (let k = 0; k < 3; k++) heights[k] = volume(points, a, b, c, triangles[spear + k]);
  for (let k = 0; k < 3; k++) {
    const next = (k + 1) % 3;
    if (Math.min(heights[k], heights[next]) >= -least || Math.max(heights[k], heights[next]) <= least) continue;
    const [p, q] = [triangles[spear + k], triangles[spear + next]];
    const side = Math.sign(volume(points, p, q, a, b));
    if (side * volume(points, p, q, b, c) > 0 && side * volume(points, p, q, c, a) > 0) return true;
  }
  return false;
}

/** Six times the signed volume of a tet. */
function volume(points: Float64Array, a: number, b: number, c: number, d: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const i = (axis + 1) % 3;
    const j = (axis + 2) % 3;
    const forward = (points[3 * b + i] - points[3 * a + i]) * (points[3 * c + j] - points[3 * a + j]);
    const backward = (points[3 * b + j] - points[3 * a + j]) * (points[3 * c + i] - points[3 * a + i]);
    sum += (forward - backward) * (points[3 * d + axis] - points[3 * a + axis]);
  }
  return sum;
}
