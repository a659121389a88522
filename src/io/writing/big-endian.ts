/** Numbers with their most significant byte first, as legacy VTK and NetCDF files hold them. */
import { type Cells, cellCount, nodesPerCell } from "../../../host/base/shapes.js";
import type { Pieces } from "./pieces.js";

/** These pieces cost so little to make that handing them over is most of the time, so they are large. */
const PIECE_BYTES = 2 ** 21;

/** Every `stride`th of the values, from the one at `first`. */
export function* bigEndian(
  values: Float64Array | Float32Array | Int32Array | Uint32Array,
  first = 0,
  stride = 1,
): Pieces {
  const size = values.BYTES_PER_ELEMENT;
  const step = (stride * PIECE_BYTES) / size;
  for (let from = first; from < values.length; from += step) {
    const part = values.subarray(from, from + step);
    const piece = new Uint8Array(size * Math.ceil(part.length / stride));
    if (size === 8) putDoubles(part as Float64Array, stride, new DataView(piece.buffer));
    else putWords(new Int32Array(part.buffer, part.byteOffset, part.length), stride, new DataView(piece.buffer));
    yield piece;
  }
}

function putDoubles(values: Float64Array, stride: number, view: DataView): void {
  for (let from = 0, to = 0; from < values.length; from += stride, to += 8) view.setFloat64(to, values[from]);
}

function putWords(words: Int32Array, stride: number, view: DataView): void {
  for (let from = 0, to = 0; from < words.length; from += stride, to += 4) view.setInt32(to, words[from]);
}

/** Each element's nodes in the order of `slots`, counted from `base`, and after their count if `isCounted`. */
export function* bigEndianNodes(cells: Cells, slots: readonly number[], base: 0 | 1, isCounted: boolean): Pieces {
  const width = nodesPerCell(cells);
  const rowBytes = 4 * (width + Number(isCounted));
  const rows = Math.floor(PIECE_BYTES / rowBytes);
  for (let from = 0; from < cellCount(cells); from += rows) {
    const nodes = cells.nodes.subarray(width * from, width * (from + rows));
    const piece = new Uint8Array((rowBytes * nodes.length) / width);
    const view = new DataView(piece.buffer);
    // Column by column, which keeps the loops simple.
    if (isCounted) for (let to = 3; to < piece.length; to += rowBytes) piece[to] = width;
    for (const [k, slot] of slots.entries()) {
      putColumn(nodes.subarray(slot), width, base, view, 4 * (k + Number(isCounted)), rowBytes);
    }
    yield piece;
  }
}

function putColumn(nodes: Uint32Array, width: number, base: number, view: DataView, start: number, step: number): void {
  for (let from = 0, to = start; from < nodes.length; from += width, to += step) view.setInt32(to, nodes[from] + base);
}
