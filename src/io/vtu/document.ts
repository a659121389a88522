import { SaxesParser } from "saxes";
import { Scanner } from "../scanner.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** A DataArray element. Its values are left in the file. */
export interface ArrayElement {
  /** The name of the element around it, such as "CellData". */
  readonly section: string;
  readonly attributes: Attributes;
  /** Where its tag ends, and then where its text starts and ends. */
  readonly position: number;
  start: number;
  end: number;
}

export interface VtkDocument {
  /** Holds the file's bytes and name. */
  readonly file: Scanner;
  readonly root: Attributes;
  readonly pieces: readonly Attributes[];
  readonly arrays: readonly ArrayElement[];
  /** Where the data after the XML start, and whether they are base64. */
  readonly appended?: { readonly start: number; readonly isText: boolean };
}

const [OPENING, CLOSING, UNDERSCORE] = new TextEncoder().encode("<>_");
/** Markup is handed to the parser in pieces of at most this many bytes. */
const PIECE_BYTES = 2 ** 16;
/** Only the arrays' values may be large. */
const MAX_MARKUP_BYTES = 2 ** 24;
const AGAIN = "Copy or export it again.";

/**
 * Reads the markup of a VTK XML file. The parser never sees the values: they may pass the longest string, and raw
 * appended ones are not XML at all.
 */
export function parseDocument(bytes: Uint8Array, name: string): VtkDocument {
  const file = new Scanner(bytes, name);
  const pieces: Attributes[] = [];
  const arrays: ArrayElement[] = [];
  const path: string[] = [];
  let root: Attributes | undefined;
  let appended: Attributes | undefined;
  /** The array whose text comes next, if the last piece ended with a whole tag or comment inside one. */
  let awaited: ArrayElement | undefined;
  const awaitText = () => {
    awaited = path.at(-1) === "DataArray" ? arrays.at(-1) : undefined;
  };

  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  parser.on("error", ({ message }) => file.fail(`this is not well-formed XML: ${message} ${AGAIN}`, file.position - 1));
  parser.on("opentag", ({ name: tag, attributes }) => {
    const { position } = file;
    if (!root && tag !== "VTKFile") file.fail("this is XML, but no VTK file. Export the mesh as VTU.");
    root ??= attributes;
    if (tag === "Piece") pieces.push(attributes);
    if (tag === "AppendedData") appended = attributes;
    if (tag === "DataArray") arrays.push({ section: path[path.length - 1], attributes, position, start: 0, end: 0 });
    path.push(tag);
    awaitText();
  });
  parser.on("closetag", () => {
    path.pop();
    awaitText();
  });

  const decoder = new TextDecoder(declaresLatin1(bytes) ? "latin1" : "utf-8");
  let markupBytes = 0;
  file.skipSpace();
  while (file.position < bytes.length && !appended && !(root && path.length === 0)) {
    const window = bytes.subarray(file.position, file.position + PIECE_BYTES);
    const piece = window.slice(0, window.indexOf(CLOSING) + 1 || window.length);
    file.position += piece.length;
    markupBytes += piece.length;
    if (markupBytes > MAX_MARKUP_BYTES) file.fail("there is too much markup for a mesh. Export it with fewer arrays.");
    awaited = undefined;
    const text = decoder.decode(piece, { stream: true });
    parser.write(text);
    if (text.endsWith("-->")) awaitText();
    if (awaited) takeText(file, awaited);
  }
  if (!root) return file.fail("this is no VTK XML file. Export the mesh as VTU.", 0);
  if (!appended && path.length > 0) file.fail(`the file ends inside <${path.at(-1)}>. It is cut off. ${AGAIN}`);
  if (!appended) return { file, root, pieces, arrays };

  file.skipSpace();
  if (bytes[file.position] !== UNDERSCORE) file.fail(`the appended data do not start with "_". ${AGAIN}`);
  return { file, root, pieces, arrays, appended: { start: file.position + 1, isText: appended.encoding !== "raw" } };
}

function takeText(file: Scanner, array: ArrayElement): void {
  file.skipSpace();
  const start = file.position;
  const end = file.bytes.indexOf(OPENING, start);
  file.position = end < 0 ? file.bytes.length : end;
  if (file.position === start) return;
  if (array.end > 0) file.fail("markup stands in the middle of an array's values. Remove it.", start);
  array.start = start;
  array.end = file.position;
}

function declaresLatin1(bytes: Uint8Array): boolean {
  const opening = String.fromCharCode(...bytes.subarray(0, 100));
  return /^\s*<\?xml[^>]*encoding\s*=\s*["'](iso-8859-1|latin-?1|windows-1252)/i.test(opening);
}
