import { startWorker } from "#worker";
import { MeshwrightError } from "../../host/base/errors.js";
import type { Geometry } from "../geometry/geometry.js";
import { type MeshOptions, refuseOption } from "../options.js";
import type { Result } from "../run.js";
import { Caller } from "./calls.js";
import type { HANDLERS } from "./handlers.js";

/** As `mesh`, but in a worker of its own, with a device of its own. It takes only what can be cloned: no function. */
export async function meshInWorker(
  geometry: Geometry,
  options: Omit<MeshOptions, "device"> & { readonly size?: number } = {},
): Promise<Result> {
  const { signal, onProgress, ...sent } = options;
  checkCloneable(geometry, sent);
  const worker = new Caller<typeof HANDLERS>(await startWorker());
  try {
    return await worker.call("mesh", { geometry, options: sent }, { signal, onProgress });
  } finally {
    worker.close();
  }
}

function checkCloneable(geometry: Geometry, options: MeshOptions): void {
  if (options.device) refuseOption("a device cannot be sent to a worker. Leave it out, or call mesh to share it.");
  if (typeof options.size === "function") {
    refuseOption("a size function cannot be sent to a worker. Give it as sizeExpr, or call mesh.");
  }
  if (geometry?.kind === "function" && typeof geometry.distance === "function") {
    const remedy = "Give the distance as WGSL source, or call mesh.";
    throw new MeshwrightError("bad-input", `${geometry.name}: a function cannot be sent to a worker. ${remedy}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (holdsFunction(value)) refuseOption(`${name} holds a function, which cannot be sent to a worker. Call mesh.`);
  }
}

function holdsFunction(value: unknown): boolean {
  const isContainer = typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
  return isContainer ? Object.values(value).some(holdsFunction) : typeof value === "function";
}
