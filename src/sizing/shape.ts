/** Where the shape of a solid asks for smaller elements: curvature, thin walls and narrow gaps. */

import { marked } from "../../host/base/arrays.js";
import { VERTEX_BITS } from "../../host/base/cube.js";
import type { Job } from "../../host/gpu/job.js";
import { cornersOf } from "../../host/trees/cube-corners.js";
import { LatticeSet, latticePoints } from "../../host/trees/lattice.js";
import { areaVector } from "../../host/trees/winding.js";
import { distanceField, nearestTriangles, type Solid } from "../geometry/solid.js";
import { surfaceSamples } from "../quality/gaps.js";

/** Where the interpolated distance is flatter than this, a wall or a gap is lost between the cube's corners. */
const LEAST_SLOPE = 0.25;
const MOST_SAMPLES = 300_000;

/** Points of the surface, close enough to judge elements of `size` and a few levels below. */
export function shapeSamples(solid: Solid, size: number): Float64Array {
  return surfaceSamples(solid, Math.max(size / 2, Math.sqrt(solid.area / MOST_SAMPLES)));
}

/**
 * MCHex's error measure, taken on the surface instead of at finer nodes: the distance is interpolated trilinearly in
 * the cube of side `size` around each sample. It should be zero; over its slope, it is how far the surface strays.
 */
export async function shapeErrors(solid: Solid, samples: Float64Array, size: number, job: Job): Promise<Float32Array> {
  const count = samples.length / 3;
  const cubes = new LatticeSet();
  const cubeOf = new Uint32Array(count);
  const index = (at: number) => Math.floor(samples[at] / size);
  for (let at = 0; at < count; at++) cubeOf[at] = cubes.add(index(3 * at), index(3 * at + 1), index(3 * at + 2));
  const { cubes: cornerOf, keys } = cornersOf(cubes.keys);
  const distances = await distanceField(solid, job)(latticePoints([0, 0, 0], size, keys), 1.8 * size);

  const errors = new Float32Array(count);
  for (let at = 0; at < count; at++) {
    const u = samples[3 * at] / size - index(3 * at);
    const v = samples[3 * at + 1] / size - index(3 * at + 1);
    const w = samples[3 * at + 2] / size - index(3 * at + 2);
    let value = 0;
    let alongX = 0;
    let alongY = 0;
    let alongZ = 0;
    for (let corner = 0; corner < 8; corner++) {
      const distance = distances[cornerOf[8 * cubeOf[at] + VERTEX_BITS[corner]]];
      const a = corner & 1 ? u : 1 - u;
      const b = corner & 2 ? v : 1 - v;
      const c = corner & 4 ? w : 1 - w;
      value += a * b * c * distance;
      alongX += (corner & 1 ? b : -b) * c * distance;
      alongY += (corner & 2 ? a : -a) * c * distance;
      alongZ += (corner & 4 ? a : -a) * b * distance;
    }
    const slope = Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ) / size;
    errors[at] = Math.abs(value) / Math.max(LEAST_SLOPE, slope);
  }
  return errors;
}

/** The steps along the normal, as shares of the depth, at which a probe must still be on the side that it set out into. */
const PROBES = [-1, -0.5, 0.5, 1];

/** The samples at which the part, or the space beside it, is thinner than their `depths`. */
export async function thinSamples(
  solid: Solid,
  samples: Float64Array,
  depths: Float64Array,
  job: Job,
): Promise<Uint32Array> {
  const normals = new Float64Array(samples.length);
  for (const [at, triangle] of nearestTriangles(solid.bvh, samples).entries()) {
    const normal = normals.subarray(3 * at, 3 * at + 3);
    const area = areaVector(solid.bvh.triangles, triangle, normal) || 1;
    for (let axis = 0; axis < 3; axis++) normal[axis] /= area;
  }
  const thin = new Uint8Array(depths.length);
  for (const step of PROBES) {
    const probes = samples.map((coordinate, at) => coordinate + step * depths[(at / 3) | 0] * normals[at]);
    const distances = await distanceField(solid, job)(probes, 1e-6);
    for (let at = 0; at < thin.length; at++) if (step * distances[at] < 0) thin[at] = 1;
  }
  return marked(thin);
}
