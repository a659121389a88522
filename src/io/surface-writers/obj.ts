import type { Mesh } from "../../model/mesh.js";
import { cornerCount, facesOf } from "./faces.js";
import { coordinates, type Pieces, text, textRows, wordsFor } from "./pieces.js";

/** Triangles and quads, with a group for each name. */
export function* writeObj(mesh: Mesh): Pieces {
  const { points, corners, runs } = facesOf(mesh);
  yield* textRows(0, points.length / 3, (point) => `v ${coordinates(points, point)}\n`);
  for (const [run, word] of wordsFor(runs.map(({ name }) => name)).entries()) {
    if (word) yield text(`g ${word}\n`);
    yield* textRows(runs[run - 1]?.end ?? 0, runs[run].end, (face) => {
      let line = "f";
      for (let k = 0; k < cornerCount(corners, face); k++) line += ` ${corners[4 * face + k] + 1}`;
      return `${line}\n`;
    });
  }
}
