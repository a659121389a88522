/** The distance between a mesh's boundary and its geometry, both ways, by sampling. */
import { indicesWhere } from "../../host/base/arrays.js";
import { Growing } from "../../host/base/growing.js";
import type { Job } from "../../host/gpu/job.js";
import { sampleDistance } from "../../host/kernels/distance.js";
import { buildBvh, buildFanBvh } from "../../host/trees/bvh.js";
import type { Solid } from "../geometry/solid.js";
import { fanOf } from "./fan.js";

/** Points on one surface, and for each the four values of `sampleDistance` to the other. */
export interface GapSamples {
  readonly points: Float64Array;
  readonly samples: Float64Array;
  readonly widest: number;
}

export interface Gaps {
  readonly fromMesh: GapSamples;
  readonly fromGeometry: GapSamples;
}

/** Faces whose centres are furthest off get a closer look: a tenth, up to this many, in this many steps along each side. */
const CLOSER_FACES = 2000;
const CLOSER_STEPS = 3;

/** `quads` holds four points a face; a triangle repeats its last one. A quad is four triangles about its centre. */
export async function measureGaps(solid: Solid, points: Float64Array, quads: Uint32Array, job: Job): Promise<Gaps> {
  const fan = fanOf(points, quads);
  const centres = await gapSamples(solid, fan.points.subarray(points.length), job);
  const distances = new Float64Array(quads.length / 4).map((_, quad) => centres.samples[4 * quad + 3]);
  const most = Math.min(CLOSER_FACES, Math.ceil(distances.length / 10));
  const bar = distances.slice().sort()[distances.length - most];
  const closer = new Growing(new Float64Array());
  for (const quad of indicesWhere(distances.length, (at) => distances[at] >= bar).subarray(0, 4 * most)) {
    for (const point of [...quads.subarray(4 * quad, 4 * quad + 4), points.length / 3 + quad]) {
      for (let axis = 0; axis < 3; axis++) closer.push(fan.points[3 * point + axis]);
    }
    for (let part = 4 * quad; part < 4 * quad + 4; part++)
      scatter(fan.points, fan.triangles, part, CLOSER_STEPS, closer);
  }
  const fromMesh = await gapSamples(solid, closer.toArray(), job);

  const spacing = Math.sqrt(solid.area / Math.max(10_000, Math.min(100_000, 2 * quads.length)));
  const hasQuads = quads.some((point, at) => (at & 3) === 3 && point !== quads[at - 1]);
  const bvh = hasQuads
    ? buildFanBvh(fan.points, fan.triangles)
    : buildBvh(
        points,
        quads.filter((_, at) => (at & 3) < 3),
      );
  return { fromMesh, fromGeometry: await gapSamples({ bvh }, surfaceSamples(solid, spacing), job) };
}

async function gapSamples({ bvh }: Pick<Solid, "bvh">, points: Float64Array, job: Job): Promise<GapSamples> {
  const samples = await sampleDistance(bvh, undefined, points, Infinity, job);
  let widest = 0;
  for (let at = 3; at < samples.length; at += 4) widest = Math.max(widest, samples[at]);
  return { points, samples, widest };
}

/** Every vertex, and points about `spacing` apart on the triangles that are larger than that. */
export function surfaceSamples({ points, triangles }: Solid, spacing: number): Float64Array {
  const result = new Growing(points);
  for (let triangle = 0; 3 * triangle < triangles.length; triangle++) {
    const length = (side: number) => {
      const [a, b] = [3 * triangles[3 * triangle + side], 3 * triangles[3 * triangle + ((side + 1) % 3)]];
      return Math.sqrt(
        (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2,
      );
    };
    const lengths = [length(0), length(1), length(2)];
    const rows = Math.round(Math.max(...lengths) / spacing);
    const shortest = lengths.indexOf(Math.min(...lengths));
    if (rows > 1) scatter(points, triangles, triangle, rows, result, shortest, Math.ceil(lengths[shortest] / spacing));
  }
  return result.toArray();
}

/** Adds points in `rows` rows along the side `base`, but no vertex. The row on that side has `columns` steps. */
function scatter(
  points: Float64Array,
  triangles: Uint32Array,
  triangle: number,
  rows: number,
  into: Growing<Float64Array>,
  base = 0,
  columns = rows,
): void {
  const [a, b, apex] = [0, 1, 2].map((corner) => 3 * triangles[3 * triangle + ((base + corner) % 3)]);
  for (let row = 1; row <= rows; row++) {
    const down = row / rows;
    const steps = Math.ceil(down * columns);
    const skipped = row === rows ? 1 : 0;
    for (let step = skipped; step <= steps - skipped; step++) {
      const along = step / (steps || 1);
      for (let axis = 0; axis < 3; axis++) {
        into.push(
          (1 - down) * points[apex + axis] + down * ((1 - along) * points[a + axis] + along * points[b + axis]),
        );
      }
    }
  }
}
