/** Geomview's OFF, as text, with its variants that add normals, colours or texture coordinates. */

import { MeshwrightError } from "../../host/base/errors.js";
import type { Task } from "../../host/base/task.js";
import { ITEMS_PER_PAUSE, PolygonSoup } from "./polygon-soup.js";
import { Scanner } from "./scanner.js";
import { asByteText } from "./text-encoding.js";

/** The shortest vertex is "0 0 0" and the shortest face is "0", each with one byte before it. */
const MIN_VERTEX_BYTES = 6;
const MIN_FACE_BYTES = 2;

export async function readOff(bytes: Uint8Array, name: string, task: Task): Promise<PolygonSoup> {
  const scanner = new Scanner(asByteText(bytes), name, { comment: "#" });
  const { vertices, faces } = readHeader(scanner);
  const soup = new PolygonSoup();
  await task.inBatches(vertices + faces, ITEMS_PER_PAUSE, (from, to) => {
    for (let row = from; row < to; row++) {
      scanner.skipSpace();
      if (row < vertices) soup.addVertex(scanner.number("x"), scanner.number("y"), scanner.number("z"));
      else readFace(scanner, soup);
      // A normal or a colour may follow.
      scanner.skipLine();
    }
  });
  if (faceFollows(scanner)) scanner.fail(`the header promises ${faces} faces, but more follow. Correct its count.`);
  return soup;
}

function readHeader(scanner: Scanner): { vertices: number; faces: number } {
  readKeyword(scanner);
  scanner.skipSpace();
  const vertices = scanner.integer("the number of vertices");
  const faces = scanner.integer("the number of faces");
  const promise = `the header promises ${vertices} vertices and ${faces} faces`;
  if (vertices < 0 || faces < 0) scanner.fail(`${promise}, but a count cannot be negative.`);
  if (MIN_VERTEX_BYTES * vertices + MIN_FACE_BYTES * faces > scanner.bytes.length - scanner.position) {
    scanner.fail(`${promise}, but the file is too short for them. It is cut off: copy or export it again.`);
  }
  // The number of edges is of no use.
  scanner.skipLine();
  return { vertices, faces };
}

/** The keyword is optional, and in some collections the first count is joined to it. */
function readKeyword(scanner: Scanner): void {
  scanner.skipSpace();
  const start = scanner.position;
  const word = scanner.word();
  const match = /^(?:ST)?C?N?(4?n?)OFF/i.exec(word);
  scanner.position = start + (match?.[0].length ?? 0);
  if (!match && !/^\d+$/.test(word)) scanner.expected('"OFF"');
  if (match?.[1] || scanner.accept("binary")) {
    const cause = "OFF is read only as text with three coordinates a vertex";
    throw new MeshwrightError("unsupported", `${scanner.name}: ${cause}. Export the model as plain OFF, PLY or STL.`);
  }
}

function readFace(scanner: Scanner, soup: PolygonSoup): void {
  const size = scanner.integer("the number of a face's corners");
  if (size < 0) scanner.fail(`a face cannot have ${size} corners.`);
  for (let corner = 0; corner < size; corner++) {
    const index = scanner.integer("a vertex index");
    if (index < 0 || index >= soup.vertexCount) {
      scanner.fail(`a face uses vertex ${index}, but there are ${soup.vertexCount} vertices, counted from 0.`);
    }
    soup.addCorner(index);
  }
  soup.endFace();
}

/** A list of edges may follow the faces, and is ignored; but one more face means that a count is wrong. */
function faceFollows(scanner: Scanner): boolean {
  scanner.skipSpace();
  const size = scanner.tryNumber();
  let indices = 0;
  while (Number.isInteger(scanner.tryNumber())) indices++;
  return size >= 3 && indices >= size;
}
