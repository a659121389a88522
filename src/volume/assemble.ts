import { gather, indicesWhere } from "../../host/base/arrays.js";
import { CUBE_FACES } from "../../host/base/cube.js";
import { hexCells } from "../../host/base/shapes.js";
import { FIXED, FOLLOWS, SLIDES } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { nearestSources, type Solid } from "../geometry/solid.js";
import { type Attachment, bareMesh, type Mesh } from "../model/mesh.js";
import type { Brief } from "../select/brief.js";
import { type Faces, groupsOn } from "../select/groups.js";
import { trianglesUnder, worldPoints } from "./box-walls.js";
import type { TiedDraft } from "./sharp/bind.js";
import { faceCentres, type Skin } from "./skin.js";

/** A fitted draft as a mesh in the geometry's own coordinates, with the names of its regions and boundaries. */
export async function assemble(draft: TiedDraft, skin: Skin, brief: Brief): Promise<Mesh> {
  const { solid, walls } = brief;
  const { points, hexes, outsideCount } = draft;
  const parts = [hexes.subarray(0, 8 * outsideCount), hexes.subarray(8 * outsideCount)];
  const blocks = parts.flatMap((nodes, part) => {
    const region = solid.body?.isOutside ? 0 : part;
    return nodes.length > 0 ? [{ ...hexCells(nodes.length < hexes.length ? nodes.slice() : hexes), region }] : [];
  });
  const last = blocks.length - 1;
  const faces: Faces = {
    centres: faceCentres(points, skin.quads),
    triangles: () => trianglesUnder(draft, skin, solid),
    sidesOf: (chosen) => triplesOf(gather(skin.sides, 1, chosen), last, last * outsideCount),
  };
  const groups = await groupsOn(faces, brief);
  const wallSides = walls.length > 0 ? sidesOnWalls(draft) : [];
  const wallGroups = walls.map((wall, at) => ({ ...wall, sides: triplesOf(Uint32Array.from(wallSides[at]), 0, 0) }));
  return {
    ...bareMesh(worldPoints(draft, solid), blocks),
    regionNames: Object.fromEntries(blocks.map(({ region }) => [region, region === 0 ? "outside" : solid.name])),
    groups: [...wallGroups.filter(({ name }) => groups.every((group) => group.name !== name)), ...groups],
    attachment: attachmentOf(draft, solid),
  };
}

/** From 6 × hex + side, for a block that starts at the hex `first`. */
export function triplesOf(sides: Uint32Array, block: number, first: number): Uint32Array {
  const triples = new Uint32Array(3 * sides.length);
  for (const [at, side] of sides.entries()) triples.set([block, Math.floor(side / 6) - first, side % 6], 3 * at);
  return triples;
}

/** Only the points on the walls of the lattice are locked along an axis. */
function sidesOnWalls({ points, hexes, freedom, outsideCount }: Draft): number[][] {
  const walls = CUBE_FACES.map((): number[] => []);
  for (let hex = 0; hex < outsideCount; hex++) {
    if (((freedom[hexes[8 * hex]] | freedom[hexes[8 * hex + 6]]) & FIXED) === 0) continue;
    for (const [side, vertices] of CUBE_FACES.entries()) {
      const locks = vertices.reduce((bits, vertex) => bits & freedom[hexes[8 * hex + vertex]], FIXED);
      const axis = [1, 2, 4].indexOf(locks);
      if (axis >= 0) walls[2 * axis + Number(points[3 * hexes[8 * hex + vertices[0]] + axis] > 0)].push(6 * hex + side);
    }
  }
  return walls;
}

function patchesAt(solid: Solid, points: Float64Array): Uint32Array {
  if (solid.patchNames.length === 1) return new Uint32Array(points.length / 3);
  return gather(solid.patches, 1, nearestSources(solid.bvh, points));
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
