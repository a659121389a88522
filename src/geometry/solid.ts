import { indicesWhere } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { matchSides, OPEN, OVERSHARED } from "../../host/base/sides.js";
import type { Vector } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn, type Sign, sampleDistance } from "../../host/kernels/distance.js";
import { type Bvh, buildBvh } from "../../host/trees/bvh.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import type { DistanceField } from "../../host/trees/cover.js";
import { areaVector, buildDipoles } from "../../host/trees/winding.js";
import type { Features } from "./features/features.js";
import { boundsOf, Frame } from "./frame.js";
import type { Geometry, SurfaceGeometry } from "./geometry.js";
import { orient } from "./orient.js";
import { cappedTopology, type Topology } from "./topology.js";

/** A geometry as volume methods see it: triangles in a local frame, which may stand in for an exact shape. */
export interface Solid extends Omit<SurfaceGeometry, "kind"> {
  readonly frame: Frame;
  readonly bvh: Bvh;
  readonly sign: Sign;
  readonly area: number;
  /** Only roughly right if the surface is open. */
  readonly volume: number;
  /** With holes capped. Absent if the triangles are no manifold. */
  readonly topology?: Topology;
  /** Present if the mesh is to keep creases, and there are some. */
  readonly features?: Features;
  /** Moves points from the triangles to the exact shape that they stand for. */
  readonly settle?: (points: Float64Array) => Promise<Float64Array>;
}

export function checkGeometry(geometry: Geometry): void {
  if (geometry?.kind === "surface" || geometry?.kind === "function") return;
  throw new MeshwrightError("bad-input", "this is no geometry. Make one with read, fromTriangles or fromFunction.");
}

/** `detail` is the least length that should survive, in the geometry's unit, if that is known. */
export async function solidOf(geometry: Geometry, job: Job, frame?: Frame, detail = Infinity): Promise<Solid> {
  checkGeometry(geometry);
  if (geometry.kind === "surface") return solidOfSurface(geometry, job, frame);
  const { contour, settle } = await import("./function-surface.js");
  const solid = await solidOfSurface(await contour(geometry, detail, job), job, frame);
  return { ...solid, settle: (points) => settle(geometry, solid.frame, points, job) };
}

async function solidOfSurface(surface: SurfaceGeometry, job: Job, given?: Frame): Promise<Solid> {
  const frame = given ?? new Frame(boundsOf(surface.points));
  const points = frame.toLocal(surface.points);
  const pointCount = points.length / 3;
  const { partner } = matchSides([{ type: "tri", order: 1, nodes: surface.triangles }], pointCount);
  await job.pause();
  const { triangles, bvh, dipoles } = orient(points, surface.triangles, partner);
  await job.pause();

  const open = indicesWhere(partner.length, (edge) => partner[edge] === OPEN);
  const rim = new Uint32Array(2 * open.length);
  for (const [at, edge] of open.entries()) {
    rim[2 * at] = surface.triangles[edge];
    rim[2 * at + 1] = surface.triangles[edge % 3 === 2 ? edge - 2 : edge + 1];
  }
  const topology = partner.includes(OVERSHARED) ? undefined : cappedTopology(triangles, rim, pointCount);
  const sign = { dipoles, open: rim.length > 0, watertight: rim.length === 0 && topology !== undefined };
  if (sign.open) job.warn("the surface is open, and the mesh closes its holes");
  return { ...surface, points, triangles, frame, bvh, sign, topology, ...areaAndVolume(bvh, points, rim) };
}

/** The same solid in a frame along other axes. Nothing about it is judged again. */
export function turned(solid: Solid, axes: readonly Vector[]): Solid {
  const world = solid.frame.toWorld(solid.points);
  const frame = Frame.along(axes, world);
  const points = frame.toLocal(world);
  const bvh = buildBvh(points, solid.triangles);
  const ratio = solid.frame.scale / frame.scale;
  const sign = { ...solid.sign, dipoles: buildDipoles(bvh) };
  return { ...solid, frame, points, bvh, sign, area: solid.area * ratio ** 2, volume: solid.volume * ratio ** 3 };
}

/** Volumes are taken from the middle of the rim, which caps a single hole with a cone. */
function areaAndVolume({ triangles }: Bvh, points: Float64Array, rim: Uint32Array): { area: number; volume: number } {
  const apex = [0, 1, 2].map((axis) => rim.reduce((sum, point) => sum + points[3 * point + axis] / rim.length, 0));
  const normal = new Float64Array(3);
  let area = 0;
  let volume = 0;
  for (let triangle = 0; 9 * triangle < triangles.length; triangle++) {
    area += areaVector(triangles, triangle, normal);
    for (let axis = 0; axis < 3; axis++) volume += (normal[axis] * (triangles[9 * triangle + axis] - apex[axis])) / 3;
  }
  return { area, volume };
}

/** Four values a point: the closest point of the surface, and the distance, negative inside and cut off at `reach`. */
export function signedDistances(solid: Solid, points: Float64Array, reach: number, job: Job): Promise<Float64Array> {
  // Near a hole, distances are scaled down after they are cut off: twice the reach keeps the far ones beyond it.
  return sampleDistance(solid.bvh, solid.sign, points, solid.sign.open ? 2 * reach : reach, job);
}

export function distanceField(solid: Solid, job: Job): DistanceField {
  return async (points, reach) => distancesIn(await signedDistances(solid, points, reach, job));
}

/** For each point, the nearest of the solid's triangles, in the order of its search tree. */
export function nearestTriangles({ bvh }: Solid, points: Float64Array): Uint32Array {
  const closest = new ClosestPoint(bvh);
  return new Uint32Array(points.length / 3).map((_, at) => {
    closest.findAnywhere(points[3 * at], points[3 * at + 1], points[3 * at + 2]);
    return closest.triangle;
  });
}

/** The thickness of a plate with the solid's volume and area. */
export function meanThickness({ volume, area }: Solid): number {
  return (2 * Math.abs(volume)) / area || 0;
}
