import { Job, type JobOptions } from "../../host/gpu/job.js";
import type { Geometry } from "../geometry/geometry.js";
import { describePatches, type Patch } from "../geometry/patches/describe.js";
import { findPatches } from "../geometry/patches/patches.js";
import { solidOf } from "../geometry/solid.js";

export interface Survey {
  /** The surface as meshing will take it, in the geometry's own coordinates. */
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  /** One a triangle: an index into `patches`. */
  readonly patchOf: Uint32Array;
  readonly patches: readonly Patch[];
}

/** The patches that selectors choose from, with their triangles, for picking. A sheet is refused. */
export async function surveyPatches(
  geometry: Geometry,
  options: JobOptions & { readonly featureAngle?: number } = {},
): Promise<Survey> {
  const job = await Job.open(geometry?.kind === "function" ? options : { ...options, backend: "cpu" });
  try {
    const solid = await solidOf(geometry, job);
    const found = await findPatches(solid, options.featureAngle, job);
    const { frame, points, triangles } = solid;
    return {
      points: frame.toWorld(points),
      triangles,
      patchOf: found.of,
      patches: describePatches(found, solid, frame),
    };
  } finally {
    job.close();
  }
}
