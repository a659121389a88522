/** Points nearer than this share of the extent, on every axis, are one point. */
const RELATIVE_TOLERANCE = 1e-9;
/** Far from the origin, rounding alone passes that share, so this many units in the last place are allowed too… */
const ROUNDING_UNITS = 4;
/** …but never more than this share of the extent. */
const MAX_RELATIVE_TOLERANCE = 1e-6;
/** The side of a hash cell, in tolerances. A search meets two cells on average, and a cell holds at most 8³ points. */
const CELL_TOLERANCES = 8;

/**
 * For each point, the index of an earlier point at the same place, or else its own index.
 * Only points marked in `used` are welded, or count towards the extent.
 */
export function weld(points: Float64Array, used: Uint8Array): Uint32Array {
  const { low, tolerance } = measure(points, used);
  const cellSize = CELL_TOLERANCES * tolerance;
  // The half puts the faces of the bounding box, where points gather, in the middle of cells.
  const cellOf = (value: number, axis: number) => Math.floor((value - low[axis]) / cellSize + 0.5);

  const mask = 2 ** Math.ceil(Math.log2(used.length + 1)) - 1;
  /** Each slot's chain of distinct points: its first one, and for each point the next; -1 ends it. */
  const first = new Int32Array(mask + 1).fill(-1);
  const next = new Int32Array(used.length);

  function findNear(x: number, y: number, z: number): number {
    const lastI = cellOf(x + tolerance, 0);
    const lastJ = cellOf(y + tolerance, 1);
    const lastK = cellOf(z + tolerance, 2);
    for (let i = cellOf(x - tolerance, 0); i <= lastI; i++) {
      for (let j = cellOf(y - tolerance, 1); j <= lastJ; j++) {
        for (let k = cellOf(z - tolerance, 2); k <= lastK; k++) {
          for (let other = first[hash(i, j, k) & mask]; other >= 0; other = next[other]) {
            const dx = Math.abs(points[3 * other] - x);
            const dy = Math.abs(points[3 * other + 1] - y);
            const dz = Math.abs(points[3 * other + 2] - z);
            if (dx <= tolerance && dy <= tolerance && dz <= tolerance) return other;
          }
        }
      }
    }
    return -1;
  }

  const welded = new Uint32Array(used.length);
  for (let point = 0; point < used.length; point++) {
    welded[point] = point;
    if (!used[point]) continue;
    const x = points[3 * point];
    const y = points[3 * point + 1];
    const z = points[3 * point + 2];
    const near = findNear(x, y, z);
    if (near >= 0) {
      welded[point] = near;
    } else {
      const slot = hash(cellOf(x, 0), cellOf(y, 1), cellOf(z, 2)) & mask;
      next[point] = first[slot];
      first[slot] = point;
    }
  }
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

/** Mixes with MurmurHash3's constants, since the points of a CAD model lie on lattices that a plain sum folds up. */
function hash(i: number, j: number, k: number): number {
  let mixed = Math.imul(i, 0xcc9e2d51);
  mixed = Math.imul(mixed ^ (mixed >>> 15) ^ j, 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13) ^ k, 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
