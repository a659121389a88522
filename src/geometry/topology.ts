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
