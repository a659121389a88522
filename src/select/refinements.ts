/** Local sizes, as distances from what their selectors catch. */
import { indicesWhere } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn, sampleDistance } from "../../host/kernels/distance.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { type Solid, signedDistances } from "../geometry/solid.js";
import type { Refinement, Side } from "../options.js";
import type { LocalSize } from "../sizing/field.js";
import type { Resolver } from "./resolve.js";
import { catchOf, type Selection } from "./selection.js";
import { leavesOf, parseSelector, type Selector } from "./selector.js";
import type { Distances } from "./zones.js";

/** Spheres, boxes and files alone are a volume. With any other term, the size holds on the surface that is caught. */
export async function localSizeOf(
  { select, size }: Refinement,
  resolver: Resolver,
  solid: Solid,
  side: Side,
  job: Job,
): Promise<LocalSize> {
  const selector = parseSelector(select);
  const selection = await resolver.selectionOf(selector.term);
  let distances: Distances = (points) => selection.depths(new Uint32Array(points.length / 3), points);
  if (selection.by !== "space" || selector.expect !== undefined) {
    const { corners } = await resolver.checkedCatch(selector, selection, "refine");
    if (selection.by !== "space") distances = distancesTo(corners, solid, job);
  } else if (side === "inside" && !selector.within && !(await meets(selector, selection, resolver, solid, job))) {
    await resolver.refuseEmpty(selector, "refine");
  }
  const { within = 0 } = selector;
  return { size, distances: async (points) => (await distances(points)).map((distance) => distance - within) };
}

/** From triangles, given by nine coordinates each. */
export function distancesTo(corners: Float64Array, { frame }: Solid, job: Job): Distances {
  const bvh = buildBvh(
    frame.toLocal(corners),
    indicesWhere(corners.length / 3, () => true),
  );
  return async (points) => {
    const samples = await sampleDistance(bvh, undefined, frame.toLocal(points), Infinity, job);
    return Float64Array.from(distancesIn(samples), (distance) => distance * frame.scale);
  };
}

/** A zone that does not cross the surface is all in the solid, or all out of it. */
async function meets(
  { term }: Selector,
  selection: Selection,
  resolver: Resolver,
  solid: Solid,
  job: Job,
): Promise<boolean> {
  for (const leaf of leavesOf(term)) {
    if (leaf.kind !== "sphere" && leaf.kind !== "box" && leaf.kind !== "file") continue;
    const point = solid.frame.toLocal(Float64Array.from((await resolver.zone(leaf)).point));
    if ((await signedDistances(solid, point, Infinity, job))[3] < 0) return true;
  }
  return (await catchOf(selection, solid, job)).parents.length > 0;
}
