/** An input deck as a list of keywords, each with its lines of data, and with its included files in their places. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { checkInputSize, isInsideFolder, toBytes } from "../bytes.js";
import type { MeshReading } from "../mesh-formats.js";
import { quoted, Scanner } from "../scanner.js";
import { asByteText } from "../text-encoding.js";

const STAR = "*".charCodeAt(0);
const MOST_INCLUDES = 4096;
const MOST_DEPTH = 32;

/** Lines of one file, with no keyword or comment among them. */
export interface Stretch {
  readonly file: Scanner;
  readonly start: number;
  readonly end: number;
}

export interface Card {
  /** In upper case, without the star and without spaces. */
  readonly keyword: string;
  /** By their names in upper case. One without a value has "". */
  readonly parameters: ReadonlyMap<string, string>;
  readonly data: Stretch[];
  /** Throws "bad-input", naming the keyword's file and line. */
  readonly fail: (message: string) => never;
}

export async function readDeck(bytes: Uint8Array, reading: MeshReading): Promise<Card[]> {
  const cards: Card[] = [];
  let [includes, total] = [0, bytes.length];

  async function include(card: Card, chain: readonly string[]): Promise<void> {
    const path = card.parameters.get("INPUT") || card.fail("INPUT names no file.");
    if (chain.includes(path)) card.fail(`${quoted(path)} includes itself.`);
    if (++includes > MOST_INCLUDES || chain.length > MOST_DEPTH) {
      const cause = `it includes over ${MOST_INCLUDES} files, or over ${MOST_DEPTH} deep`;
      throw new MeshwrightError("limit", `${reading.name}: ${cause}. Join them into one.`);
    }
    if (!isInsideFolder(path)) card.fail(`${quoted(path)} is outside the deck's folder. Copy it there.`);
    const source =
      (await reading.resolve?.(path)) ?? card.fail(`${quoted(path)} is needed. Pass \`resolve\` to supply it.`);
    const contents = await toBytes(source, path);
    total += contents.length;
    checkInputSize(total, reading.name);
    await scan(contents, [...chain, path]);
  }

  async function scan(contents: Uint8Array, chain: readonly string[]): Promise<void> {
    const file = new Scanner(asByteText(contents), chain[chain.length - 1]);
    while (!file.atEnd()) {
      await reading.task.pause();
      const start = file.position;
      if (file.bytes[start] !== STAR) {
        while (!file.atEnd() && file.bytes[file.position] !== STAR) file.skipLine();
        cards.at(-1)?.data.push({ file, start, end: file.position });
      } else if (file.bytes[start + 1] === STAR) {
        file.skipLine();
      } else {
        const card = readCard(file);
        if (card.keyword !== "INCLUDE") cards.push(card);
        const hasInput = ["NODE", "ELEMENT"].includes(card.keyword) && card.parameters.has("INPUT");
        if (card.keyword === "INCLUDE" || hasInput) await include(card, chain);
      }
    }
  }

  await scan(bytes, [reading.name]);
  return cards;
}

/** A keyword's line goes on in the next if it ends in a comma, unless data follow. */
function readCard(file: Scanner): Card {
  const start = file.position;
  let line = file.restOfLine();
  while (line.endsWith(",") && !file.atEnd()) {
    const next = file.position;
    const more = file.restOfLine();
    if (!/^[a-z][^,]*=|^(generate|internal|unsorted)\s*(,|$)/i.test(more)) {
      file.position = next;
      break;
    }
    line += more;
  }
  const [keyword = "", ...settings] = line.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
  const canonical = (word: string) => word.replace(/\s/g, "").toUpperCase();
  const parameters = settings.map((setting): [string, string] => {
    const [name, ...value] = setting.split("=");
    return [canonical(name), unquoted(value.join("="))];
  });
  const fail = (message: string) => file.fail(message, start);
  return { keyword: canonical(keyword), parameters: new Map(parameters), data: [], fail };
}

export function unquoted(entry: string): string {
  return entry.trim().replaceAll('"', "");
}
