import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { Readable } from "node:stream";
import { type Geometry, type Mesh, type ReadOptions, read, readMesh, type Source } from "../index.js";
import { checkInputSize } from "../io/bytes.js";
import { fileError, withFile } from "./file-errors.js";

export async function readGeometryFile(path: string, options: ReadOptions): Promise<Geometry> {
  const beside = (other: string) => openFile(resolve(dirname(path), other), options.signal);
  return read(await openFile(path, options.signal), { ...options, name: basename(path), resolve: beside });
}

export async function readMeshFile(path: string, signal: AbortSignal): Promise<Mesh> {
  return readMesh(await openFile(path, signal), { name: basename(path), signal });
}

function openFile(path: string, signal?: AbortSignal): Promise<Source> {
  return withFile(path, "read", async () => {
    const stats = await stat(path);
    if (stats.isDirectory()) throw fileError(path, "read", "EISDIR");
    // A pipe has no size to check beforehand.
    if (!stats.isFile()) return Readable.toWeb(createReadStream(path)) as ReadableStream<Uint8Array>;
    checkInputSize(stats.size, path);
    return readFile(path, { signal });
  });
}
