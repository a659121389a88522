import { SaxesParser } from "saxes";
import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_NESTING } from "../../../host/base/limits.js";
import type { Task } from "../../../host/base/task.js";
import { quoted } from "../scanner.js";
import { wideEncoding } from "../text-encoding.js";
import type { Zip } from "../zip.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The parser holds a comment or an attribute whole, so the text from one tag to the next is bounded. */
const MAX_GAP_BYTES = 2 ** 26;

/** An XML member of an archive, parsed as it is unpacked. */
export class XmlPart {
  private readonly parser = new SaxesParser({ xmlns: false } as const);
  private readonly file: string;
  private readonly path: string;

  constructor(file: string, path: string) {
    this.file = file;
    this.path = path;
  }

  /** Names lose the root's prefix, so elements of other namespaces keep theirs. The root's parent is "". */
  async parse(zip: Zip, task: Task, visit: (tag: string, parent: string, attributes: Attributes) => void) {
    const { parser } = this;
    const open: string[] = [];
    let prefix = "";
    let gap = 0;
    parser.on("error", ({ message }) =>
      this.fail(`this is not well-formed XML: ${message.replace(/^[\d:]+ |\.$/g, "")}`),
    );
    parser.on("closetag", () => open.pop());
    parser.on("opentag", ({ name, attributes }) => {
      if (open.length === 0) prefix = name.slice(0, name.indexOf(":") + 1);
      const tag = prefix && name.startsWith(prefix) ? name.slice(prefix.length) : name;
      visit(tag, open.at(-1) ?? "", attributes);
      if (open.push(tag) > MAX_NESTING) this.fail(`elements are nested more than ${MAX_NESTING} deep`);
      gap = 0;
    });

    let decoder: TextDecoder | undefined;
    for (const piece of zip.unpack(this.path)) {
      decoder ??= new TextDecoder(wideEncoding(piece));
      gap += piece.length;
      if (gap > MAX_GAP_BYTES) this.fail("there is too much text between two tags");
      parser.write(decoder.decode(piece.slice(), { stream: true }));
      await task.pause();
    }
    parser.close();
  }

  /** `what` is the attribute's name. */
  number(text: string | undefined, what: string): number {
    const value = text?.trim() ? Number(text) : Number.NaN;
    if (Number.isFinite(value)) return value;
    return this.fail(
      text === undefined ? `${what} is missing` : `${what} is ${quoted(text)}, which is no finite number`,
    );
  }

  fail(cause: string): never {
    const place = `${this.file}, ${this.path}, line ${this.parser.line}`;
    throw new MeshwrightError("bad-input", `${place}: ${cause}. Copy or export it again.`);
  }
}
