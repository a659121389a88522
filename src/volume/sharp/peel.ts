/** Takes the layer off some quads of a skin, and lays new ones. */
import { extended, gather, indicesWhere } from "../../../host/base/arrays.js";
import { compact } from "../../../host/base/compact.js";
import { across, CUBE_FACES } from "../../../host/base/cube.js";
import { hexCells } from "../../../host/base/shapes.js";
import { matchSides } from "../../../host/base/sides.js";
import { SLIDES } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import { type Charted, chartedHexes, type LabelledSkin } from "./labelled-skin.js";

/** The sides of a hex over the four edges of its bottom face, and its top. */
const RAISED_SIDES = [2, 1, 3, 0, 5];

/** Only for a draft of one side of the surface. */
export function peel({ draft, skin }: Charted, bare: Uint32Array): Charted {
  if (bare.length === 0) return { draft, skin };

  const count = draft.hexes.length / 8;
  const gone = new Uint8Array(count);
  const freedom = draft.freedom.slice();
  const inner = innerQuads(draft, skin);
  const sides = skin.sides.slice();
  const beneath = sidesBeneath(draft, inner);
  for (const quad of bare) {
    gone[(sides[quad] / 6) | 0] = 1;
    sides[quad] = beneath(sides[quad] ^ 1);
    for (let slot = 4 * quad; slot < 4 * quad + 4; slot++) freedom[inner[slot]] = SLIDES;
  }
  const kept = indicesWhere(count, (hex) => !gone[hex]);
  const hexes = draft.hexes.slice();
  // Points go only with the hexes that are peeled off, which are given a point that stays.
  for (let slot = 0; slot < hexes.length; slot++) if (gone[slot >> 3]) hexes[slot] = hexes[8 * kept[0]];
  const used = compact(hexes, freedom.length);
  const outsideCount = draft.outsideCount > 0 ? kept.length : 0;
  const all = { points: gather(draft.points, 3, used), hexes, outsideCount, freedom: gather(freedom, 1, used) };
  return chartedHexes(all, kept, { sides, labels: skin.labels });
}

/** For each slot of the skin, the point at the inner end of the sheet's edge. */
export function innerQuads({ hexes }: Draft, { sides }: LabelledSkin): Uint32Array {
  return new Uint32Array(4 * sides.length).map((_, slot) => {
    const side = sides[slot >> 2];
    return hexes[8 * ((side / 6) | 0) + across(CUBE_FACES[side % 6][slot & 3], (side % 6) >> 1)];
  });
}

/** The hexes that have any of these points. */
export function hexesAt({ hexes, freedom }: Draft, nodes: Uint32Array): Uint32Array {
  const marked = new Uint8Array(freedom.length);
  for (const node of nodes) marked[node] = 1;
  return indicesWhere(hexes.length / 8, (hex) => {
    for (let slot = 8 * hex; slot < 8 * hex + 8; slot++) if (marked[hexes[slot]]) return true;
    return false;
  });
}

/** Gives the side of the grid that an inner side of the sheet lies on. */
function sidesBeneath(draft: Draft, inner: Uint32Array): (side: number) => number {
  const near = hexesAt(draft, inner);
  const places = new Uint32Array(draft.hexes.length / 8);
  for (let at = 0; at < near.length; at++) places[near[at]] = at;
  const { partner } = matchSides([hexCells(gather(draft.hexes, 8, near))], draft.freedom.length);
  return (side) => {
    const other = partner[6 * places[(side / 6) | 0] + (side % 6)];
    return 6 * near[(other / 6) | 0] + (other % 6);
  };
}

/** Lays hexes on the chosen quads. Their faces at the rim join the charts beside them. Binding gives them a thickness. */
export function addLayer({ draft, skin }: Charted, chosen: Uint32Array): Charted {
  const first = draft.freedom.length;
  const tops = gather(skin.quads, 4, chosen);
  const originals = compact(tops, first);
  const count = draft.hexes.length / 8 + chosen.length;
  const hexes = extended(draft.hexes, 8 * count);
  const points = extended(draft.points, 3 * (first + originals.length));
  points.set(gather(draft.points, 3, originals), 3 * first);
  const freedom = extended(draft.freedom, first + originals.length).fill(SLIDES, first);
  const sides = extended(skin.sides, skin.sides.length + 5 * chosen.length);
  const labels = extended(skin.labels, sides.length);
  for (const [at, quad] of chosen.entries()) {
    const hex = draft.hexes.length / 8 + at;
    hexes.set(skin.quads.subarray(4 * quad, 4 * quad + 4), 8 * hex);
    for (let face = 0; face < 5; face++) {
      if (face < 4) hexes[8 * hex + 4 + face] = first + tops[4 * at + face];
      sides[skin.sides.length + 5 * at + face] = 6 * hex + RAISED_SIDES[face];
      labels[skin.sides.length + 5 * at + face] = skin.labels[face < 4 ? skin.across[4 * quad + face] : quad];
    }
  }
  const all = { points, hexes, freedom, outsideCount: draft.outsideCount > 0 ? count : 0 };
  return chartedHexes(
    all,
    indicesWhere(count, () => true),
    { sides, labels },
  );
}
