/** A flow's box is many times its body, so the body gets a size of its own. */
import { gather } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { bodyTriangles, type Solid } from "../geometry/solid.js";
import type { MeshOptions } from "../options.js";
import { distancesTo } from "../select/refinements.js";
import type { LocalSize } from "../sizing/field.js";

/** Elements along the body's diagonal. */
const ACROSS = 40;
/** With a count, the body may take half of it, at about this many hexes for each face of its own. */
const HEXES_A_FACE = 8;

export function sizeAtBody(
  solid: Solid,
  { uniform, count, minSize = 0 }: MeshOptions,
  job: Job,
): LocalSize | undefined {
  const { body, points, triangles, frame } = solid;
  if (!body?.isOutside || body.area === 0 || uniform) return undefined;
  const own = gather(triangles, 3, bodyTriangles(solid));
  const size = count
    ? Math.sqrt((2 * HEXES_A_FACE * body.area) / count)
    : (body.frame.diagonal * body.frame.scale) / ACROSS;
  return { size: Math.max(size, minSize), distances: distancesTo(frame.toWorld(gather(points, 3, own)), solid, job) };
}
