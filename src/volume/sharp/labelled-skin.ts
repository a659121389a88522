import { type Buckets, bucketsOf, gather, indicesWhere } from "../../../host/base/arrays.js";
import { matchSides } from "../../../host/base/sides.js";
import { SLIDES } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import { type Skin, skinOf } from "../skin.js";

const UNLABELLED = 0xffffffff;

/** The quads of a skin with their labels, and who meets whom. */
export class LabelledSkin implements Skin {
  readonly sides: Uint32Array;
  readonly quads: Uint32Array;
  readonly labels: Uint32Array;
  /** The quad across the edge that starts at each slot. */
  readonly across: Int32Array;
  /** The slots that hold each node. */
  readonly around: Buckets;

  constructor({ sides, quads }: Skin, labels: Uint32Array, pointCount: number) {
    this.sides = sides;
    this.quads = quads;
    this.labels = labels;
    const { partner } = matchSides([{ type: "quad", order: 1, nodes: quads }], pointCount);
    this.across = partner.map((slot, own) => (slot < 0 ? own : slot) >> 2);
    this.around = bucketsOf(quads, pointCount);
  }

  slotsAt(node: number): Uint32Array {
    return this.around.items.subarray(this.around.starts[node], this.around.starts[node + 1]);
  }

  labelsAt(node: number): number[] {
    const found: number[] = [];
    for (const slot of this.slotsAt(node))
      if (!found.includes(this.labels[slot >> 2])) found.push(this.labels[slot >> 2]);
    return found;
  }

  isBorder(slot: number): boolean {
    return this.labels[slot >> 2] !== this.labels[this.across[slot]];
  }

  /** How many more runs of quads there are around a node than labels. */
  pinches(node: number): number {
    let runs = 0;
    for (const slot of this.slotsAt(node)) runs += Number(this.isBorder(slot));
    return runs === 0 ? 0 : runs - this.labelsAt(node).length;
  }
}

export function nextSlot(slot: number): number {
  return (slot & ~3) | ((slot + 1) & 3);
}

export interface Charted {
  readonly draft: Draft;
  readonly skin: LabelledSkin;
}

/**
 * The `chosen` hexes of a draft that has gained a sheet or is to lose one, with the labels that its hexes had. Points
 * that may be on the surface are marked SLIDES, and those that are keep the mark. Where a sheet comes to the surface,
 * its faces join the chart on their inner side, which is the side of their newest points.
 */
export function chartedHexes(all: Draft, chosen: Uint32Array, known: Pick<LabelledSkin, "sides" | "labels">): Charted {
  const bySide = new Uint32Array((6 * all.hexes.length) / 8).fill(UNLABELLED);
  for (let quad = 0; quad < known.sides.length; quad++) bySide[known.sides[quad]] = known.labels[quad];
  const draft = { ...all, hexes: gather(all.hexes, 8, chosen) };
  const found = skinOf(draft);
  const labels = found.sides.map((side) => bySide[6 * chosen[(side / 6) | 0] + (side % 6)]);
  const skin = new LabelledSkin(found, labels, draft.freedom.length);
  const age = (slot: number) => Math.min(skin.quads[slot], skin.quads[nextSlot(slot)]);
  for (const quad of indicesWhere(labels.length, (at) => labels[at] === UNLABELLED)) {
    const slots = [0, 1, 2, 3].map((corner) => 4 * quad + corner).sort((a, b) => age(b) - age(a));
    labels[quad] = slots.map((slot) => labels[skin.across[slot]]).find((label) => label !== UNLABELLED) ?? 0;
  }
  const { starts } = skin.around;
  const freedom = draft.freedom.map((bits, node) => (starts[node + 1] > starts[node] ? bits : bits & ~SLIDES));
  return { draft: { ...draft, freedom }, skin };
}
