import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../notes.js";
import { type Pieces, text, textRows } from "../writing/pieces.js";
import { cornerCount, facesOf, wordsFor } from "./faces.js";

/** Triangles and quads, with a group for each name. */
export function* writeObj(mesh: Mesh, notes: Notes): Pieces {
  const faces = facesOf(mesh);
  const { points, corners, runs } = faces;
  yield* textRows(points.length / 3, (out, point) => out.ascii("v ").point(points, point).ascii("\n"));
  for (const [run, word] of wordsFor(faces, notes).entries()) {
    if (word) yield text(`g ${word}\n`);
    const start = runs[run - 1]?.end ?? 0;
    yield* textRows(runs[run].end - start, (out, row) => {
      const face = start + row;
      out.ascii("f");
      for (let k = 0; k < cornerCount(corners, face); k++) out.ascii(" ").integer(corners[4 * face + k] + 1);
      out.ascii("\n");
    });
  }
}
