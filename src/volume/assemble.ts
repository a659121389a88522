import { bucketsOf, gather, indicesWhere } from "../../host/base/arrays.js";
import { hexCells } from "../../host/base/shapes.js";
import { FOLLOWS, SLIDES } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { nearestTriangles, type Solid } from "../geometry/solid.js";
import { type Attachment, bareMesh, type Group, type Mesh } from "../model/mesh.js";
import type { TiedDraft } from "./sharp/bind.js";
import { faceCentres, type Skin } from "./skin.js";

/** A fitted draft as a mesh in the geometry's own coordinates, with the names of its region and patches. */
export function assemble(draft: TiedDraft, skin: Skin, solid: Solid): Mesh {
  const { hexes, outsideCount } = draft;
  const parts = [hexes.subarray(0, 8 * outsideCount), hexes.subarray(8 * outsideCount)];
  const blocks = parts.flatMap((nodes, region) =>
    nodes.length > 0 ? [{ ...hexCells(nodes.length < hexes.length ? nodes.slice() : hexes), region }] : [],
  );
  return {
    ...bareMesh(solid.frame.toWorld(draft.points), blocks),
    regionNames: Object.fromEntries(blocks.map(({ region }) => [region, region === 0 ? "outside" : solid.name])),
    groups: groupsOf(draft, skin, solid, blocks.length - 1),
    attachment: attachmentOf(draft, solid),
  };
}

function patchesAt(solid: Solid, points: Float64Array): Uint32Array {
  if (solid.patchNames.length === 1) return new Uint32Array(points.length / 3);
  return nearestTriangles(solid, points).map((triangle) => solid.patches[solid.bvh.source[triangle]]);
}

/** Each face goes to the patch that is nearest its centre. */
function groupsOf({ points, outsideCount }: Draft, { quads, sides }: Skin, solid: Solid, block: number): Group[] {
  const centres = faceCentres(points, quads);
  const { starts, items } = bucketsOf(patchesAt(solid, centres), solid.patchNames.length);
  return solid.patchNames.flatMap((name, patch) => {
    const faces = items.subarray(starts[patch], starts[patch + 1]);
    if (!name || faces.length === 0) return [];
    const triples = new Uint32Array(3 * faces.length);
    for (let at = 0; at < faces.length; at++) {
      const side = sides[faces[at]];
      triples.set([block, Math.floor(side / 6) - block * outsideCount, side % 6], 3 * at);
    }
    return [{ name, sides: triples }];
  });
}

/** The walls, edges and corners of an outside mesh's box belong to no piece of the geometry. */
function attachmentOf({ points, freedom, ties }: TiedDraft, solid: Solid): Attachment {
  const dimension = freedom.map((bits) => (bits === SLIDES ? 2 : 3 - (bits & 1) - ((bits >> 1) & 1) - (bits >> 2)));
  const entity = new Int32Array(freedom.length).fill(-1);
  const boundary = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const patches = patchesAt(solid, gather(points, 3, boundary));
  for (let at = 0; at < boundary.length; at++) entity[boundary[at]] = patches[at];
  for (const node of boundary.filter((at) => ties?.freedom[at] === FOLLOWS)) {
    dimension[node] = 1;
    entity[node] = (ties && solid.features?.curveNumbers.get(ties.roots[node])) ?? -1;
  }
  for (const [node, corner] of ties?.corners ?? []) [dimension[node], entity[node]] = [0, corner];
  return { dimension, entity };
}
