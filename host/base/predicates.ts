/** Exact signs in the plane. Plain arithmetic answers wherever its error bound (Shewchuk, 1997) allows. */
import { incircle, orient2d } from "robust-predicates";

const TURN_ERROR = 3.4e-16;
const CIRCLE_ERROR = 1.2e-15;

/** About twice the area of a triangle: positive if it is anticlockwise, and zero only if it is flat. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const left = (ax - cx) * (by - cy);
  const right = (ay - cy) * (bx - cx);
  const plain = left - right;
  // The library counts y downwards.
  return Math.abs(plain) > TURN_ERROR * Math.abs(left + right) ? plain : 0 - orient2d(ax, ay, bx, by, cx, cy);
}

/** Whether point d of `xy` is strictly inside the circle through the anticlockwise points a, b and c. */
export function isInCircle(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const x = xy[2 * d];
  const y = xy[2 * d + 1];
  const ax = xy[2 * a] - x;
  const ay = xy[2 * a + 1] - y;
  const bx = xy[2 * b] - x;
  const by = xy[2 * b + 1] - y;
  const cx = xy[2 * c] - x;
  const cy = xy[2 * c + 1] - y;
  const aa = ax * ax + ay * ay;
  const bb = bx * bx + by * by;
  const cc = cx * cx + cy * cy;
  const plain = aa * (bx * cy - cx * by) + bb * (cx * ay - ax * cy) + cc * (ax * by - bx * ay);
  // The sum of products bounds the sum of the terms' sizes.
  if (Math.abs(plain) > CIRCLE_ERROR * (aa * bb + bb * cc + cc * aa)) return plain > 0;
  return incircle(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1], x, y) > 0;
}
