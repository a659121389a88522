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
  const tooFar = await settleRows(settle, places, all, contacts);
  await settleRows(settle, gather(points, 3, tooFar), tooFar, contacts);
  return contacts;
}

/** Settles `starts` into those `rows` of the samples. Gives the rows that were out of the function's reach. */
async function settleRows(settle: Settle, starts: Float64Array, rows: Uint32Array, { points, normals }: Hermite) {
  if (rows.length === 0) return rows;
  const settled = await settle(starts);
  const rough = gather(normals, 3, rows);
  const lifted = settled.map((value, at) => value + LIFT * rough[at]);
  const returned = await settle(lifted);
  return rows.filter((row, at) => {
    const rise = minus(vectorAt(lifted, at), vectorAt(returned, at));
    if (norm(rise) < LIFT / 10) return true;
    points.set(vectorAt(settled, at), 3 * row);
    normals.set(unit(rise), 3 * row);
    return false;
  });
}
