import { SaxesParser } from "saxes";
import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_NESTING } from "../../../host/base/limits.js";
import type { Task } from "../../../host/base/task.js";
import { asByteText } from "../text-encoding.js";

export interface SvgElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: SvgElement[];
  readonly line: number;
}

export interface SvgDocument {
  readonly root: SvgElement;
  readonly byId: ReadonlyMap<string, SvgElement>;
  /** The text of its style elements. */
  readonly css: string;
}

const PIECE_BYTES = 2 ** 20;
/** The parser holds an attribute whole, as one string. */
const MAX_BYTES = 2 ** 28;
/** Illustrator declares short entities for namespaces and styles. */
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+"([^"<]{0,300})"/g;

export function svgError(name: string, line: number, cause: string): MeshwrightError {
  return new MeshwrightError("bad-input", `${name}, line ${line}: ${cause}. Correct it, or export the drawing again.`);
}

export async function parseSvg(source: Uint8Array, name: string, task: Task): Promise<SvgDocument> {
  const all = asByteText(source);
  if (all.length > MAX_BYTES) {
    throw new MeshwrightError(
      "limit",
      `${name}: an SVG file may have ${MAX_BYTES / 2 ** 20} MiB. Export only the outline.`,
    );
  }
  const bytes = all.subarray(
    Math.max(
      0,
      all.findIndex((byte) => byte > 0x20),
    ),
  );
  const parser = new SaxesParser({ xmlns: false } as const);
  const top: SvgElement = { tag: "", attributes: {}, children: [], line: 0 };
  const open = [top];
  const byId = new Map<string, SvgElement>();
  let [css, prefix] = ["", ""];
  const addText = (text: string) => {
    if (open[open.length - 1].tag === "style") css += text;
  };
  parser.on("error", ({ message }) => {
    throw svgError(name, parser.line, `this is not well-formed XML: ${message.replace(/^[\d:]+ |\.$/g, "")}`);
  });
  parser.on("doctype", (text) => {
    for (const [, entity, value] of text.matchAll(ENTITY)) parser.ENTITIES[entity] = value;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => open.pop());
  parser.on("opentag", ({ name: full, attributes }) => {
    if (open.length === 1) prefix = full.slice(0, full.indexOf(":") + 1);
    const tag = full.startsWith(prefix) ? full.slice(prefix.length) : full;
    const element = { tag, attributes, children: [], line: parser.line };
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    open[open.length - 1].children.push(element);
    if (open.push(element) > MAX_NESTING)
      throw svgError(name, parser.line, `elements are nested more than ${MAX_NESTING} deep`);
  });
  const isLatin = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.test(
    String.fromCharCode(...bytes.subarray(0, 100)),
  );
  const decoder = new TextDecoder(isLatin ? "latin1" : "utf-8");
  await task.inBatches(bytes.length, PIECE_BYTES, (from, to) =>
    parser.write(decoder.decode(bytes.slice(from, to), { stream: true })),
  );
  parser.close();
  const [root] = top.children;
  if (root?.tag !== "svg") throw svgError(name, root?.line ?? 1, "the outermost element is not <svg>");
  return { root, byId, css };
}
