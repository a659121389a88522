import { BufferAttribute, BufferGeometry, Vector3 } from "three";
import { MeshBVH, SAH } from "three-mesh-bvh";
import type { Solid } from "../src/geometry/solid.js";

/** Unsigned distances by three-mesh-bvh, on the tree that it recommends for fast queries. */
export function peerDistances({ points, triangles }: Solid): (queries: Float64Array) => Float64Array {
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(Float32Array.from(points), 3))
    .setIndex(new BufferAttribute(triangles.slice(), 1));
  const bvh = new MeshBVH(geometry, { strategy: SAH });
  const query = new Vector3();
  const hit = { point: new Vector3(), distance: 0, faceIndex: 0 };
  return (queries) => {
    const distances = new Float64Array(queries.length / 3);
    for (let at = 0; at < distances.length; at++) {
      bvh.closestPointToPoint(query.fromArray(queries, 3 * at), hit);
      distances[at] = hit.distance;
    }
    return distances;
  };
}
