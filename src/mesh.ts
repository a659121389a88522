import type { Geometry } from "./geometry/geometry.js";
import { checkGeometry, solidOf } from "./geometry/solid.js";
import { checkMeshOptions, type MeshOptions, refuseOption } from "./options.js";
import { type Result, runJob } from "./run.js";
import { meshVolume } from "./volume/mesh-volume.js";
import { METHODS, type Method } from "./volume/methods.js";

/** Meshes a geometry. The mesh has passed the verifier; if none would, the call rejects with a MeshwrightError. */
export async function mesh(geometry: Geometry, options: MeshOptions = {}): Promise<Result> {
  checkGeometry(geometry);
  checkMeshOptions(options);
  const named = methodNamed(options.method);
  return runJob(options, async (job) => {
    await job.stage("geometry", 0);
    const solid = await solidOf(geometry, job, undefined, typeof options.size === "number" ? options.size : undefined);
    return meshVolume(solid, named, options, job);
  });
}

function methodNamed(method: string | undefined): Method | undefined {
  if (method === undefined) return undefined;
  const found = METHODS.find(({ name }) => name === method);
  const names = METHODS.map(({ name }) => name).join(", ");
  return found ?? refuseOption(`method "${method}" is not known. Choose from: ${names}.`);
}
