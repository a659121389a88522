import { MeshwrightError } from "../../../host/base/errors.js";
import type { Mesh } from "../../model/mesh.js";

/** Refuses a mesh that would give a file which nothing can read. */
export function checkUsable({ points, blocks }: Mesh): void {
  if (blocks.every(({ nodes }) => nodes.length === 0)) refuse("the mesh has no elements");
  if (!allFinite(points)) refuse("the mesh has a coordinate that is not a finite number");
  if (!blocks.every(({ nodes }) => allBelow(nodes, points.length / 3))) {
    refuse("an element uses a point that the mesh does not have");
  }
}

function allFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

function allBelow(values: Uint32Array, limit: number): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] >= limit) return false;
  return true;
}

function refuse(cause: string): never {
  throw new MeshwrightError("bad-input", `${cause}. Run check on it.`);
}
