/** Triangles as the bytes of each surface format, written from the formats' descriptions. */

import type { Triangles } from "./shapes.js";

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

function triples(values: ArrayLike<number>): number[][] {
  return Array.from({ length: values.length / 3 }, (_, row) => [0, 1, 2].map((column) => values[3 * row + column]));
}

function lines(values: ArrayLike<number>, prefix = ""): string {
  return triples(values)
    .map((row) => `${prefix}${row.join(" ")}\n`)
    .join("");
}

/** x, y, z of each corner of each triangle, which do not depend on how the vertices are numbered. */
export function cornerCoordinates({ points, triangles }: Triangles): number[] {
  return [...triangles].flatMap((vertex) => [...points.subarray(3 * vertex, 3 * vertex + 3)]);
}

export function objText({ points, triangles }: Triangles): string {
  const fromOne = triangles.map((vertex) => vertex + 1);
  return lines(points, "v ") + lines(fromOne, "f ");
}

export function offText({ points, triangles }: Triangles): string {
  return `OFF\n${points.length / 3} ${triangles.length / 3} 0\n${lines(points)}${lines(triangles, "3 ")}`;
}

export function stlText(surface: Triangles, name = "part"): string {
  const coordinates = cornerCoordinates(surface);
  let text = `solid ${name}\n`;
  for (let at = 0; at < coordinates.length; at += 9) {
    text += `facet normal 0 0 0\n outer loop\n${lines(coordinates.slice(at, at + 9), "  vertex ")} endloop\nendfacet\n`;
  }
  return `${text}endsolid ${name}\n`;
}

export function stlBinary(surface: Triangles, header = ""): Uint8Array {
  const count = surface.triangles.length / 3;
  const bytes = new Uint8Array(84 + 50 * count);
  const view = new DataView(bytes.buffer);
  bytes.set(utf8(header));
  view.setUint32(80, count, true);
  for (const [at, value] of cornerCoordinates(surface).entries()) {
    view.setFloat32(84 + 50 * Math.floor(at / 9) + 12 + 4 * (at % 9), value, true);
  }
  return bytes;
}

function plyHeader({ points, triangles }: Triangles, encoding: string): string {
  const vertices = `element vertex ${points.length / 3}\nproperty double x\nproperty double y\nproperty double z\n`;
  const faces = `element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\n`;
  return `ply\nformat ${encoding} 1.0\n${vertices}${faces}end_header\n`;
}

export function plyText(surface: Triangles): string {
  return plyHeader(surface, "ascii") + lines(surface.points) + lines(surface.triangles, "3 ");
}

export function plyBinary(surface: Triangles, order: "little" | "big"): Uint8Array {
  const { points, triangles } = surface;
  const header = utf8(plyHeader(surface, `binary_${order}_endian`));
  const bytes = new Uint8Array(header.length + 8 * points.length + 13 * (triangles.length / 3));
  const view = new DataView(bytes.buffer, header.length);
  bytes.set(header);
  for (const [at, value] of points.entries()) view.setFloat64(8 * at, value, order === "little");
  for (const [face, corners] of triples(triangles).entries()) {
    const start = 8 * points.length + 13 * face;
    view.setUint8(start, 3);
    for (const [at, vertex] of corners.entries()) view.setInt32(start + 1 + 4 * at, vertex, order === "little");
  }
  return bytes;
}
