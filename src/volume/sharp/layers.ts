/**
 * Plans the layers of hexes between the grid and the surface. One layer bends around concave and blunt creases, which
 * gives each two hexes. At a sharp convex crease two layers cross instead, which gives it one. And where the grid's own
 * faces already lie as a group of charts does, that group goes bare.
 */
import { indicesWhere } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { CUBE_EDGES } from "../../../host/base/cube.js";
import { plus, scaled, vectorAt } from "../../../host/base/vectors.js";
import type { Draft } from "../../../host/templates/draft.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import { DEGREE } from "../../geometry/features/creases.js";
import type { Features } from "../../geometry/features/features.js";
import type { SizeAt } from "../layout.js";
import { type Charted, type LabelledSkin, nextSlot } from "./labelled-skin.js";
import { hexesAt, innerQuads } from "./peel.js";

export const BARE = -1;
/** The angle that each hex at a crease may have, unless it is the only one. */
const WIDEST = 128 * DEGREE;
const NARROWEST = 62 * DEGREE;
/** A border of the labels must be within this many sizes of its crease. */
const REACH = 1.6;

/** One a quad: BARE, or the turn in which its layer is laid. Layers that touch have different turns. */
export function planLayers({ draft, skin }: Charted, sizeAt: SizeAt, features: Features): Int32Array {
  const angles = anglesAtEdges({ draft, skin }, sizeAt, features);
  const groups = groupQuads(skin, angles);
  const cells = cellsAtEdges(draft, innerQuads(draft, skin));
  const { labels, across, quads } = skin;
  const isLayered = new Uint8Array(labels.length);
  for (let slot = 0; slot < quads.length; slot++) {
    const share = angles[slot] / cells[slot];
    const fits = share < WIDEST && (share > NARROWEST || cells[slot] === 1);
    const hasTwoOnOneBorder = skin.isBorder(slot) && labels[across[slot]] === labels[across[nextSlot(slot)]];
    const isCrossed = groups[slot >> 2] !== groups[across[slot]];
    if (!fits || (isCrossed && cells[slot] > 1) || (hasTwoOnOneBorder && !isCrossed)) isLayered[groups[slot >> 2]] = 1;
  }

  const touching = new Map<number, Set<number>>();
  const sizes = new Uint32Array(labels.length);
  for (let slot = 0; slot < quads.length; slot++) {
    const group = groups[slot >> 2];
    if (!isLayered[group]) continue;
    if (sizes[group]++ === 0) touching.set(group, new Set());
    if (skin.isBorder(slot))
      for (const other of skin.slotsAt(quads[slot])) touching.get(group)?.add(groups[other >> 2]);
  }
  const turns = colourGraph(new Map([...touching].sort(([a], [b]) => sizes[b] - sizes[a])));
  return Int32Array.from(groups, (group) => turns.get(group) ?? BARE);
}

/** Greedy, in the order of the map: the least colour that no neighbour has. */
export function colourGraph(neighbours: ReadonlyMap<number, ReadonlySet<number>>): Map<number, number> {
  const colours = new Map<number, number>();
  for (const [item, others] of neighbours) {
    const taken = new Set(Array.from(others, (other) => colours.get(other)));
    let colour = 0;
    while (taken.has(colour)) colour++;
    colours.set(item, colour);
  }
  return colours;
}

/** For each slot, the angle that the mesh must fill at its edge. NaN on a border that follows none of the geometry's. */
function anglesAtEdges({ draft, skin }: Charted, sizeAt: SizeAt, { charts, forest, edges }: Features): Float32Array {
  const { quads, labels, across } = skin;
  const closest = new ClosestPoint(forest);
  return new Float32Array(quads.length).map((_, slot) => {
    if (!skin.isBorder(slot)) return Math.PI;
    const border = charts[labels[slot >> 2]].borders.get(labels[across[slot]]);
    const [from, to] = [slot, nextSlot(slot)].map((end) => vectorAt(draft.points, quads[end]));
    const middle = scaled(plus(from, to), 0.5);
    const isNear = (root?: number) =>
      root !== undefined && closest.findAnywhere(...middle, REACH * sizeAt(middle, 0), root);
    if (!isNear(border?.creaseRoot) && !isNear(border?.seamRoot)) return Number.NaN;
    const inside = edges.dihedral(forest.source[closest.triangle]);
    return draft.outsideCount > 0 ? 2 * Math.PI - inside : inside;
  });
}

/** For each quad, the least of those that share its layer. At most three layers meet at a node, each only once. */
function groupQuads(skin: LabelledSkin, angles: Float32Array): Uint32Array {
  const { quads, across } = skin;
  const groups = new Components(skin.labels.length);
  for (let slot = 0; slot < quads.length; slot++) if (!(angles[slot] < WIDEST)) groups.join(slot >> 2, across[slot]);
  const isCrossed = (slot: number) => groups.root(slot >> 2) !== groups.root(across[slot]);
  for (let open = indicesWhere(quads.length, isCrossed), changed = true; changed; open = open.filter(isCrossed)) {
    changed = false;
    for (const slot of open) {
      const fan = skin.slotsAt(quads[slot]);
      if (fan.filter(isCrossed).length <= 3) continue;
      for (const other of fan) groups.join(slot >> 2, other >> 2);
      changed = true;
    }
  }
  return skin.labels.map((_, quad) => groups.root(quad));
}

/** For each slot of the skin, the number of the grid's cells around the edge beneath: 2 where it is flat. */
function cellsAtEdges(draft: Draft, inner: Uint32Array): Uint32Array {
  const edges = new LatticeSet();
  const edgeOf = inner.map((node, slot) => {
    const other = inner[nextSlot(slot)];
    return edges.add(Math.min(node, other), Math.max(node, other), 0);
  });
  const marked = new Uint8Array(draft.freedom.length);
  for (const node of inner) marked[node] = 1;
  const counts = new Uint32Array(edges.count);
  for (const hex of hexesAt(draft, inner)) {
    for (const ends of CUBE_EDGES) {
      const one = draft.hexes[8 * hex + ends[0]];
      const other = draft.hexes[8 * hex + ends[1]];
      const edge = marked[one] && marked[other] ? edges.find(Math.min(one, other), Math.max(one, other), 0) : -1;
      if (edge >= 0) counts[edge]++;
    }
  }
  // Two of the hexes at each edge belong to the sheet.
  return edgeOf.map((edge) => counts[edge] - 2);
}
