import { MeshwrightError } from "../../host/base/errors.js";
import { Task } from "../../host/base/task.js";
import type { Mesh } from "../model/mesh.js";
import { assertMeshLayout } from "../quality/mesh-layout.js";
import { concatenate, openSource, type Source } from "./bytes.js";
import type { ReadOptions } from "./geometry-formats.js";
import { openingOf } from "./text-encoding.js";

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
  /** Absent for the surface formats, which `read` takes as geometry. */
  readonly reader?: {
    /** Whether a file is of this format, given its start as text. */
    readonly recognises: (opening: string) => boolean;
    readonly load: () => Promise<(bytes: Uint8Array, name: string, task: Task) => Promise<Mesh>>;
  };
  readonly loadWriter: () => Promise<(mesh: Mesh) => Iterable<Uint8Array>>;
}

export const MESH_FORMATS: readonly MeshFormat[] = [
  {
    name: "vtu",
    extensions: [".vtu"],
    reader: {
      recognises: (opening) => opening.includes("<VTKFile"),
      load: async () => (await import("./vtu/read.js")).readVtu,
    },
    loadWriter: async () => (await import("./vtu/write.js")).writeVtu,
  },
  { name: "stl", extensions: [".stl"], loadWriter: async () => (await import("./surface-writers/stl.js")).writeStl },
  { name: "obj", extensions: [".obj"], loadWriter: async () => (await import("./surface-writers/obj.js")).writeObj },
  { name: "ply", extensions: [".ply"], loadWriter: async () => (await import("./surface-writers/ply.js")).writePly },
];

const KNOWN = MESH_FORMATS.map(({ name }) => name).join(", ");

/** The name of the format that a file's extension stands for. */
export function meshFormatOf(path: string): string {
  const format = byExtension(path);
  if (format) return format.name;
  const remedy = `Use one of ${MESH_FORMATS.map(({ extensions }) => extensions[0]).join(", ")}, or give --format`;
  throw new MeshwrightError("bad-option", `${path}: the extension is not that of a mesh format. ${remedy}.`);
}

/** Reads a finished mesh. The name's extension gives the format; without a known one, the contents do. */
export async function readMesh(source: Source, options: Pick<ReadOptions, "name" | "signal"> = {}): Promise<Mesh> {
  const { bytes, name, task } = await openSource(source, options);
  const { reader } =
    byExtension(name) ?? MESH_FORMATS.find((format) => format.reader?.recognises(openingOf(bytes))) ?? {};
  if (!reader) {
    const readable = MESH_FORMATS.filter((format) => format.reader).map((format) => format.name);
    const remedy = `Export the mesh as one of ${readable.join(", ")}`;
    throw new MeshwrightError("unsupported", `${name}: this is not a mesh format that meshwright reads. ${remedy}.`);
  }
  return (await reader.load())(bytes, name, task);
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
