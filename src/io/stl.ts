/** STL, text and binary. Normals are ignored: the order of the vertices gives the side. */

import { MeshwrightError } from "../../host/base/errors.js";
import type { Task } from "../../host/base/task.js";
import { ITEMS_PER_PAUSE, PolygonSoup } from "./polygon-soup.js";
import { Scanner } from "./scanner.js";
import { asByteText, looksLikeText } from "./text-encoding.js";

/** 80 bytes of anything, then the number of triangles. */
export const HEADER_BYTES = 84;
/** A normal and three vertices, of three floats each, then an attribute word. */
export const RECORD_BYTES = 50;
const VECTOR_BYTES = 12;

export function readStl(bytes: Uint8Array, name: string, task: Task): Promise<PolygonSoup> {
  // A binary file may start with "solid" too, so its length decides first.
  if (bytes.length !== HEADER_BYTES + RECORD_BYTES * statedCount(bytes)) {
    const text = asByteText(bytes);
    if (looksLikeText(text)) return readText(new Scanner(text, name), task);
  }
  return readBinary(bytes, name, task);
}

function statedCount(bytes: Uint8Array): number {
  if (bytes.length < HEADER_BYTES) return 0;
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES - 4, true);
}

async function readBinary(bytes: Uint8Array, name: string, task: Task): Promise<PolygonSoup> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = checkedCount(bytes, name);
  const soup = new PolygonSoup();
  soup.reserve(count);
  await task.inBatches(count, ITEMS_PER_PAUSE, (from, to) => {
    for (let triangle = from; triangle < to; triangle++) {
      for (let corner = 1; corner <= 3; corner++) {
        const at = HEADER_BYTES + RECORD_BYTES * triangle + VECTOR_BYTES * corner;
        const x = view.getFloat32(at, true);
        const y = view.getFloat32(at + 4, true);
        const z = view.getFloat32(at + 8, true);
        if (!Number.isFinite(x + y + z)) {
          refuse(name, `triangle ${triangle + 1} has a corner at (${x}, ${y}, ${z}), which is not finite.`);
        }
        soup.addCornerAt(x, y, z);
      }
      soup.endFace();
    }
  });
  return soup;
}

function checkedCount(bytes: Uint8Array, name: string): number {
  if (bytes.length < HEADER_BYTES) refuse(name, `${bytes.length} bytes are too short for a binary STL file.`);
  const stated = statedCount(bytes);
  const room = (bytes.length - HEADER_BYTES) / RECORD_BYTES;
  // Exporters that write to a pipe cannot go back to fill in the count.
  if (stated === 0 && Number.isInteger(room)) return room;
  const mismatch = `the header promises ${stated} triangles, but the file holds ${Math.floor(room)}`;
  if (room < stated) refuse(name, `${mismatch}. It is cut off, or is not STL.`);
  const surplus = bytes.subarray(HEADER_BYTES + RECORD_BYTES * stated);
  const isPadding = surplus.length < RECORD_BYTES || surplus.every((byte) => byte === surplus[0]);
  if (!isPadding) refuse(name, `${mismatch}. It is damaged, or is not STL.`);
  return stated;
}

function refuse(name: string, message: string): never {
  throw new MeshwrightError("bad-input", `${name}: ${message} Copy or export it again.`);
}

async function readText(scanner: Scanner, task: Task): Promise<PolygonSoup> {
  const soup = new PolygonSoup();
  let inSolid = false;
  for (let statement = 1; !scanner.atEnd(); statement++) {
    if (scanner.accept("facet")) {
      readFacet(scanner, soup);
    } else if (scanner.accept("solid")) {
      soup.usePatch(scanner.restOfLine());
      inSolid = true;
    } else if (acceptEnd(scanner, "endsolid", "solid")) {
      scanner.skipLine();
      soup.usePatch("");
      inSolid = false;
    } else if (scanner.accept("color")) {
      scanner.skipLine();
    } else {
      scanner.expected(inSolid ? '"facet" or "endsolid"' : '"solid", which starts an STL file');
    }
    if (statement % ITEMS_PER_PAUSE === 0) await task.pause();
  }
  if (inSolid) scanner.expected('"endsolid"');
  return soup;
}

function readFacet(scanner: Scanner, soup: PolygonSoup): void {
  skipNormal(scanner);
  if (!scanner.accept("loop")) scanner.expected('"outer loop"');
  while (!scanner.atEnd() && scanner.accept("vertex")) {
    soup.addCornerAt(scanner.number("x"), scanner.number("y"), scanner.number("z"));
  }
  if (!soup.endFace()) scanner.expected('"vertex"');
  if (!acceptEnd(scanner, "endloop", "loop")) scanner.expected('"endloop"');
  scanner.skipSpace();
  if (!acceptEnd(scanner, "endfacet", "facet")) scanner.expected('"endfacet"');
}

/** Moves past "outer". The normal before it may be missing, or hold anything, such as "nan" or "-1.#IND". */
function skipNormal(scanner: Scanner): void {
  const mostWords = 4;
  for (let words = 0; words <= mostWords && !scanner.atEnd(); words++) {
    if (scanner.accept("outer")) return;
    if (words < mostWords) scanner.skipRestOfWord();
  }
  scanner.expected('"outer loop"');
}

/** Some exporters write "end loop" for "endloop". */
function acceptEnd(scanner: Scanner, joined: string, part: string): boolean {
  return scanner.accept(joined) || (scanner.accept("end") && scanner.accept(part));
}
