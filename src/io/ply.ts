/** Stanford PLY, as text or binary of either byte order: vertices, faces and triangle strips. */

import type { Task } from "../../host/base/task.js";
import { type PlyElement, type PlyProperty, type PlyType, readPlyHeader } from "./ply-header.js";
import { binaryValues, type PlyValues, textValues } from "./ply-values.js";
import { ITEMS_PER_PAUSE, PolygonSoup } from "./polygon-soup.js";
import { quoted, Scanner } from "./scanner.js";
import { asByteText } from "./text-encoding.js";

/** In a list of triangle strips, this index starts a new strip. */
const NEW_STRIP = -1;

export async function readPly(bytes: Uint8Array, name: string, task: Task): Promise<PolygonSoup> {
  const scanner = new Scanner(asByteText(bytes), name);
  const { encoding, elements } = readPlyHeader(scanner);
  const values =
    encoding === "ascii" ? textValues(scanner) : binaryValues(scanner, encoding === "binary_little_endian");
  const vertexCount = elements.reduce((sum, element) => sum + (element.name === "vertex" ? element.count : 0), 0);
  const soup = new PolygonSoup();

  for (const element of elements) {
    if (element.count === 0 || element.properties.length === 0) {
      if (element.name === "vertex" && element.count > 0) values.fail("the vertices have no properties.");
      continue;
    }
    checkRoom(element, values);
    const readRow = rowReader(element, values, soup, vertexCount);
    await task.inBatches(element.count, ITEMS_PER_PAUSE, (from, to) => {
      for (let row = from; row < to; row++) {
        readRow();
        values.endRow();
      }
    });
  }
  if (!values.atEnd()) values.fail("there is more data than the header describes. Correct its counts and properties.");
  return soup;
}

function checkRoom({ name, count, properties }: PlyElement, values: PlyValues): void {
  const leastRow = properties.map(({ type, lengthType }) => lengthType ?? type);
  if (values.hasRoom(count, leastRow)) return;
  const promise = `the header promises ${count} of ${quoted(name)}`;
  values.fail(`${promise}, but the file is too short for them. It is cut off: copy or export it again.`);
}

function rowReader(element: PlyElement, values: PlyValues, soup: PolygonSoup, vertexCount: number): () => void {
  if (element.name === "vertex") return vertexReader(element, values, soup);
  if (element.name === "face" || element.name === "tristrips") return faceReader(element, values, soup, vertexCount);
  return () => {
    for (const property of element.properties) skipProperty(property, values);
  };
}

function vertexReader({ properties }: PlyElement, values: PlyValues, soup: PolygonSoup): () => void {
  const axes = properties.map(({ name, lengthType }) => (lengthType ? -1 : ["x", "y", "z"].indexOf(name)));
  for (let axis = 0; axis < 3; axis++) {
    if (!axes.includes(axis)) values.fail(`the header gives the vertices no property "${"xyz"[axis]}".`);
  }
  const point = new Float64Array(3);
  return () => {
    for (let at = 0; at < properties.length; at++) {
      if (axes[at] < 0) skipProperty(properties[at], values);
      else point[axes[at]] = values.next(properties[at].type);
    }
    if (!point.every(Number.isFinite)) {
      values.fail(`vertex ${soup.vertexCount} is at (${point.join(", ")}), which is not finite.`);
    }
    soup.addVertex(point[0], point[1], point[2]);
  };
}

function faceReader(element: PlyElement, values: PlyValues, soup: PolygonSoup, vertexCount: number): () => void {
  const list = element.properties.find(({ name }) => name === "vertex_indices" || name === "vertex_index");
  if (!list?.lengthType) return values.fail('the header gives the faces no list "vertex_indices".');
  const { type, lengthType } = list;

  function checked(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < vertexCount) return index;
    return values.fail(`a face uses vertex ${index}, but there are ${vertexCount} vertices, counted from 0.`);
  }

  function readPolygon(): void {
    for (let left = readLength(lengthType, values); left > 0; left--) soup.addCorner(checked(values.next(type)));
    soup.endFace();
  }

  function readStrips(): void {
    let [a, b, seen] = [0, 0, 0];
    for (let left = readLength(lengthType, values); left > 0; left--) {
      const c = values.next(type);
      seen = c === NEW_STRIP ? 0 : seen + 1;
      if (seen > 2) {
        // Every second triangle of a strip runs the other way.
        for (const index of seen % 2 === 1 ? [a, b, c] : [b, a, c]) soup.addCorner(checked(index));
        soup.endFace();
      }
      [a, b] = [b, c];
    }
  }

  const readList = element.name === "face" ? readPolygon : readStrips;
  return () => {
    for (const property of element.properties) {
      if (property === list) readList();
      else skipProperty(property, values);
    }
  };
}

function skipProperty({ type, lengthType }: PlyProperty, values: PlyValues): void {
  for (let left = lengthType ? readLength(lengthType, values) : 1; left > 0; left--) values.skip(type);
}

function readLength(type: PlyType, values: PlyValues): number {
  const length = values.next(type);
  if (!Number.isInteger(length) || length < 0) values.fail(`a list cannot have ${length} entries.`);
  return length;
}
