/**
 * A quad with two edges on one crease is flat at the node between them, however its nodes move. Pillowing the hexes
 * under that part of its chart lays a row of new quads along the crease, each with one edge on it.
 */
import { extended, gather, indicesWhere } from "../../../host/base/arrays.js";
import { vectorAt } from "../../../host/base/vectors.js";
import { FOLLOWS, SLIDES } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import { pillow, shrunkPoints } from "../../../host/templates/pillow.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { DEGREE } from "../../geometry/features/creases.js";
import type { Features } from "../../geometry/features/features.js";
import type { Binding } from "./bind.js";
import type { LabelledSkin } from "./labels.js";

/** No quad should have to span more than this at a node. */
const WIDEST = 140 * DEGREE;
/** A pad takes in this many rings of quads around those that need it. */
const RINGS = 2;

export interface Bound {
  readonly draft: Draft;
  readonly binding: Binding;
}

export function padCreases(bound: Bound, skin: LabelledSkin, features: Features): Bound {
  const padded = choosePads(bound.binding, skin, features);
  const colours = colourCharts(padded, skin);
  const under = hexesUnder(bound.draft, skin);
  let { points, hexes, freedom } = bound.draft;
  let { freedom: ties, roots } = bound.binding;
  let outside = new Uint8Array(hexes.length / 8).fill(1, 0, bound.draft.outsideCount);
  const closest = new ClosestPoint(features.forest);

  for (const colour of new Set(colours.values())) {
    const chosen = new Uint8Array(outside.length);
    const chartAt = new Map<number, number>();
    for (const [hex, quad] of under) {
      if (!padded[quad] || colours.get(skin.labels[quad]) !== colour) continue;
      chosen[hex] = 1;
      for (const node of skin.quads.subarray(4 * quad, 4 * quad + 4)) chartAt.set(node, skin.labels[quad]);
    }
    const sheet = pillow(hexes, freedom.length, chosen);
    const first = freedom.length;
    points = shrunkPoints(points, hexes, sheet);
    hexes = sheet.hexes;
    [freedom, ties] = [extended(freedom, points.length / 3), extended(ties, points.length / 3)];
    roots = extended(roots, freedom.length);
    for (const [at, original] of sheet.originals.entries()) {
      const chart = features.charts[chartAt.get(original) ?? -1];
      if (!chart) continue;
      closest.findAnywhere(...vectorAt(points, first + at), Infinity, chart.root);
      points.set([closest.x, closest.y, closest.z], 3 * (first + at));
      freedom[first + at] = ties[first + at] = SLIDES;
      roots[first + at] = chart.pieceRoot;
    }
    outside = extended(outside, hexes.length / 8);
    for (const [at, owner] of sheet.owners.entries()) outside[chosen.length + at] = outside[(owner / 6) | 0];
  }

  const [outer, inner] = [1, 0].map((flag) => indicesWhere(outside.length, (hex) => outside[hex] === flag));
  const order = extended(outer, outside.length);
  order.set(inner, outer.length);
  const draft = { points, hexes: gather(hexes, 8, order), outsideCount: outer.length, freedom };
  return { draft, binding: { ...bound.binding, freedom: ties, roots } };
}

/** Each hex that has a boundary quad as a face, with that quad. Where both sides are meshed, a quad has two. */
function hexesUnder({ hexes, freedom }: Draft, skin: LabelledSkin): [hex: number, quad: number][] {
  const pairs: [number, number][] = [];
  const onSurface = indicesWhere(
    hexes.length / 8,
    (hex) => freedom[hexes[8 * hex]] === SLIDES || freedom[hexes[8 * hex + 6]] === SLIDES,
  );
  for (const hex of onSurface) {
    const nodes = hexes.subarray(8 * hex, 8 * hex + 8).filter((node) => freedom[node] === SLIDES);
    const slot = skin.slotsAt(nodes[0]).find((at) => nodes.includes(skin.quads[at ^ 2]));
    if (slot !== undefined) pairs.push([hex, slot >> 2]);
  }
  return pairs;
}

/** One flag a quad. At each node, the chosen quads of a chart form one run, as pillowing needs. */
function choosePads({ freedom, corners }: Binding, skin: LabelledSkin, features: Features): Uint8Array {
  const { quads, labels, across } = skin;
  const padded = new Uint8Array(labels.length);
  const kin = (slot: number) => skin.slotsAt(quads[slot]).filter((other) => labels[other >> 2] === labels[slot >> 2]);
  for (let slot = 0; slot < quads.length; slot++) {
    const corner = features.corners[corners.get(quads[slot]) ?? -1];
    if (!corner && freedom[quads[slot]] !== FOLLOWS) continue;
    const share = (corner?.angles.get(labels[slot >> 2]) ?? Math.PI) / kin(slot).length;
    if (share > WIDEST) padded[slot >> 2] = 1;
  }
  for (let ring = 0; ring < RINGS; ring++) {
    for (const slot of indicesWhere(quads.length, (at) => padded[at >> 2] === 1)) {
      for (const other of kin(slot)) padded[other >> 2] = 1;
    }
  }

  const barred = new Uint8Array(labels.length);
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
function colourCharts(padded: Uint8Array, skin: LabelledSkin): Map<number, number> {
  const touching = new Map<number, Set<number>>();
  for (const slot of indicesWhere(skin.quads.length, (at) => padded[at >> 2] === 1)) {
    const others = touching.get(skin.labels[slot >> 2]) ?? new Set<number>();
    for (const other of skin.slotsAt(skin.quads[slot])) if (padded[other >> 2]) others.add(skin.labels[other >> 2]);
    touching.set(skin.labels[slot >> 2], others);
  }
  const colours = new Map<number, number>();
  for (const [chart, others] of touching) {
    const taken = new Set(Array.from(others, (other) => colours.get(other)));
    let colour = 0;
    while (taken.has(colour)) colour++;
    colours.set(chart, colour);
  }
  return colours;
}
