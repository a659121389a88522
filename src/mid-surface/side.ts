/** Takes one wall of each pair, and judges whether the part is thin. */
import { gather, marked } from "../../host/base/arrays.js";
import { membersOf } from "../../host/base/groups.js";
import { dot, type Vector } from "../../host/base/vectors.js";
import { areasOpposite, joinedWalls, typicalThickness, type Walls } from "./walls.js";

/** A cosine: walls that turn by more than 150° meet in a knife edge, and not in a bend. */
const BEND = -0.866;
/** A wall that has more than this share of its area opposite itself, or walls already taken, would count twice. */
const TWICE = 0.02;
/** Of two equal walls, the one that faces against this is taken. */
const TIE_BREAK: Vector = [1e-4, 2e-4, 8e-4];
/** A thin part has this share of its area in walls, and at most this thickness over the root of one side's area. */
const [LEAST_WALLS, STOUTEST] = [0.65, 0.2];
/** The same ratio for a single wall. */
const LUMP = 0.35;

/** The connected pieces of one side. The wall that faces most is first: the inner one of a bend, the flat one of a step. */
export function sideOf(walls: Walls): Uint32Array[] {
  const { soup, normals, isWall } = walls;
  const pieces = joinedWalls(walls, BEND);
  const all = Array.from({ length: pieces.count }, (_, piece) => membersOf(pieces, piece));
  const faced = areasOpposite(walls, soup.all(), pieces);
  const scores = all.map((members, piece) =>
    members.reduce((sum, at) => sum - soup.area(at) * dot(normals[at], TIE_BREAK), faced.get(piece) ?? 0),
  );
  const usual = typicalThickness(walls, marked(walls.isWall));
  const taken = new Set<number>();
  for (const piece of [...faced.keys()].sort((a, b) => scores[b] - scores[a])) {
    const members = all[piece];
    const doubled = [...areasOpposite(walls, members, pieces)]
      .filter(([other]) => other === piece || taken.has(other))
      .reduce((sum, [, area]) => sum + area, 0);
    const area = soup.areaOf(members);
    const isSpeck = area < Math.max(usual, typicalThickness(walls, members)) ** 2;
    if (isWall[members[0]] && !isSpeck && doubled < TWICE * area) taken.add(piece);
  }
  return [...taken].map((piece) => all[piece]);
}

/** Nothing if the part is thin. Else its thickness: between its walls, or without any, twice its volume over its area. */
export function bulkOf(walls: Walls, side: Uint32Array): number | undefined {
  const { soup } = walls;
  const all = marked(walls.isWall);
  if (all.length === 0) return (2 * Math.abs(soup.volumeOf(soup.all()))) / soup.areaOf();
  const thickness = typicalThickness(walls, all);
  const isThin = soup.areaOf(all) > LEAST_WALLS * soup.areaOf() && thickness < STOUTEST * Math.sqrt(soup.areaOf(side));
  return isThin ? lumpOf(walls, side) : thickness;
}

/** The greatest thickness of the walls that are stout by themselves, if they hold most of the volume. */
function lumpOf(walls: Walls, side: Uint32Array): number | undefined {
  const { soup, panels } = walls;
  let [excess, thickest] = [0, 0];
  for (const panel of new Set(gather(panels.of, 1, side))) {
    const members = membersOf(panels, panel);
    const [area, thickness] = [soup.areaOf(members), typicalThickness(walls, members)];
    const isLump = thickness > LUMP * Math.sqrt(area);
    excess += (isLump ? 1 : -1) * area * thickness;
    if (isLump) thickest = Math.max(thickest, thickness);
  }
  return excess > 0 ? thickest : undefined;
}
