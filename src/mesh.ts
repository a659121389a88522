import { domainOf } from "./geometry/domain.js";
import type { Geometry } from "./geometry/geometry.js";
import { checkGeometry, solidOf } from "./geometry/solid.js";
import { methodFor } from "./methods.js";
import { checkMeshOptions, type MeshOptions } from "./options.js";
import { type Result, runJob } from "./run.js";
import { briefFor } from "./select/brief.js";

/** Meshes a geometry. The mesh has passed the verifier; if none would, the call rejects with a MeshwrightError. */
export async function mesh(geometry: Geometry, options: MeshOptions = {}): Promise<Result> {
  checkGeometry(geometry);
  checkMeshOptions(options);
  const method = methodFor(options);
  return runJob(options, async (job) => {
    await job.stage("geometry", 0);
    const solid = await solidOf(geometry, job, undefined, typeof options.size === "number" ? options.size : undefined);
    return method.run(await briefFor(await domainOf(solid, options, job), options, job), options, job);
  });
}
