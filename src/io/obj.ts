/** Wavefront OBJ: vertices, faces, groups and objects. Materials, normals, points and lines are passed over. */

import { MeshwrightError } from "../../host/base/errors.js";
import type { Task } from "../../host/base/task.js";
import { ITEMS_PER_PAUSE, PolygonSoup } from "./polygon-soup.js";
import { Scanner } from "./scanner.js";
import { asByteText } from "./text-encoding.js";

/** Parts a vertex's index from those of its texture coordinate and normal. */
const SLASH = "/".charCodeAt(0);

/** The highest vertex that a face uses, counted from 1, and where. It is checked last, as it may be listed late. */
interface Highest {
  index: number;
  position: number;
}

export async function readObj(bytes: Uint8Array, name: string, task: Task): Promise<PolygonSoup> {
  const scanner = new Scanner(asByteText(bytes), name, { comment: "#", continuation: true });
  const soup = new PolygonSoup();
  const highest: Highest = { index: 0, position: 0 };
  let object = "";
  for (let statement = 1; !scanner.atEnd(); statement++) {
    if (scanner.accept("v")) {
      soup.addVertex(scanner.number("x"), scanner.number("y"), scanner.number("z"));
      // A weight or a colour may follow.
      while (!scanner.atLineEnd()) scanner.number("a weight, a colour or the end of the line");
    } else if (scanner.accept("f") || scanner.accept("fo")) {
      readFace(scanner, soup, highest);
    } else if (scanner.accept("o")) {
      object = readName(scanner);
      soup.usePatch(object);
    } else if (scanner.accept("g")) {
      const group = readName(scanner);
      // "default" is the format's word for no group.
      soup.usePatch(group === "" || group === "default" ? object : group);
    } else {
      skipStatement(scanner);
    }
    if (statement % ITEMS_PER_PAUSE === 0) await task.pause();
  }
  if (highest.index > soup.vertexCount) {
    scanner.fail(`a face uses vertex ${highest.index}, but the file has only ${soup.vertexCount}.`, highest.position);
  }
  return soup;
}

function readFace(scanner: Scanner, soup: PolygonSoup, highest: Highest): void {
  while (!scanner.atLineEnd()) {
    const index = scanner.integer("a vertex index", SLASH);
    scanner.skipRestOfWord();
    if (index === 0) scanner.fail("a face uses vertex 0, but OBJ counts vertices from 1.");
    if (-index > soup.vertexCount) {
      scanner.fail(`a face uses vertex ${index}, but only ${soup.vertexCount} vertices come before it.`);
    }
    if (index > highest.index) {
      highest.index = index;
      highest.position = scanner.position;
    }
    soup.addCorner(index > 0 ? index - 1 : soup.vertexCount + index);
  }
  // Some exporters write a loose edge as a face of two corners; but in an unfinished last line, it is a cut.
  if (!soup.endFace() && scanner.position === scanner.bytes.length) scanner.expected("a vertex index");
}

function readName(scanner: Scanner): string {
  return scanner.restOfLine().replace(/(^|\s+)#.*/, "");
}

/** Exporters add statements of their own, so any keyword passes. Anything else may be a damaged vertex or face. */
function skipStatement(scanner: Scanner): void {
  if (!scanner.accept("vn") && !scanner.accept("vt")) {
    const start = scanner.position;
    const keyword = scanner.word();
    if (keyword === "surf") {
      const cause = `${scanner.name}, line ${scanner.lineNumber()}: free-form surfaces in OBJ are not read`;
      throw new MeshwrightError("unsupported", `${cause}. Export the model as polygons.`);
    }
    if (!/^([a-z_]+|curv2)$/i.test(keyword)) {
      scanner.position = start;
      scanner.expected('an OBJ statement, such as "v" or "f"');
    }
  }
  while (!scanner.atLineEnd()) scanner.skipRestOfWord();
}
