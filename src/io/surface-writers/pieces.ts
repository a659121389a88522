/** What the writers of surfaces share: output in bounded pieces, and names that are safe in a line of text. */

export type Pieces = Generator<Uint8Array>;

const ROWS_A_PIECE = 4096;
/** Some readers keep a line in a buffer of 256 bytes. */
const LONGEST_NAME = 60;

const utf8 = new TextEncoder();

export function text(lines: string): Uint8Array {
  return utf8.encode(lines);
}

export function* textRows(from: number, to: number, row: (index: number) => string): Pieces {
  for (let first = from; first < to; first += ROWS_A_PIECE) {
    let lines = "";
    for (let index = first; index < Math.min(to, first + ROWS_A_PIECE); index++) lines += row(index);
    yield text(lines);
  }
}

/** `row` writes no more than `mostBytes` at `at`, and gives the position after them. */
export function* binaryRows(
  count: number,
  mostBytes: number,
  row: (index: number, view: DataView, at: number) => number,
): Pieces {
  for (let first = 0; first < count; first += ROWS_A_PIECE) {
    const view = new DataView(new ArrayBuffer(mostBytes * ROWS_A_PIECE));
    let at = 0;
    for (let index = first; index < Math.min(count, first + ROWS_A_PIECE); index++) at = row(index, view, at);
    yield new Uint8Array(view.buffer, 0, at);
  }
}

/** Shortest decimals that read back as the same doubles. */
export function coordinates(values: ArrayLike<number>, row: number): string {
  return `${values[3 * row]} ${values[3 * row + 1]} ${values[3 * row + 2]}`;
}

/** Each name as one word that cannot end its line, start a comment or continue a line. Different names stay different. */
export function wordsFor(names: readonly string[]): string[] {
  const words = new Map([["", ""]]);
  // OBJ keeps this word for faces without a group.
  const taken = new Set(["default"]);
  for (const name of names.filter(Boolean)) {
    if (words.has(name)) continue;
    const stem = [...name.replace(/[\s\p{C}#\\]/gu, "_")].slice(0, LONGEST_NAME).join("");
    let word = stem;
    for (let suffix = words.size + 1; taken.has(word); suffix++) word = `${stem}_${suffix}`;
    taken.add(word);
    words.set(name, word);
  }
  return names.map((name) => words.get(name) ?? "");
}
