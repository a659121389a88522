import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../notes.js";
import { binaryRows, type Pieces, text } from "../writing/pieces.js";
import { cornerCount, facesOf } from "./faces.js";

const POINT_BYTES = 3 * Float64Array.BYTES_PER_ELEMENT;
const QUAD_BYTES = 1 + 4 * Int32Array.BYTES_PER_ELEMENT;

/** Binary, with doubles. The format has no names. */
export function* writePly(mesh: Mesh, notes: Notes): Pieces {
  notes.omittedAll("groups", mesh.groups);
  const { points, corners } = facesOf(mesh);
  const header = [
    "ply",
    "format binary_little_endian 1.0",
    `element vertex ${points.length / 3}`,
    ...["x", "y", "z"].map((axis) => `property double ${axis}`),
    `element face ${corners.length / 4}`,
    "property list uchar int vertex_indices",
    "end_header\n",
  ];
  yield text(header.join("\n"));
  yield* binaryRows(points.length / 3, POINT_BYTES, (point, view, at) => {
    for (let axis = 0; axis < 3; axis++) view.setFloat64(at + 8 * axis, points[3 * point + axis], true);
    return at + POINT_BYTES;
  });
  yield* binaryRows(corners.length / 4, QUAD_BYTES, (face, view, at) => {
    const count = cornerCount(corners, face);
    view.setUint8(at, count);
    for (let k = 0; k < count; k++) view.setInt32(at + 1 + 4 * k, corners[4 * face + k], true);
    return at + 1 + 4 * count;
  });
}
