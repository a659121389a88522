/** Where the shape of a solid asks for smaller triangles. Creases do not, since the mesh follows them at any size. */
import { cross, dot, minus, perpendicular, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import type { Solid } from "../geometry/solid.js";
import { contactsOf } from "./contacts.js";

/** Normals this opposed belong to the two sides of a wall or a gap. */
const OPPOSED = -0.8;
/** A wall with a normal this near an axis is seen whole by a plane of the grid that lies in it… */
const ALIGNED = 0.999;
/** …but below this share of the side, its rim would be all slivers. */
const THINNEST = 0.3;
/** Two along each tangent, and two along the normal. */
const PROBES = 6;
const BATCH = 4096;

/**
 * For each of `samples`, how far the surface falls away from an edge of length `side` there. It is endless in a wall
 * or a gap that a grid of that pitch, through `origin`, may miss.
 */
export async function shapeErrors(solid: Solid, samples: Float64Array, origin: number[], side: number, job: Job) {
  const errors = new Float64Array(samples.length / 3);
  for (let first = 0; first < errors.length; first += BATCH) {
    const batch = samples.subarray(3 * first, 3 * (first + BATCH));
    const { points, normals } = await contactsOf(solid, batch, batch, job);
    const [places, hints] = [new Float64Array(PROBES * batch.length), new Float64Array(PROBES * batch.length)];
    for (let row = 0; 3 * row < batch.length; row++) {
      const normal = vectorAt(normals, row);
      const tangent = perpendicular(normal);
      const ways = [tangent, cross(normal, tangent), normal];
      for (let probe = 0, at = 3 * PROBES * row; probe < PROBES; probe++, at += 3) {
        places.set(plus(vectorAt(points, row), ways[probe >> 1], probe & 1 ? side / 2 : -side / 2), at);
        hints.set(normal, at);
      }
    }
    const found = await contactsOf(solid, places, hints, job);

    for (let row = 0; 3 * row < batch.length; row++) {
      const [point, normal] = [vectorAt(points, row), vectorAt(normals, row)];
      const pointOf = (probe: number) => vectorAt(found.points, PROBES * row + probe);
      const rise = (probe: number) => dot(normal, minus(pointOf(probe), point));
      // Beside a crease the surface falls away on one side only.
      const sag = (probe: number) => Math.min(Math.abs(rise(probe)), Math.abs(rise(probe + 1)));
      const isMissed = (probe: number) =>
        dot(normal, vectorAt(found.normals, PROBES * row + probe)) < OPPOSED &&
        !holdsPlane(point, pointOf(probe), normal, origin, side);
      errors[first + row] = isMissed(4) || isMissed(5) ? Infinity : Math.max(sag(0), sag(2));
    }
  }
  return errors;
}

/** Whether a plane of the grid runs between the two faces of a wall. */
function holdsPlane(near: Vector, far: Vector, normal: Vector, origin: readonly number[], side: number): boolean {
  const axis = normal.findIndex((part) => Math.abs(part) > ALIGNED);
  if (axis < 0) return false;
  const [one, other] = [near, far].map((point) => (point[axis] - origin[axis]) / side);
  return Math.abs(one - other) > THINNEST && Math.floor(one) !== Math.floor(other);
}
