/** The Earth as a sphere: z through the north pole, and x through longitude 0. */
import type { Vector } from "../../host/base/vectors.js";

/** In metres. */
export const EARTH_RADIUS = 6_371_000;
const RADIAN = 180 / Math.PI;

export function unitVectorAt(longitude: number, latitude: number): Vector {
  const ring = Math.abs(latitude) === 90 ? 0 : Math.cos(latitude / RADIAN);
  return [ring * Math.cos(longitude / RADIAN), ring * Math.sin(longitude / RADIAN), Math.sin(latitude / RADIAN)];
}

/** Longitude, from -180 to 180, and latitude of each x, y, z, in degrees. */
export function lonLatOf(xyz: ArrayLike<number>): Float64Array {
  const degrees = new Float64Array((2 * xyz.length) / 3);
  for (let point = 0; 3 * point < xyz.length; point++) {
    const [x, y, z] = [xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]];
    degrees[2 * point] = RADIAN * Math.atan2(y, x);
    degrees[2 * point + 1] = RADIAN * Math.atan2(z, Math.hypot(x, y));
  }
  return degrees;
}

/** To the seven digits that any mesh file keeps. */
export function isOnEarth(xyz: Float64Array): boolean {
  for (let at = 0; at < xyz.length; at += 3) {
    if (!(Math.abs(Math.hypot(xyz[at], xyz[at + 1], xyz[at + 2]) / EARTH_RADIUS - 1) < 1e-6)) return false;
  }
  return true;
}
