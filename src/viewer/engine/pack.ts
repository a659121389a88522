import { Zip, ZipDeflate } from "fflate";
import { Task } from "../../../host/base/task.js";
import { type Mesh, writeFiles } from "../../index.js";
import type { MeshFormat } from "../../io/mesh-formats.js";

type Bytes = Uint8Array<ArrayBuffer>;

/** A mesh as one file to download, and what the format could not hold. A folder is zipped, under the name `folder`. */
export async function pack(mesh: Mesh, format: MeshFormat, folder: string, signal: AbortSignal) {
  const task = new Task({ signal });
  const notes: string[] = [];
  const pieces: Bytes[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece as Bytes);
  });
  for await (const { path, stream } of writeFiles(mesh, format.name, {
    onNote: ({ message }) => notes.push(message),
  })) {
    const entry = format.isFolder ? new ZipDeflate(`${folder}/${path}`, { level: 1 }) : undefined;
    if (entry) zip.add(entry);
    // Safari's streams cannot be iterated.
    const reader = stream.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (entry) entry.push(next.value);
      else pieces.push(next.value as Bytes);
      await task.pause();
    }
    entry?.push(new Uint8Array(), true);
  }
  if (format.isFolder) zip.end();
  return { blob: new Blob(pieces, { type: "application/octet-stream" }), notes };
}
