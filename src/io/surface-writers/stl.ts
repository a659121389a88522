import { cross, minus, norm, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Mesh } from "../../model/mesh.js";
import { HEADER_BYTES, RECORD_BYTES } from "../stl.js";
import { cornerCount, type Faces, facesOf } from "./faces.js";
import { binaryRows, coordinates, type Pieces, text, textRows, wordsFor } from "./pieces.js";

/** Rounding to f32 may move a point by this share of an edge at it. */
const ROUNDING = 1e-3;

/** Binary, unless that would lose names, or spoil a mesh that lies far from the origin. */
export function writeStl(mesh: Mesh): Pieces {
  const faces = facesOf(mesh);
  return faces.runs.some(({ name }) => name) || !survivesRounding(faces) ? asText(faces) : asBinary(faces);
}

function survivesRounding({ points, corners }: Faces): boolean {
  const rounded = new Float32Array(points);
  return corners.every((point, at) => {
    const next = corners[(at & ~3) | ((at + 1) & 3)];
    const place = vectorAt(points, point);
    const shift = norm(minus(vectorAt(rounded, point), place));
    return next === point || shift <= ROUNDING * norm(minus(vectorAt(points, next), place));
  });
}

/** The normal and the three corners of each of a face's triangles. A quad is cut along its shorter diagonal. */
function facetsOf({ points, corners }: Faces, face: number): Vector[][] {
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => vectorAt(points, corners[4 * face + k]));
  const facet = (p: Vector, q: Vector, r: Vector) => [unit(cross(minus(q, p), minus(r, p))), p, q, r];
  if (cornerCount(corners, face) === 3) return [facet(a, b, c)];
  return norm(minus(a, c)) <= norm(minus(b, d)) ? [facet(a, b, c), facet(a, c, d)] : [facet(a, b, d), facet(b, c, d)];
}

function* asText(faces: Faces): Pieces {
  const { runs } = faces;
  for (const [run, word] of wordsFor(runs.map(({ name }) => name)).entries()) {
    yield text(`solid ${word}\n`);
    yield* textRows(runs[run - 1]?.end ?? 0, runs[run].end, (face) => facetsOf(faces, face).map(facetText).join(""));
    yield text(`endsolid ${word}\n`);
  }
}

function facetText([normal, ...corners]: readonly Vector[]): string {
  const vertices = corners.map((corner) => `  vertex ${coordinates(corner, 0)}\n`).join("");
  return `facet normal ${coordinates(normal, 0)}\n outer loop\n${vertices} endloop\nendfacet\n`;
}

function* asBinary(faces: Faces): Pieces {
  const faceCount = faces.corners.length / 4;
  let count = 0;
  for (let face = 0; face < faceCount; face++) count += cornerCount(faces.corners, face) - 2;
  const header = new Uint8Array(HEADER_BYTES);
  header.set(text("binary STL from meshwright".padEnd(HEADER_BYTES - 4)));
  new DataView(header.buffer).setUint32(HEADER_BYTES - 4, count, true);
  yield header;
  yield* binaryRows(faceCount, 2 * RECORD_BYTES, (face, view, start) => {
    let at = start;
    for (const facet of facetsOf(faces, face)) {
      for (let k = 0; k < 12; k++) view.setFloat32(at + 4 * k, facet[(k / 3) | 0][k % 3], true);
      at += RECORD_BYTES;
    }
    return at;
  });
}
