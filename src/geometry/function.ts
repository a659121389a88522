import { MeshwrightError } from "../../host/base/errors.js";
import type { Box, FunctionGeometry } from "./geometry.js";

/**
 * Geometry from a signed distance, negative inside: a function, or WGSL source that defines
 * `fn signedDistance(p: vec3f) -> f32`. Whatever lies outside `bounds` is cut off.
 */
export function fromFunction(
  distance: FunctionGeometry["distance"],
  bounds: Box,
  { name = "function" }: { readonly name?: string } = {},
): FunctionGeometry {
  if (typeof distance !== "function" && typeof distance !== "string") {
    throw new MeshwrightError("bad-input", `${name}: the distance must be a function of x, y and z, or WGSL source.`);
  }
  if (bounds?.length !== 6 || !bounds.every(Number.isFinite) || [0, 1, 2].some((a) => bounds[a] >= bounds[a + 3])) {
    const form = "six finite numbers: the least x, y and z, then the greatest";
    throw new MeshwrightError("bad-input", `${name}: the bounds must be ${form}. They are ${bounds}.`);
  }
  return { kind: "function", name, bounds: [...bounds], distance };
}
