/** MCHex (Tong and Zhang), with the grid's points pushed off the surface before it is cut. */
import { gather, greatest, indicesWhere, least } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { classifyCells } from "../../host/kernels/classify.js";
import { Workpiece } from "../../host/kernels/workpiece.js";
import { cutCount, cutGrid } from "../../host/templates/cut.js";
import type { Sides } from "../../host/templates/draft.js";
import { type HexGrid, pointSizes } from "../../host/templates/grid.js";
import { type Solid, signedDistances } from "../geometry/solid.js";
import { optimise } from "../optimise/optimise.js";
import type { Plan } from "./methods.js";

/** Points are pushed to this share of a pitch from the surface, by at most the second. Thin pieces never arise. */
const CLEARANCE = 0.35;
const LONGEST_PUSH = 0.4;
/** The distance of a point that was moved across the surface: inside, by nothing. */
const FLIPPED = -1e-30;

export async function planMchex(grid: HexGrid, solid: Solid, sides: Sides, job: Job): Promise<Plan> {
  const { hexes, depths, locks } = grid;
  if (least(grid.sizes) < greatest(grid.sizes)) {
    // Only a valid hex is sure to be cut into valid ones.
    await optimise(new Workpiece({ points: grid.points, cells: hexes, freedom: locks }), 0.9, 0.3, job);
  }
  const distances = new Float32Array(locks.length);
  for (let slot = 0; slot < hexes.length; slot++)
    if (depths[slot >> 3]) distances[hexes[slot]] = depths[slot >> 3] * 1e9;
  const band = indicesWhere(locks.length, (point) => distances[point] === 0);
  const samples = await signedDistances(solid, gather(grid.points, 3, band), 1.1 * greatest(grid.sizes), job);
  for (let at = 0; at < band.length; at++) distances[band[at]] = samples[4 * at + 3];
  const patterns = await unambiguousPatterns(hexes, distances, job);

  return {
    count: cutCount(patterns, sides),
    draft() {
      const { points, heights } = pushOff(grid, band, samples, distances);
      return cutGrid({ ...grid, points }, patterns, heights, sides, job);
    },
    safePoints: async () => (await cutGrid(grid, patterns, new Float64Array(locks.length), sides, job)).points,
  };
}

/** Takes outside points in until no hex is ambiguous. That ends, since each round takes one and none goes back. */
export async function unambiguousPatterns(hexes: Uint32Array, distances: Float32Array, job: Job): Promise<Uint8Array> {
  for (;;) {
    const classes = await classifyCells(hexes, distances, job);
    const ambiguous = indicesWhere(classes.length, (cell) => classes[cell] > 255);
    if (ambiguous.length === 0) return new Uint8Array(classes);
    for (const cell of ambiguous) distances[hexes[8 * cell + (classes[cell] >> 8) - 1]] = FLIPPED;
  }
}

/** The points after the push, and how far each then is from the surface, on the side that `distances` gives it. */
function pushOff(grid: HexGrid, band: Uint32Array, samples: Float64Array, distances: Float32Array) {
  const sizes = pointSizes(grid);
  const points = grid.points.slice();
  const heights = Float64Array.from(distances, Math.abs);
  for (let at = 0; at < band.length; at++) {
    const point = band[at];
    const distance = samples[4 * at + 3];
    const height = distances[point] < 0 ? -distance : distance;
    const push = Math.min(LONGEST_PUSH * sizes[point], CLEARANCE * sizes[point] - height);
    if (push <= 0 || grid.locks[point]) continue;
    const away = [0, 1, 2].map((axis) => points[3 * point + axis] - samples[4 * at + axis]);
    const length = Math.hypot(...away);
    // On the surface there is no telling which way is off it; over a hole, the closest point is not where it is.
    if (length < 1e-6 || length > sizes[point]) continue;
    for (let axis = 0; axis < 3; axis++)
      points[3 * point + axis] += (away[axis] / length) * (height < 0 ? -push : push);
    heights[point] = Math.max(0, height + push);
  }
  return { points, heights };
}
