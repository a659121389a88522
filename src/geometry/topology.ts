import { Components } from "../../host/base/components.js";

export interface Topology {
  /** Vertices minus edges plus faces: 2 for each shell, less 2 for each handle. */
  readonly euler: number;
  readonly shells: number;
}

/** Of a closed manifold surface whose faces have `corners` vertices each. */
export function closedTopology(faces: Uint32Array, corners: number, pointCount: number): Topology {
  const components = new Components(pointCount);
  const used = new Uint8Array(pointCount);
  let vertices = 0;
  let joins = 0;
  for (let at = 0; at < faces.length; at++) {
    if (!used[faces[at]]) vertices++;
    used[faces[at]] = 1;
    if (at % corners > 0 && components.join(faces[at - 1], faces[at])) joins++;
  }
  return { euler: vertices - faces.length / 2 + faces.length / corners, shells: vertices - joins };
}

/** Of triangles, once each of their holes is capped. `rim` holds the two ends of each edge that has one triangle. */
export function cappedTopology(triangles: Uint32Array, rim: Uint32Array, pointCount: number): Topology {
  const { euler, shells } = closedTopology(triangles, 3, pointCount);
  const holes = closedTopology(rim, 2, pointCount).shells;
  return { euler: euler - rim.length / 4 + holes, shells };
}
