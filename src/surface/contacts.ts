/** The nearest points of a solid's surface, with the normals there. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { dot, norm, plus, unit, vectorAt } from "../../host/base/vectors.js";
import type { Hermite } from "../../host/contour/cycles.js";
import type { Job } from "../../host/gpu/job.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { areaVector } from "../../host/trees/winding.js";
import type { Solid } from "../geometry/solid.js";

type Batched = (points: Float64Array) => Promise<Float64Array>;

const BATCH = 4096;
/** The width of a function's differences: well above the rounding of f32, and far below any size. */
const DIFFERENCE = 2e-4;
/** On a crease the slope is a blend of both sides'. It is read this many widths below the surface, and off to one side. */
const BELOW = 8;
const ASIDE = [1.3, 2.9, 4.7];
/** Newton steps that bring a place within NEAR of a function's zero set. */
const LONG_STEPS = 3;
const NEAR = 1e-3;
const LONGEST_STEP = 0.5;

/** Where the triangles cannot be trusted to face outwards, each normal is turned towards its row of `hints`. */
export async function contactsOf(solid: Solid, places: Float64Array, hints: Float64Array, job: Job): Promise<Hermite> {
  const { bvh, sign, settle, evaluate } = solid;
  if (places.length > 0 && settle && evaluate) return onFunction(settle, evaluate, places);
  const [points, normals] = [new Float64Array(places.length), new Float64Array(places.length)];
  const closest = new ClosestPoint(bvh);
  const normal = new Float64Array(3);
  await job.inBatches(places.length / 3, BATCH, (from, to) => {
    for (let row = from, at = 3 * from; row < to; row++, at += 3) {
      closest.findAnywhere(places[at], places[at + 1], places[at + 2]);
      points[at] = closest.x;
      points[at + 1] = closest.y;
      points[at + 2] = closest.z;
      const area = areaVector(bvh.triangles, closest.triangle, normal);
      const isTurned = !sign.watertight && dot(vectorAt(normal, 0), vectorAt(hints, row)) < 0;
      for (let axis = 0; axis < 3; axis++) {
        normals[at + axis] = area > 0 ? normal[axis] / (isTurned ? -area : area) : hints[at + axis];
      }
    }
  });
  return { points, normals };
}

/** The triangles round off a function's creases, so the function itself is asked. */
async function onFunction(settle: Batched, evaluate: Batched, places: Float64Array): Promise<Hermite> {
  const start = places.slice();
  // `settle` only makes short steps.
  for (let step = 0; step < LONG_STEPS; step++) {
    const values = await evaluate(start);
    const far = indicesWhere(values.length, (row) => Math.abs(values[row]) > NEAR);
    const slopes = await slopesAt(evaluate, gather(start, 3, far), () => DIFFERENCE);
    for (const [at, row] of far.entries()) {
      const slope = vectorAt(slopes, at);
      const length = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, -values[row] / norm(slope)));
      start.set(plus(vectorAt(start, row), unit(slope), length), 3 * row);
    }
  }
  const points = await settle(start);
  const rough = await normalsAt(evaluate, points);
  const aside = points.map((value, at) => value + DIFFERENCE * (ASIDE[at % 3] - BELOW * rough[at]));
  return { points, normals: await normalsAt(evaluate, aside) };
}

async function normalsAt(evaluate: Batched, points: Float64Array): Promise<Float64Array> {
  const normals = await slopesAt(evaluate, points, () => DIFFERENCE);
  for (let at = 0; at < normals.length; at += 3) normals.set(unit(vectorAt(normals, at / 3)), at);
  return normals;
}

/** Central differences of a field, across the width that each row is given. */
export async function slopesAt(field: Batched, points: Float64Array, widthOf: (row: number) => number) {
  const slopes = new Float64Array(points.length);
  for (let axis = 0; axis < 3 && points.length > 0; axis++) {
    for (const way of [-1, 1]) {
      const shifted = points.slice();
      for (let row = 0; 3 * row < points.length; row++) shifted[3 * row + axis] += (way * widthOf(row)) / 2;
      const values = await field(shifted);
      for (let row = 0; row < values.length; row++) slopes[3 * row + axis] += (way * values[row]) / widthOf(row);
    }
  }
  return slopes;
}
