import { MeshwrightError } from "../../../host/base/errors.js";
import type { Mesh } from "../../model/mesh.js";
import { toMesh } from "../listing/to-mesh.js";
import type { MeshReading } from "../mesh-formats.js";
import { quoted, Scanner } from "../scanner.js";
import { asByteText } from "../text-encoding.js";
import { Contents } from "./contents.js";
import { binaryValues, textValues } from "./values.js";
import { version2 } from "./version2.js";
import { version4 } from "./version4.js";

/** Gmsh's versions 2 and 4.1, in text or binary. Physical groups become regions and groups. */
export async function readMsh(source: Uint8Array, reading: MeshReading): Promise<Mesh> {
  const { name, task, notes } = reading;
  const file = new Scanner(asByteText(source), name);
  const contents = new Contents(file, task);
  while (!file.atEnd() && file.accept("$comments")) skipSection(file, "Comments");
  const sections = { ...readFormat(contents), PhysicalNames: () => readNames(contents) };
  const readers = new Map(Object.entries(sections).map(([title, read]) => [title.toLowerCase(), read]));

  const skipped = new Set<string>();
  while (!file.atEnd()) {
    if (file.bytes[file.position] !== "$".charCodeAt(0)) file.expected("a section, such as $Nodes");
    const title = file.word().slice(1);
    const read = readers.get(title.toLowerCase());
    file.skipToData();
    if (read) {
      await read();
      endSection(file, title);
    } else {
      skipSection(file, title);
      if (title !== "Comments") skipped.add(title);
    }
  }
  notes.omittedAll("the sections", [...skipped]);
  if (contents.hasCentreNodes) notes.omitted("the nodes in the middle of faces and elements are left out");
  return toMesh(contents.listing, contents.sets(), reading);
}

function readFormat(contents: Contents): Record<string, () => Promise<void>> {
  const { file } = contents;
  const refuse = (cause: string): never => {
    throw new MeshwrightError("unsupported", `${file.name}: ${cause}. Export the mesh from Gmsh as MSH 4.1 or 2.2.`);
  };
  if (!file.accept("$meshformat")) refuse("it does not start with $MeshFormat, so it is not one of Gmsh's MSH files");
  file.skipSpace();
  const version = file.number("the version");
  if (version !== 4.1 && Math.floor(version) !== 2) refuse(`version ${version} is not read`);
  const isBinary = file.integer("0 for text or 1 for binary") === 1;
  const size = file.integer("the size of a number");
  if (isBinary && size !== 8 && !(size === 4 && version === 4.1)) refuse(`numbers of ${size} bytes are not read`);
  file.skipToData();
  const values = isBinary ? binaryValues(file, size) : textValues(file);
  endSection(file, "MeshFormat");
  return version === 4.1 ? version4(contents, values) : version2(contents, values, isBinary);
}

function readNames(contents: Contents): Promise<void> {
  const { file } = contents;
  const values = textValues(file);
  return contents.repeat(values.integer("a count of names"), () => {
    const key = `${values.integer("a dimension")} ${values.integer("a tag")}`;
    contents.names.set(key, file.restOfLine().replace(/^"(.*)"$/, "$1"));
  });
}

function endSection(file: Scanner, title: string): void {
  file.skipSpace();
  if (!file.accept(`$end${title.toLowerCase()}`)) file.expected(`$End${title}, by the count that the section states`);
}

function skipSection(file: Scanner, title: string): void {
  const start = file.position;
  const end = `$end${title.toLowerCase()}`;
  while (!file.atEnd()) {
    if (file.accept(end)) return;
    file.skipLine();
  }
  file.fail(`the section ${quoted(title)} has no end. The file is cut off: copy or export it again.`, start);
}
