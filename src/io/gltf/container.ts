/** A glTF document, from text or from a GLB file, and the buffers that it names. */

import { MeshwrightError } from "../../../host/base/errors.js";
import { Base64Reader } from "../base64.js";
import { checkInputSize, isInsideFolder, openSource } from "../bytes.js";
import type { ReadOptions } from "../geometry-formats.js";
import { type Json, parseJson } from "../json.js";
import { quoted } from "../scanner.js";

export interface Container {
  readonly document: Json;
  /** A buffer's contents. Each is loaded once, and only if it is asked for. */
  load(buffer: Json): Promise<Uint8Array>;
}

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

export function openContainer(bytes: Uint8Array, name: string, resolve: ReadOptions["resolve"]): Container {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = bytes.length >= 4 && view.getUint32(0, true) === GLB_MAGIC ? chunksOf(view, name) : undefined;
  const text = chunks ? (chunks.get(JSON_CHUNK) ?? new Uint8Array()) : bytes;
  const document = parseJson(text, name, "Export it as GLB, or with separate buffers");
  const version = document.get("asset").get("version").text("1");
  if (!version.startsWith("2")) refuseVersion(name);

  const loaded = new Map<string, Uint8Array>();
  let total = 0;
  async function load(buffer: Json): Promise<Uint8Array> {
    const uri = buffer.get("uri");
    if (!uri.exists) return chunks?.get(BINARY_CHUNK) ?? uri.fail("is missing, and there is no binary chunk");
    const text = uri.text();
    const known = loaded.get(text);
    if (known) return known;
    const contents = text.startsWith("data:") ? embedded(buffer) : await external(text, name, resolve);
    total += contents.length;
    checkInputSize(total, name);
    loaded.set(text, contents);
    return contents;
  }
  return { document, load };
}

function chunksOf(view: DataView, name: string): Map<number, Uint8Array> {
  const cutOff = () => new MeshwrightError("bad-input", `${name}: the file is cut off. Copy or export it again.`);
  if (view.byteLength < HEADER_BYTES) throw cutOff();
  if (view.getUint32(4, true) !== 2) refuseVersion(name);
  const end = view.getUint32(8, true);
  if (end > view.byteLength) throw cutOff();
  const chunks = new Map<number, Uint8Array>();
  // Chunks after the first two belong to extensions.
  for (let at = HEADER_BYTES, count = 0; count < 2 && at + CHUNK_HEADER_BYTES <= end; count++) {
    const start = at + CHUNK_HEADER_BYTES;
    const length = view.getUint32(at, true);
    if (start + length > view.byteLength) throw cutOff();
    chunks.set(view.getUint32(at + 4, true), new Uint8Array(view.buffer, view.byteOffset + start, length));
    at = start + length;
  }
  return chunks;
}

function embedded(buffer: Json): Uint8Array {
  const uri = buffer.get("uri");
  const text = uri.text();
  const digits = new TextEncoder().encode(text.slice(text.indexOf(",") + 1));
  const length = buffer.get("byteLength").whole();
  return new Base64Reader(digits).take(length) ?? uri.fail(`does not hold ${length} bytes in base64`);
}

async function external(uri: string, name: string, resolve: ReadOptions["resolve"]): Promise<Uint8Array> {
  const path = unescaped(uri);
  if (!isInsideFolder(path)) {
    const cause = `the buffer ${quoted(path)} is outside the model's folder`;
    throw new MeshwrightError("unsupported", `${name}: ${cause}. Export the model as GLB.`);
  }
  const source = await resolve?.(path);
  if (source) return (await openSource(source, { name: `${name}: ${path}` })).bytes;
  const remedy = "Pass `resolve` to supply it, or export the model as GLB";
  throw new MeshwrightError("bad-input", `${name}: the triangles are in another file, ${quoted(path)}. ${remedy}.`);
}

/** Not every writer escapes a percent sign in a file's name. */
function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

function refuseVersion(name: string): never {
  throw new MeshwrightError("unsupported", `${name}: this is not glTF 2, the only version read. Export it as that.`);
}
