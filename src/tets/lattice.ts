/** The points of a body-centred cubic lattice, whose Delaunay tets all have dihedral angles of 60° and 90°. */
import { gather, indicesWhere, marked } from "../../host/base/arrays.js";
import { randomNumbers } from "../../host/base/random.js";
import type { Job } from "../../host/gpu/job.js";
import { distancesIn, sampleDistance } from "../../host/kernels/distance.js";
import type { Hull } from "../../host/tets/skin.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { type Cover, coverCubes, type DistanceField } from "../../host/trees/cover.js";
import { type Lattice, latticePoints } from "../../host/trees/lattice.js";
import { boundsOf } from "../geometry/frame.js";

/** The pitch, in sizes, at which the mean edge is about the size. */
export const PITCH = 1.1;
/** Points stray by this share of the pitch, so that no five are on a sphere, which only slow arithmetic could tell. */
const JITTER = 1e-5;

export function distanceToHull({ points, triangles }: Hull, job: Job): DistanceField {
  const bvh = buildBvh(points, triangles);
  const sign = { dipoles: new Float32Array(), open: false, watertight: true };
  return async (places, reach) => distancesIn(await sampleDistance(bvh, sign, places, reach, job));
}

/** The cubes of a lattice that are in a hull, or within `margin` of it. */
export async function cubesWithin(
  hull: Hull,
  field: DistanceField,
  pitch: number,
  margin: number,
): Promise<Cover & { readonly lattice: Lattice }> {
  const box = boundsOf(hull.points);
  const counts = [0, 1, 2].map((axis) => Math.ceil((box[axis + 3] - box[axis]) / pitch));
  const origin = counts.map((count, axis) => (box[axis] + box[axis + 3] - count * pitch) / 2);
  const lattice = { origin, pitch, counts };
  return { lattice, ...(await coverCubes(field, lattice, margin, [-1])) };
}

/** The points that are in the hull, and further than `clearance` from it. */
export async function latticeWithin(hull: Hull, pitch: number, clearance: number, job: Job): Promise<Float64Array> {
  const field = distanceToHull(hull, job);
  const { lattice, keys, depths } = await cubesWithin(hull, field, pitch, clearance);
  const { origin } = lattice;
  const points = new Float64Array(2 * keys.length);
  points.set(latticePoints(origin, pitch, keys, 0.25));
  points.set(latticePoints(origin, pitch, keys, 0.75), keys.length);
  const isKept = new Uint8Array(2 * depths.length).fill(1);
  const near = indicesWhere(isKept.length, (at) => depths[at % depths.length] === 0);
  const distances = await field(gather(points, 3, near), 1.01 * clearance);
  for (let at = 0; at < near.length; at++) isKept[near[at]] = Number(distances[at] < -clearance);
  const random = randomNumbers();
  const kept = marked(isKept);
  return gather(points, 3, kept).map((value) => value + JITTER * pitch * random());
}
