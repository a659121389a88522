/** Lengths and angles among points of `xy`, which holds x and y of each. */

export const DEGREE = Math.PI / 180;
export const RIGHT_ANGLE = Math.PI / 2;

export function distance(xy: Float64Array, a: number, b: number): number {
  return Math.sqrt((xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2);
}

/** Seen from `at`, the anticlockwise turn from one point to another: above 0, and a full turn if they are the same. */
export function angleAt(xy: Float64Array, at: number, from: number, to: number): number {
  const ux = xy[2 * from] - xy[2 * at];
  const uy = xy[2 * from + 1] - xy[2 * at + 1];
  const vx = xy[2 * to] - xy[2 * at];
  const vy = xy[2 * to + 1] - xy[2 * at + 1];
  const angle = Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
  return angle > 0 ? angle : angle + 2 * Math.PI;
}

/** The point from a to b that is nearest to (x, y), from 0 to 1. */
export function shareAlong(xy: Float64Array, a: number, b: number, x: number, y: number): number {
  const dx = xy[2 * b] - xy[2 * a];
  const dy = xy[2 * b + 1] - xy[2 * a + 1];
  const along = (x - xy[2 * a]) * dx + (y - xy[2 * a + 1]) * dy;
  return along <= 0 ? 0 : Math.min(1, along / (dx * dx + dy * dy));
}

export function distanceToSegment(xy: Float64Array, a: number, b: number, x: number, y: number): number {
  const share = shareAlong(xy, a, b, x, y);
  const dx = xy[2 * a] - x + share * (xy[2 * b] - xy[2 * a]);
  const dy = xy[2 * a + 1] - y + share * (xy[2 * b + 1] - xy[2 * a + 1]);
  return Math.sqrt(dx * dx + dy * dy);
}

/** The sum of the departures of a quad's angles from right angles, and the largest of them. */
export function skewOf(xy: Float64Array, a: number, b: number, c: number, d: number): { sum: number; most: number } {
  const atA = Math.abs(angleAt(xy, a, b, d) - RIGHT_ANGLE);
  const atB = Math.abs(angleAt(xy, b, c, a) - RIGHT_ANGLE);
  const atC = Math.abs(angleAt(xy, c, d, b) - RIGHT_ANGLE);
  const atD = Math.abs(angleAt(xy, d, a, c) - RIGHT_ANGLE);
  return { sum: atA + atB + atC + atD, most: Math.max(atA, atB, atC, atD) };
}
