/**
 * A quad with two edges on one crease is flat at the node between them, however its nodes move. Pillowing the hexes
 * under that part of its chart lays a row of new quads along the crease, each with one edge on it.
 */
import { extended, indicesWhere } from "../../../host/base/arrays.js";
import { FIXED, FOLLOWS, SLIDES } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import { pillow, shrunkPoints } from "../../../host/templates/pillow.js";
import { DEGREE } from "../../geometry/features/creases.js";
import type { Features } from "../../geometry/features/features.js";
import type { Ties } from "./bind.js";
import { type Charted, chartedHexes, type LabelledSkin } from "./labelled-skin.js";
import { colourGraph } from "./layers.js";

/** No quad should have to span more than this at a node. */
const WIDEST = 140 * DEGREE;
/** A quad that fills a corner sharper than this is left out, as a pad would halve its angle. */
const ACUTE = 70 * DEGREE;
/** A pad takes in this many rings of quads around those that need it. */
const RINGS = 2;

/** `layered` flags the quads that are the outer face of a hex of the sheet. Only those are padded. */
export function padCreases({ draft, skin }: Charted, layered: Uint8Array, ties: Ties, features: Features): Charted {
  const padded = choosePads(ties, skin, layered, features);
  const under = hexesUnder(draft, skin).filter(([, quad]) => padded[quad]);
  if (under.length === 0) return { draft, skin };
  const colours = colourCharts(draft, under, skin);
  let { points, hexes, freedom } = draft;
  let outside = new Uint8Array(hexes.length / 8).fill(1, 0, draft.outsideCount);

  for (const colour of new Set(colours.values())) {
    const chosen = new Uint8Array(outside.length);
    for (const [hex, quad] of under) if (colours.get(skin.labels[quad]) === colour) chosen[hex] = 1;
    const sheet = pillow(hexes, freedom.length, chosen);
    const first = freedom.length;
    points = shrunkPoints(points, hexes, sheet);
    hexes = sheet.hexes;
    freedom = extended(freedom, points.length / 3);
    for (const [at, original] of sheet.originals.entries()) freedom[first + at] = freedom[original];
    outside = extended(outside, hexes.length / 8);
    for (const [at, owner] of sheet.owners.entries()) outside[chosen.length + at] = outside[(owner / 6) | 0];
  }

  const [outer, inner] = [1, 0].map((flag) => indicesWhere(outside.length, (hex) => outside[hex] === flag));
  const order = extended(outer, outside.length);
  order.set(inner, outer.length);
  return chartedHexes({ points, hexes, outsideCount: outer.length, freedom }, order, skin);
}

/** Each hex that has a boundary quad as a face, with that quad. Where both sides are meshed, a quad has two. */
function hexesUnder({ hexes, freedom, outsideCount }: Draft, skin: LabelledSkin): [hex: number, quad: number][] {
  const pairs = Array.from(skin.sides, (side, quad): [number, number] => [(side / 6) | 0, quad]);
  for (let hex = 0; hex < outsideCount && 8 * outsideCount < hexes.length; hex++) {
    if (freedom[hexes[8 * hex]] !== SLIDES && freedom[hexes[8 * hex + 6]] !== SLIDES) continue;
    const nodes = hexes.subarray(8 * hex, 8 * hex + 8).filter((node) => freedom[node] === SLIDES);
    const slot = skin.slotsAt(nodes[0]).find((at) => nodes.includes(skin.quads[at ^ 2]));
    if (slot !== undefined) pairs.push([hex, slot >> 2]);
  }
  return pairs;
}

/** One flag a quad. At each node, the chosen quads of a chart form one run, as pillowing needs. */
function choosePads(
  { freedom, corners }: Ties,
  skin: LabelledSkin,
  layered: Uint8Array,
  features: Features,
): Uint8Array {
  const { quads, labels, across } = skin;
  const padded = new Uint8Array(labels.length);
  const kin = (slot: number) => skin.slotsAt(quads[slot]).filter((other) => labels[other >> 2] === labels[slot >> 2]);
  const barred = layered.map((flag) => 1 - flag);
  for (let slot = 0; slot < quads.length; slot++) {
    const corner = freedom[quads[slot]] === FIXED ? features.corners[corners.get(quads[slot]) ?? -1] : undefined;
    if (!corner && freedom[quads[slot]] !== FOLLOWS) continue;
    const angle = corner?.angles.get(labels[slot >> 2]) ?? Math.PI;
    if (angle > WIDEST * kin(slot).length) padded[slot >> 2] = 1;
    if (angle < ACUTE && kin(slot).length === 1) barred[slot >> 2] = 1;
  }
  for (let quad = 0; quad < padded.length; quad++) if (barred[quad]) padded[quad] = 0;
  for (let ring = 0; ring < RINGS; ring++) {
    for (const slot of indicesWhere(quads.length, (at) => padded[at >> 2] === 1)) {
      for (const other of kin(slot)) padded[other >> 2] = 1 - barred[other >> 2];
    }
  }

  const runsAt = (slot: number) =>
    kin(slot).filter((other) => padded[other >> 2] && (skin.isBorder(other) || !padded[across[other]])).length;
  const queue = Array.from(indicesWhere(quads.length, (slot) => padded[slot >> 2] === 1));
  for (const slot of queue) {
    if (runsAt(slot) < 2) continue;
    const fan = kin(slot).map((other) => other >> 2);
    const canFill = !fan.some((quad) => barred[quad]) && fan.some((quad) => !padded[quad]);
    for (const quad of fan) {
      padded[quad] = Number(canFill);
      barred[quad] = Number(!canFill);
      queue.push(4 * quad, 4 * quad + 1, 4 * quad + 2, 4 * quad + 3);
    }
  }
  return padded;
}

/** Charts whose pads touch get different colours, and each colour is pillowed in one pass. */
function colourCharts(
  { hexes }: Draft,
  under: readonly [hex: number, quad: number][],
  { labels }: LabelledSkin,
): Map<number, number> {
  const chartsAt = new Map<number, Set<number>>();
  const touching = new Map<number, Set<number>>();
  for (const [hex, quad] of under) {
    touching.set(labels[quad], new Set());
    for (const node of hexes.subarray(8 * hex, 8 * hex + 8))
      chartsAt.set(node, (chartsAt.get(node) ?? new Set<number>()).add(labels[quad]));
  }
  for (const charts of chartsAt.values())
    for (const one of charts) for (const other of charts) touching.get(one)?.add(other);
  return colourGraph(touching);
}
