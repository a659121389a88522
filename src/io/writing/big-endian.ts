/** Numbers with their most significant byte first, as legacy VTK and NetCDF files hold them. */
import { type Cells, cellCount, nodesPerCell } from "../../../host/base/shapes.js";
import type { Pieces } from "./pieces.js";

const WORDS_A_PIECE = 2 ** 16;

function swapped(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

/** Every `stride`th of the values, from the one at `first`. */
export function* bigEndian(
  values: Float64Array | Float32Array | Int32Array | Uint32Array,
  first = 0,
  stride = 1,
): Pieces {
  const size = values.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(values.buffer, values.byteOffset, size * values.length);
  const count = Math.ceil((values.length - first) / stride);
  for (let from = 0; from < count; from += WORDS_A_PIECE) {
    const piece = new Int32Array(size * Math.min(WORDS_A_PIECE, count - from));
    swapValues(words, size * (first + stride * from), size * stride, size, piece);
    yield new Uint8Array(piece.buffer);
  }
}

function swapValues(words: Int32Array, start: number, step: number, size: number, piece: Int32Array): void {
  for (let to = 0, from = start; to < piece.length; to += size, from += step) {
    piece[to] = swapped(words[from + size - 1]);
    if (size === 2) piece[to + 1] = swapped(words[from]);
  }
}

/** Each element's nodes in the order of `slots`, counted from `base`, and after their count if `isCounted`. */
export function* bigEndianNodes(cells: Cells, slots: readonly number[], base: 0 | 1, isCounted: boolean): Pieces {
  const width = nodesPerCell(cells);
  const rowLength = width + Number(isCounted);
  const rows = Math.floor(WORDS_A_PIECE / rowLength);
  const places = Uint8Array.from(slots);
  for (let from = 0; from < cellCount(cells); from += rows) {
    const nodes = cells.nodes.subarray(width * from, width * (from + rows));
    const piece = new Int32Array((rowLength * nodes.length) / width);
    swapNodes(nodes, places, base, isCounted, piece);
    yield new Uint8Array(piece.buffer);
  }
}

function swapNodes(nodes: Uint32Array, slots: Uint8Array, base: number, isCounted: boolean, piece: Int32Array): void {
  const width = slots.length;
  for (let start = 0, to = 0; start < nodes.length; start += width) {
    if (isCounted) piece[to++] = swapped(width);
    for (let k = 0; k < width; k++) piece[to++] = swapped((nodes[start + slots[k]] + base) | 0);
  }
}
