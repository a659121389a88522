import { extended } from "../../host/base/arrays.js";

/** Eight-node faces, listed round their rims, as four flat quads each, with a new point where the face has its middle. */
export function quartered(given: Float64Array, faces: Uint32Array): [points: Float64Array, quads: Uint32Array] {
  const points = extended(given, given.length + (3 * faces.length) / 8);
  const quads = new Uint32Array(2 * faces.length);
  for (let at = 0; at < faces.length; at++) {
    const [first, middle] = [at - (at % 8), given.length / 3 + (at >> 3)];
    for (let axis = 0; axis < 3; axis++)
      points[3 * middle + axis] += given[3 * faces[at] + axis] * (at % 2 ? 0.5 : -0.25);
    if (at % 2 === 0) quads.set([faces[at], faces[at + 1], middle, faces[first + ((at + 7) % 8)]], 2 * at);
  }
  return [points, quads];
}
