import type { Vector } from "../../../host/base/vectors.js";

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

/** One kind of fault in a geometry. */
export interface Finding {
  readonly kind: FaultKind;
  count: number;
  /** Of the first few, in the local frame. */
  readonly places: Vector[];
}

const MOST_PLACES = 10;

/** The faults that a repair has met. */
export class Findings {
  private readonly byKind = new Map<FaultKind, Finding>();

  add(kind: FaultKind, place: Vector, count = 1): void {
    const finding = this.byKind.get(kind) ?? { kind, count: 0, places: [] };
    this.byKind.set(kind, finding);
    finding.count += count;
    const isKnown = (known: Vector) => known.every((value, axis) => value === place[axis]);
    if (finding.places.length < MOST_PLACES && !finding.places.some(isKnown)) finding.places.push(place);
  }

  count(kind: FaultKind): number {
    return this.byKind.get(kind)?.count ?? 0;
  }

  has(kind: FaultKind): boolean {
    return this.byKind.has(kind);
  }

  copy(): Findings {
    const copy = new Findings();
    for (const [kind, finding] of this.byKind) copy.byKind.set(kind, { ...finding, places: [...finding.places] });
    return copy;
  }

  /** In the order of FAULT_TEXTS. */
  list(): Finding[] {
    return Object.keys(FAULT_TEXTS).flatMap((kind) => this.byKind.get(kind as FaultKind) ?? []);
  }
}

/** Such as "3 holes, one at (1, 2, 0): capped". */
export function findingText({ kind, count, places }: Finding, placeText: (place: Vector) => string): string {
  const [one, several, assumed] = FAULT_TEXTS[kind];
  const what = count === 1 ? `1 ${one}` : `${count.toLocaleString("en-US")} ${several}, one`;
  return `${what} at ${placeText(places[0])}: ${assumed}`;
}
