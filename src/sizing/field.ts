/** What the user asks of the sizes, in a solid's local frame. */

import { gather, indicesWhere } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn, sampleDistance } from "../../host/kernels/distance.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { type Solid, signedDistances, solidOf } from "../geometry/solid.js";
import { type MeshOptions, type Refinement, refuseOption } from "../options.js";
import { type Formula, parseFormula } from "./formula.js";

/** One distance a point, which is zero or less within the shape. */
type Distances = (points: Float64Array) => Promise<Float64Array>;

export interface Zone {
  readonly size: number;
  readonly distances: Distances;
}

export interface SizeField {
  /** The size, if it is given as a number. */
  readonly constant?: number;
  /** One size a point, if it is given as a function. */
  readonly varying?: (points: Float64Array) => Float64Array;
  readonly zones: readonly Zone[];
  readonly grading: number;
}

export async function sizeField(options: MeshOptions, solid: Solid, job: Job): Promise<SizeField> {
  const { size, sizeExpr, refine = [], grading = 2 } = options;
  const { scale } = solid.frame;
  const formulas = [typeof size === "function" && size, sizeExpr !== undefined && parseFormula(sizeExpr)];
  const given = formulas.filter((formula) => formula !== false);
  const zones: Zone[] = [];
  for (const zone of refine) zones.push({ size: zone.size / scale, distances: await distancesTo(zone, solid, job) });
  return {
    constant: typeof size === "number" ? size / scale : undefined,
    varying: given.length > 0 ? (points) => evaluate(given, solid, points) : undefined,
    zones,
    grading,
  };
}

function evaluate(formulas: readonly Formula[], { frame, name }: Solid, points: Float64Array): Float64Array {
  const world = frame.toWorld(points);
  const sizes = new Float64Array(points.length / 3).fill(Infinity);
  for (const formula of formulas) {
    for (let point = 0; point < sizes.length; point++) {
      const size = formula(world[3 * point], world[3 * point + 1], world[3 * point + 2]);
      if (!(size > 0)) {
        const value = typeof size === "number" ? Number(size.toPrecision(3)) : size;
        const place = frame.placeText(points.subarray(3 * point));
        const remedy = `Add a constant, or take the larger of it and a floor, as in max(${frame.lengthText(0.02, 1)}, …).`;
        refuseOption(`${name}: the size is ${value} at ${place}, and must be positive in the whole part. ${remedy}`);
      }
      sizes[point] = Math.min(sizes[point], size / frame.scale);
    }
  }
  return sizes;
}

async function distancesTo(zone: Refinement, solid: Solid, job: Job): Promise<Distances> {
  const { frame } = solid;
  if ("sphere" in zone) {
    const [x, y, z] = frame.toLocal(Float64Array.from(zone.sphere.slice(0, 3)));
    return pointwise((a, b, c) => Math.hypot(a - x, b - y, c - z) - zone.sphere[3] / frame.scale);
  }
  if ("box" in zone) {
    const { box } = zone;
    const beyond = (value: number, axis: number) =>
      Math.max(0, Math.abs(value - (box[axis] + box[axis + 3]) / 2) - Math.abs(box[axis + 3] - box[axis]) / 2);
    const inWorld = pointwise((x, y, z) => Math.hypot(beyond(x, 0), beyond(y, 1), beyond(z, 2)) / frame.scale);
    return (points) => inWorld(frame.toWorld(points));
  }
  if ("geometry" in zone) {
    const other = await solidOf(zone.geometry, job, frame);
    return async (points) => distancesIn(await signedDistances(other, points, Infinity, job));
  }
  const chosen = indicesWhere(solid.patches.length, (at) => solid.patchNames[solid.patches[at]] === zone.group);
  if (chosen.length === 0) {
    const names = solid.patchNames.filter(Boolean).join(", ");
    const remedy = names ? `Choose from: ${names}.` : "It has no named patches: use a sphere or a box.";
    refuseOption(`${solid.name} has no patch "${zone.group}" to refine. ${remedy}`);
  }
  const bvh = buildBvh(solid.points, gather(solid.triangles, 3, chosen));
  return async (points) => distancesIn(await sampleDistance(bvh, undefined, points, Infinity, job));
}

function pointwise(distance: Formula): Distances {
  return async (points) =>
    new Float64Array(points.length / 3).map((_, at) =>
      distance(points[3 * at], points[3 * at + 1], points[3 * at + 2]),
    );
}

export function hasLocalSizes({ varying, zones }: SizeField): boolean {
  return varying !== undefined || zones.length > 0;
}
