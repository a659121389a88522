import { Tally } from "../tally.js";

/** For each kind of fault: what one is called, what several are, and what meshing makes of them. */
export const FAULT_TEXTS = {
  collapsed: ["triangle with no area", "triangles with no area", "left out"],
  doubled: ["extra copy of a face", "extra copies of faces", "left out"],
  crack: ["vertex on a crack", "vertices on cracks", "stitched to the other side"],
  "non-manifold": ["edge with over two faces", "edges with over two faces", "only outer faces kept"],
  flipped: ["flipped face", "flipped faces", "turned over"],
  "inside-out": ["inside-out surface", "inside-out surfaces", "turned over"],
  stray: ["sheet or fin with no thickness", "sheets or fins with no thickness", "left out"],
  hole: ["hole", "holes", "capped"],
  crossing: ["pair of crossing faces", "pairs of crossing faces", "the parts are united"],
  touching: ["pair of faces that lie on each other", "pairs of faces that lie on each other", "the parts are united"],
  inner: ["face inside the solid", "faces inside the solid", "left out"],
  gap: ["hairline gap between parts", "hairline gaps between parts", "filled"],
  pinch: ["vertex where parts barely touch", "vertices where parts barely touch", "not joined there"],
  open: [
    "open edge that could not be closed",
    "open edges that could not be closed",
    "the winding number decides what is inside",
  ],
  tangled: [
    "tangle of too many faces to cut",
    "tangles of too many faces to cut",
    "the winding number decides what is inside",
  ],
} as const;

export type FaultKind = keyof typeof FAULT_TEXTS;

/** The faults that a repair has met. Their places are in the local frame. */
export class Findings extends Tally<FaultKind> {
  constructor() {
    super(FAULT_TEXTS);
  }
}
