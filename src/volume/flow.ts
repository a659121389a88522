/** A flow's box is many times its body, so the body gets a size of its own. */
import { gather } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { bodyTriangles, type Solid } from "../geometry/solid.js";
import type { MeshOptions } from "../options.js";
import { distancesTo } from "../select/refinements.js";
import type { LocalSize } from "../sizing/field.js";

/** Elements along the body's diagonal: the first as a rule, and up to the second to be no larger than it is thick. */
const ACROSS = 40;
const MOST_ACROSS = 200;
const THICKNESSES = 1.5;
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
  const diagonal = body.frame.diagonal * body.frame.scale;
  const usual = Math.min(diagonal / ACROSS, Math.max(diagonal / MOST_ACROSS, THICKNESSES * body.thickness));
  const size = count ? Math.sqrt((2 * HEXES_A_FACE * body.area) / count) : usual;
  return { size: Math.max(size, minSize), distances: distancesTo(frame.toWorld(gather(points, 3, own)), solid, job) };
}
