/** Regions of space, as signed distances in the geometry's own coordinates. */
import { minus, norm, type Vector, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn } from "../../host/kernels/distance.js";
import type { Frame } from "../geometry/frame.js";
import type { Box, Geometry } from "../geometry/geometry.js";
import { signedDistances, solidOf } from "../geometry/solid.js";
import { refuseOption } from "../options.js";
import type { ZoneTerm } from "./selector.js";

/** One a point: negative within. */
export type Distances = (points: Float64Array) => Promise<Float64Array>;

export interface Zone {
  readonly distances: Distances;
  /** Some point of it. */
  readonly point: Vector;
}

export async function zoneOf(
  term: ZoneTerm,
  files: Readonly<Record<string, Geometry>>,
  frame: Frame,
  job: Job,
): Promise<Zone> {
  if (term.kind !== "file") {
    return { point: term.kind === "box" ? centreOf(term.box) : term.centre, distances: pointwise(shapeDistance(term)) };
  }
  if (!Object.hasOwn(files, term.path))
    refuseOption(`file:${term.path} is not given. Add its geometry to the option files.`);
  const other = await solidOf(files[term.path], job, frame);
  return {
    point: vectorAt(frame.toWorld(other.points.subarray(0, 3)), 0),
    async distances(points) {
      const samples = await signedDistances(other, frame.toLocal(points), Infinity, job);
      return Float64Array.from(distancesIn(samples), (distance) => distance * frame.scale);
    },
  };
}

/** Any two opposite corners of a box will do. */
export function shapeDistance(term: Exclude<ZoneTerm, { kind: "file" }>): (point: Vector) => number {
  if (term.kind === "sphere") return (point) => norm(minus(point, term.centre)) - term.radius;
  const centre = centreOf(term.box);
  const beyond = (point: Vector, axis: number) =>
    Math.abs(point[axis] - centre[axis]) - Math.abs(term.box[axis] - centre[axis]);
  return (point) => {
    const [x, y, z] = [beyond(point, 0), beyond(point, 1), beyond(point, 2)];
    return norm([Math.max(x, 0), Math.max(y, 0), Math.max(z, 0)]) + Math.min(0, Math.max(x, y, z));
  };
}

function centreOf(box: Box): Vector {
  return [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2];
}

function pointwise(distance: (point: Vector) => number): Distances {
  return async (points) => new Float64Array(points.length / 3).map((_, at) => distance(vectorAt(points, at)));
}
