import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { areaVector } from "../../../host/trees/winding.js";
import type { Soup } from "./soup.js";

/** Triangles must face their vertex's normal by this cosine, or they may be folded onto each other. */
const LEAST_COSINE = 0.05;
/** A direction that no part is likely to be aligned with. */
const ASKEW = [0.5377, 0.3188, 0.7805];

/**
 * Flags the vertices of a closed soup whose triangles, seen along the normal, all face the eye and go round once.
 * No two of those can meet elsewhere, which settles most pairs of neighbours at once.
 */
export function plainStars({ points, triangles, bvh, count }: Soup): Uint8Array {
  const normals = new Float32Array(3 * count);
  const sums = new Float32Array(points.length);
  const normal = new Float64Array(3);
  for (let place = 0; place < count; place++) {
    const first = 3 * bvh.source[place];
    const area = areaVector(bvh.triangles, place, normal) || 1;
    for (let axis = 0; axis < 3; axis++) {
      normals[first + axis] = normal[axis] / area;
      for (let corner = first; corner < first + 3; corner++) sums[3 * triangles[corner] + axis] += normal[axis] / area;
    }
  }
  const rounds = new Uint32Array(points.length / 3);
  for (let corner = 0; corner < triangles.length; corner++) {
    const at = 3 * triangles[corner];
    const own = corner - (corner % 3);
    const facing = sums[at] * normals[own] + sums[at + 1] * normals[own + 1] + sums[at + 2] * normals[own + 2];
    if (facing <= LEAST_COSINE * Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2)) rounds[at / 3] += 2;
    else if (isLeft(at, triangles[nextEdge(corner)]) && !isLeft(at, triangles[previousEdge(corner)])) rounds[at / 3]++;
  }
  return new Uint8Array(rounds.length).map((_, vertex) => Number(rounds[vertex] === 1));

  /** Which side a vertex is on, of the plane through the normal at `at` and along ASKEW. */
  function isLeft(at: number, vertex: number): boolean {
    const x = (points[3 * vertex] - points[at]) * (sums[at + 1] * ASKEW[2] - sums[at + 2] * ASKEW[1]);
    const y = (points[3 * vertex + 1] - points[at + 1]) * (sums[at + 2] * ASKEW[0] - sums[at] * ASKEW[2]);
    const z = (points[3 * vertex + 2] - points[at + 2]) * (sums[at] * ASKEW[1] - sums[at + 1] * ASKEW[0]);
    return x + y + z > 0;
  }
}
