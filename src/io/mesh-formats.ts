import { MeshwrightError } from "../../host/base/errors.js";
import { Task } from "../../host/base/task.js";
import type { Mesh } from "../model/mesh.js";
import { assertMeshLayout } from "../quality/mesh-layout.js";
import { concatenate } from "./bytes.js";

export interface OutputFile {
  /** Relative, such as "mesh.vtu". */
  readonly path: string;
  /** Made as it is read, so the mesh must stay as it is until then. */
  readonly stream: ReadableStream<Uint8Array>;
}

interface MeshFormat {
  /** In lower case, as `write` takes it. */
  readonly name: string;
  /** In lower case, with the dot. Files are written with the first. */
  readonly extensions: readonly string[];
  readonly loadWriter: () => Promise<(mesh: Mesh) => Iterable<Uint8Array>>;
}

export const MESH_FORMATS: readonly MeshFormat[] = [
  {
    name: "vtu",
    extensions: [".vtu"],
    loadWriter: async () => (await import("./vtu/write.js")).writeVtu,
  },
];

const KNOWN = MESH_FORMATS.map(({ name }) => name).join(", ");

/** The name of the format that a file's extension stands for. */
export function meshFormatOf(path: string): string {
  const format = byExtension(path);
  if (format) return format.name;
  const remedy = `Use one of ${MESH_FORMATS.map(({ extensions }) => extensions[0]).join(", ")}, or give --format`;
  throw new MeshwrightError("bad-option", `${path}: the extension is not that of a mesh format. ${remedy}.`);
}

/** A mesh as the bytes of one file. */
export async function write(mesh: Mesh, format: string): Promise<Uint8Array> {
  const task = new Task();
  const pieces: Uint8Array[] = [];
  for (const piece of await piecesOf(mesh, byName(format))) {
    pieces.push(piece);
    await task.pause();
  }
  return concatenate(pieces);
}

/** A mesh as the files of a format, each a stream, so that none is ever whole in memory. */
export async function* writeFiles(mesh: Mesh, format: string): AsyncGenerator<OutputFile> {
  const chosen = byName(format);
  const pieces = (await piecesOf(mesh, chosen))[Symbol.iterator]();
  const stream = new ReadableStream<Uint8Array>({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  yield { path: `mesh${chosen.extensions[0]}`, stream };
}

async function piecesOf(mesh: Mesh, format: MeshFormat): Promise<Iterable<Uint8Array>> {
  assertMeshLayout(mesh);
  return (await format.loadWriter())(mesh);
}

function byName(name: string): MeshFormat {
  const format = MESH_FORMATS.find((candidate) => candidate.name === String(name).toLowerCase());
  if (format) return format;
  throw new MeshwrightError("bad-option", `"${name}" is not a mesh format. Choose one of ${KNOWN}.`);
}

function byExtension(path: string): MeshFormat | undefined {
  return MESH_FORMATS.find(({ extensions }) => extensions.some((ending) => path.toLowerCase().endsWith(ending)));
}
