import { hexCells } from "../../host/base/shapes.js";
import type { Workpiece } from "../../host/kernels/workpiece.js";
import { invertedAmong } from "../quality/measure.js";

/** A hex whose corners are all above this is not looked at for a fold between them. */
const UNFOLDED = 0.6;

/** The hexes of a measured workpiece, or of some of its cells, that are not positive throughout. */
export function inverted(piece: Workpiece, among?: Uint32Array): Uint32Array {
  const suspects = among?.filter((cell) => !(piece.quality[cell] >= UNFOLDED)) ?? piece.cellsBelow(UNFOLDED);
  return invertedAmong(piece.points, hexCells(piece.cells), suspects);
}
