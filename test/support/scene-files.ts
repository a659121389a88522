/** Triangles as 3MF and glTF files, written from the formats' descriptions. */

import { zipSync } from "fflate";
import type { Triangles } from "./shapes.js";
import { utf8 } from "./surface-files.js";

export function object3mf(id: number, { points, triangles }: Triangles, attributes = ""): string {
  let text = `<object id="${id}" ${attributes}><mesh><vertices>\n`;
  for (let at = 0; at < points.length; at += 3) {
    text += `<vertex x="${points[at]}" y="${points[at + 1]}" z="${points[at + 2]}"/>\n`;
  }
  text += "</vertices><triangles>\n";
  for (let at = 0; at < triangles.length; at += 3) {
    text += `<triangle v1="${triangles[at]}" v2="${triangles[at + 1]}" v3="${triangles[at + 2]}"/>\n`;
  }
  return `${text}</triangles></mesh></object>`;
}

export function model3mf(resources: string, build = '<item objectid="1"/>', attributes = ""): string {
  const core = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
  return `<model xmlns="${core}" ${attributes}><resources>${resources}</resources><build>${build}</build></model>`;
}

export function package3mf(model: string | Uint8Array, others: Record<string, string> = {}): Uint8Array {
  const type = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";
  const relationships = `<Relationships><Relationship Target="/3D/Main.model" Type="${type}"/></Relationships>`;
  const members = Object.entries({ "3D/main.model": model, "_rels/.rels": relationships, ...others });
  const files = members.map(([path, contents]) => [path, typeof contents === "string" ? utf8(contents) : contents]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2020, 0) });
}

export interface Gltf {
  readonly document: Record<string, unknown>;
  readonly buffer: Uint8Array;
}

/** Accessor 0 holds the points, 1 the indices, and each later one an array of `more`. `changes` replace whole keys. */
export function gltfOf(surface: Triangles, changes: object = {}, more: [ArrayBufferView, object][] = []): Gltf {
  const arrays: [ArrayBufferView, object][] = [
    [Float32Array.from(surface.points), { componentType: 5126, type: "VEC3", count: surface.points.length / 3 }],
    [surface.triangles, { componentType: 5125, type: "SCALAR", count: surface.triangles.length }],
    ...more,
  ];
  const parts = arrays.map(([array]) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
  const document = {
    asset: { version: "2.0" },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: arrays.map(([, accessor], bufferView) => ({ bufferView, ...accessor })),
    bufferViews: parts.map((part, at) => ({
      buffer: 0,
      byteOffset: Buffer.concat(parts.slice(0, at)).length,
      byteLength: part.length,
    })),
    buffers: [{ byteLength: Buffer.concat(parts).length }],
    ...changes,
  };
  return { document, buffer: Buffer.concat(parts) };
}

export function glb({ document, buffer }: Gltf): Uint8Array {
  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const json = utf8(JSON.stringify(document));
  const padding = utf8(" ".repeat(-json.length & 3));
  const length = json.length + padding.length;
  const header = [utf8("glTF"), words(2, 28 + length + buffer.length, length), utf8("JSON")];
  return Uint8Array.from(Buffer.concat([...header, json, padding, words(buffer.length), utf8("BIN\0"), buffer]));
}

export function gltfText({ document, buffer }: Gltf, uri?: string): Uint8Array {
  const embedded = `data:application/octet-stream;base64,${Buffer.from(buffer).toString("base64")}`;
  return utf8(JSON.stringify({ ...document, buffers: [{ byteLength: buffer.length, uri: uri ?? embedded }] }));
}
