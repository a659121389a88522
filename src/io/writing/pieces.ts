/** Output in bounded pieces, so that no file is ever whole in memory. */
import { TextBuffer } from "./text-buffer.js";

export type Pieces = Generator<Uint8Array>;

const ROWS_A_PIECE = 4096;
const PIECE_BYTES = 2 ** 17;
/** No call of a row function writes more. */
const ROW_BYTES = 4096;

const utf8 = new TextEncoder();
/** Each piece is filled and copied out without yielding, so one buffer serves all streams. */
const buffer = new TextBuffer(PIECE_BYTES + ROW_BYTES);

export function text(contents: string): Uint8Array {
  return utf8.encode(contents);
}

/** Each with its end. */
export function lines(list: readonly string[]): Uint8Array {
  return text(list.map((line) => `${line}\n`).join(""));
}

export function* textRows(count: number, row: (out: TextBuffer, index: number) => void): Pieces {
  for (let next = 0; next < count; ) {
    next = fill(next, count, row);
    yield buffer.take();
  }
}

function fill(from: number, count: number, row: (out: TextBuffer, index: number) => void): number {
  let index = from;
  buffer.length = 0;
  while (index < count && buffer.length < PIECE_BYTES) row(buffer, index++);
  return index;
}

/** Whole numbers, so many a line. */
export function listRows(values: ArrayLike<number>, width: number, separator: string, lineEnd = "\n"): Pieces {
  return textRows(values.length, (out, at) => {
    out.integer(values[at]);
    if (at === values.length - 1) out.ascii("\n");
    else out.ascii(at % width === width - 1 ? lineEnd : separator);
  });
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
