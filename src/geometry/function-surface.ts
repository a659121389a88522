/** A signed distance is meshed through triangles that stand in for it, and has the last word on boundary points. */
import { MeshwrightError } from "../../host/base/errors.js";
import type { Job } from "../../host/gpu/job.js";
import { evaluateWgsl } from "../../host/kernels/user-distance.js";
import { contourCubes } from "../../host/templates/contour.js";
import { cubeGrid } from "../../host/templates/grid.js";
import { coverCubes } from "../../host/trees/cover.js";
import { Frame } from "./frame.js";
import type { FunctionGeometry, SurfaceGeometry } from "./geometry.js";
import { fromTriangles } from "./triangles.js";

/** Cubes along the longest side of the bounds. */
const FEWEST_CUBES = 80;
const MOST_CUBES = 400;
const NEWTON_STEPS = 3;
const BATCH = 1 << 14;

export async function contour(geometry: FunctionGeometry, detail: number, job: Job): Promise<SurfaceGeometry> {
  const frame = new Frame(geometry.bounds);
  const pitch = Math.max(2 / MOST_CUBES, Math.min(2 / FEWEST_CUBES, detail / frame.scale));
  const counts = frame.half.map((half) => Math.ceil((2 * half) / pitch) + 3);
  const lattice = { origin: counts.map((count) => (-count * pitch) / 2), pitch, counts };
  const field = (points: Float64Array) => evaluate(geometry, frame, points, job);
  const { keys, depths } = await coverCubes(field, lattice, pitch / 2, []);
  const grid = cubeGrid(lattice, keys, depths);
  const { points, triangles } = contourCubes(grid, await field(grid.points));
  if (triangles.length === 0) {
    const remedy = "It must be negative inside the solid, and never overstate the distance.";
    throw new MeshwrightError("bad-input", `${geometry.name}: the function has no zero within its bounds. ${remedy}`);
  }
  return fromTriangles(frame.toWorld(points), triangles, { name: geometry.name });
}

/** Newton's method, for local points that are already close to the zero set. A step that gains nothing is undone. */
export async function settle(
  geometry: FunctionGeometry,
  frame: Frame,
  start: Float64Array,
  job: Job,
): Promise<Float64Array> {
  const field = (at: Float64Array) => evaluate(geometry, frame, at, job);
  const delta = typeof geometry.distance === "string" ? 1e-3 : 1e-6;
  const points = start.slice();
  const values = await field(points);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const slopes: Float64Array[] = [];
    for (let axis = 0; axis < 3; axis++) {
      const ahead = await field(points.map((value, at) => (at % 3 === axis ? value + delta : value)));
      slopes.push(ahead.map((value, point) => (value - values[point]) / delta));
    }
    const trial = points.map((value, at) => {
      const point = Math.floor(at / 3);
      const squared = slopes[0][point] ** 2 + slopes[1][point] ** 2 + slopes[2][point] ** 2;
      const isShort = Math.abs(values[point]) < (Math.sqrt(squared) * 2) / FEWEST_CUBES;
      return isShort ? value - (values[point] * slopes[at % 3][point]) / squared : value;
    });
    for (const [point, value] of (await field(trial)).entries()) {
      if (Math.abs(value) >= Math.abs(values[point])) continue;
      values[point] = value;
      points.set(trial.subarray(3 * point, 3 * point + 3), 3 * point);
    }
  }
  return points;
}

/** Local distances at local points, to the part of the solid that is within its bounds. */
export async function evaluate(
  geometry: FunctionGeometry,
  frame: Frame,
  local: Float64Array,
  job: Job,
): Promise<Float64Array> {
  const { distance, bounds, name } = geometry;
  const points = frame.toWorld(local);
  const values =
    typeof distance === "string" ? await evaluateWgsl(distance, points, job) : new Float64Array(points.length / 3);
  await job.inBatches(values.length, BATCH, (from, to) => {
    for (let point = from; point < to; point++) {
      const at = 3 * point;
      let value = typeof distance === "string" ? values[point] : distance(points[at], points[at + 1], points[at + 2]);
      if (!Number.isFinite(value)) {
        const place = frame.placeText(local.subarray(at));
        throw new MeshwrightError(
          "bad-input",
          `${name}: the distance is ${value} at ${place}; it must be a finite number.`,
        );
      }
      for (let axis = 0; axis < 3; axis++) {
        value = Math.max(value, bounds[axis] - points[at + axis], points[at + axis] - bounds[axis + 3]);
      }
      values[point] = value / frame.scale;
    }
  });
  return values;
}
