import { cross, minus, norm, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../notes.js";
import { HEADER_BYTES, RECORD_BYTES } from "../stl.js";
import { binaryRows, type Pieces, text, textRows } from "../writing/pieces.js";
import type { TextBuffer } from "../writing/text-buffer.js";
import { cornerCount, type Faces, facesOf, wordsFor } from "./faces.js";

/** Rounding to f32 may move a point by this share of an edge at it. */
const ROUNDING = 1e-3;

/** Binary, unless that would lose names, or spoil a mesh that lies far from the origin. */
export function writeStl(mesh: Mesh, notes: Notes): Pieces {
  const faces = facesOf(mesh);
  return faces.runs.some(({ name }) => name) || !survivesRounding(faces) ? asText(faces, notes) : asBinary(faces);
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

function* asText(faces: Faces, notes: Notes): Pieces {
  const { runs } = faces;
  for (const [run, word] of wordsFor(faces, notes).entries()) {
    yield text(`solid ${word}\n`);
    const start = runs[run - 1]?.end ?? 0;
    yield* textRows(runs[run].end - start, (out, row) => {
      for (const facet of facetsOf(faces, start + row)) spellFacet(out, facet);
    });
    yield text(`endsolid ${word}\n`);
  }
}

function spellFacet(out: TextBuffer, [normal, ...corners]: readonly Vector[]): void {
  out.ascii("facet normal ").point(normal, 0).ascii("\n outer loop\n");
  for (const corner of corners) out.ascii("  vertex ").point(corner, 0).ascii("\n");
  out.ascii(" endloop\nendfacet\n");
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
