/** The nearest points of a solid's surface, with the normals there. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { dot, minus, norm, unit, vectorAt } from "../../host/base/vectors.js";
import type { Hermite } from "../../host/contour/cycles.js";
import type { Job } from "../../host/gpu/job.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { areaVector } from "../../host/trees/winding.js";
import type { Solid } from "../geometry/solid.js";

export interface Contacts extends Hermite {
  /** The nearest of the solid's triangles, in the order of its search tree. */
  readonly triangles: Uint32Array;
}

type Settle = NonNullable<Solid["settle"]>;

const BATCH = 4096;
/** A function's normal is the way back from this far off its surface: well above the rounding of f32. */
const LIFT = 3e-4;
/** `settle` has a short reach. A place beyond it starts again from these heights above the triangles. */
const RETRIES = [0, 0.04, -0.04, 0.08, -0.08];

/** Where the triangles cannot be trusted to face outwards, each normal is turned towards its row of `hints`. */
export async function contactsOf(solid: Solid, places: Float64Array, hints: Float64Array, job: Job): Promise<Contacts> {
  const { bvh, sign, settle } = solid;
  const [points, normals] = [new Float64Array(places.length), new Float64Array(places.length)];
  const triangles = new Uint32Array(places.length / 3);
  const closest = new ClosestPoint(bvh);
  const normal = new Float64Array(3);
  await job.inBatches(triangles.length, BATCH, (from, to) => {
    for (let row = from, at = 3 * from; row < to; row++, at += 3) {
      closest.findAnywhere(places[at], places[at + 1], places[at + 2]);
      triangles[row] = closest.triangle;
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
  const contacts = { points, normals, triangles };
  if (!settle) return contacts;

  // The triangles round off a function's creases, so a place that is near enough goes straight to the function.
  const all = indicesWhere(triangles.length, () => true);
  let tooFar = await settleRows(settle, places, all, contacts);
  for (const height of RETRIES) {
    const starts = lifted(gather(points, 3, tooFar), gather(normals, 3, tooFar), height);
    tooFar = await settleRows(settle, starts, tooFar, contacts);
  }
  return contacts;
}

/** Settles `starts` into those `rows` of the samples. Gives the rows that were out of the function's reach. */
async function settleRows(settle: Settle, starts: Float64Array, rows: Uint32Array, { points, normals }: Hermite) {
  if (rows.length === 0) return rows;
  const settled = await settle(starts);
  const [above, below] = [LIFT, -LIFT].map((height) => lifted(settled, gather(normals, 3, rows), height));
  const [fromAbove, fromBelow] = [await settle(above), await settle(below)];
  return rows.filter((row, at) => {
    const rise = minus(vectorAt(above, at), vectorAt(fromAbove, at));
    const fall = minus(vectorAt(fromBelow, at), vectorAt(below, at));
    // On a crease one way leads back to the crease, and the shorter to one of its sides.
    const [way] = [rise, fall].filter((one) => norm(one) > LIFT / 10).sort((one, other) => norm(one) - norm(other));
    if (!way) return true;
    points.set(vectorAt(settled, at), 3 * row);
    normals.set(unit(way), 3 * row);
    return false;
  });
}

export function lifted(points: Float64Array, normals: Float64Array, height: number): Float64Array {
  return points.map((value, at) => value + height * normals[at]);
}
