import { PointHash } from "../../host/trees/point-hash.js";

/** Points nearer than this share of the extent, on every axis, are one point. */
const RELATIVE_TOLERANCE = 1e-9;
/** Far from the origin, rounding alone passes that share, so this many units in the last place are allowed too… */
const ROUNDING_UNITS = 4;
/** …but never more than this share of the extent. */
const MAX_RELATIVE_TOLERANCE = 1e-6;

/**
 * For each point, the index of an earlier point at the same place, or else its own index.
 * Only points marked in `used` are welded, or count towards the extent.
 */
export function weld(points: Float64Array, used: Uint8Array): Uint32Array {
  const { low, tolerance } = measure(points, used);
  const distinct = new PointHash(tolerance, used.length, low);
  const welded = new Uint32Array(used.length);
  for (let point = 0; point < used.length; point++) welded[point] = used[point] ? distinct.file(points, point) : point;
  return welded;
}

function measure(points: Float64Array, used: Uint8Array): { low: Float64Array; tolerance: number } {
  const low = new Float64Array(3).fill(Infinity);
  const high = new Float64Array(3).fill(-Infinity);
  for (let point = 0; point < used.length; point++) {
    if (!used[point]) continue;
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], points[3 * point + axis]);
      high[axis] = Math.max(high[axis], points[3 * point + axis]);
    }
  }
  const extent = Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  const rounding = ROUNDING_UNITS * Number.EPSILON * Math.max(...low.map(Math.abs), ...high.map(Math.abs));
  const tolerance = Math.min(Math.max(RELATIVE_TOLERANCE * extent, rounding), MAX_RELATIVE_TOLERANCE * extent);
  // With no extent, all the points are one, and any positive tolerance says so.
  return { low, tolerance: Math.max(tolerance, Number.MIN_VALUE) };
}
