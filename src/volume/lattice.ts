import type { Lattice } from "../../host/trees/lattice.js";
import type { Frame } from "../geometry/frame.js";

/** The box of an outside mesh reaches this share of the part's longest side past it. */
const OUTSIDE_MARGIN = 0.25;
/** Keeps the lattice's points and centres off the planes and round numbers of a designed part. */
const SHIFT = [0.0137, 0.0219, 0.0173];

/** The local half sides of the box that holds the mesh. */
export function domainHalf({ half }: Frame, whole: boolean): number[] {
  return half.map((length) => length + (whole ? 2 * OUTSIDE_MARGIN : 0));
}

/** A lattice around the part, with an odd number of cubes along each axis, as the transitions need. */
export function latticeAround(frame: Frame, pitch: number, whole: boolean): Lattice {
  const half = domainHalf(frame, whole).map((length, axis) => Math.max(length, frame.half[axis] + 2 * pitch));
  const counts = half.map((length) => 2 * Math.ceil(length / pitch - 0.5) + 1);
  return { origin: counts.map((count, axis) => (SHIFT[axis] - count / 2) * pitch), pitch, counts };
}
