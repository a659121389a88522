/** A planar domain after mending: curves that meet only at their ends, and the region on each side of each. */
import type { Simplification } from "../../model/report.js";
import type { Curve } from "./curve.js";

/** In place of a region, where nothing is meshed. */
export const VOID = -(2 ** 31);

/**
 * A stretch of curve from one junction to the next. It ends where three or more meet, where a name changes, and at a
 * loose end; a loop with none of these starts and ends at one node. It may have corners on its way.
 */
export interface Strand {
  /** Its first and last control points are the nodes `from` and `to`, to the last bit. No span has zero length. */
  readonly curve: Curve;
  readonly from: number;
  readonly to: number;
  /** At most one is VOID. Both are the same for a line inside a region. */
  readonly left: number;
  readonly right: number;
  /** The group that its edges join; "" for none. */
  readonly name: string;
}

export interface Outline {
  /** Used in messages. */
  readonly name: string;
  /** x, y of each. One that ends no strand lies within a region, and is to be a node of the mesh. */
  readonly nodes: Float64Array;
  readonly strands: readonly Strand[];
  readonly regionNames: Readonly<Record<number, string>>;
  /** Both ends of each straight span are to be nodes of the mesh, even where short ones only stand in for a smooth curve. */
  readonly keepsJoints: boolean;
  /** If detail was taken out. */
  readonly simplification?: Simplification;
}
