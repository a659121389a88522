/** Shape errors for a solid with features, whose creases the mesh follows at any size. */
import { cross, dot, minus, perpendicular, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import type { Features } from "../geometry/features/features.js";
import type { Solid } from "../geometry/solid.js";

/** A wall needs this many sizes to hold a cell of the grid, and a gap this many to stay open. */
const WALL = 1.3;
const GAP = 1;
/** Normals this opposed belong to the two sides of a wall or a gap, and not to a crease. */
const OPPOSED = -0.8;

/** How far each sample's smooth piece falls away from a quad of side `size` there. Endless in a thin wall or gap. */
export async function facetErrors(
  solid: Solid,
  features: Features,
  samples: Float64Array,
  size: number,
  job: Job,
): Promise<Float32Array> {
  const { edges, charts, chartOf, forest } = features;
  const [whole, piece] = [new ClosestPoint(solid.bvh), new ClosestPoint(forest)];
  const isCurved = new Set<number>();
  for (let edge = 0; edge < edges.bends.length; edge++) {
    const [here, there] = [edge, edges.partner[edge]].map((side) => charts[chartOf[Math.floor(side / 3)]]?.pieceRoot);
    if (here === there && edges.bends[edge] > 1e-3) isCurved.add(here);
  }

  function errorAt(place: Vector): number {
    whole.findAnywhere(...place);
    const triangle = solid.bvh.source[whole.triangle];
    const normal = vectorAt(edges.normals, triangle);
    for (const depth of [(-WALL / 2) * size, (GAP / 2) * size]) {
      if (!whole.find(...plus(place, normal, depth), Math.abs(depth))) continue;
      if (dot(normal, vectorAt(edges.normals, solid.bvh.source[whole.triangle])) < OPPOSED) return Infinity;
    }
    const root = charts[chartOf[triangle]].pieceRoot;
    if (!isCurved.has(root)) return 0;
    const first = perpendicular(normal);
    let error = 0;
    for (const tangent of [first, cross(normal, first)]) {
      let drop = 0;
      for (const step of [-size / 2, size / 2]) {
        if (piece.find(...plus(place, tangent, step), 0.6 * size, root))
          drop += dot(normal, minus(place, [piece.x, piece.y, piece.z]));
      }
      error += Math.abs(drop) / 2;
    }
    return error;
  }

  const errors = new Float32Array(samples.length / 3);
  await job.inBatches(errors.length, 4096, (from, to) => {
    for (let at = from; at < to; at++) errors[at] = errorAt(vectorAt(samples, at));
  });
  return errors;
}
