/**
 * Where more than two faces meet at edges, and their directions make no sense, the spaces between them still do: the
 * faces that border on the space outside are the boundary, and those between enclosed spaces are walls.
 */
import { Components } from "../../../host/base/components.js";
import { membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import type { Vector } from "../../../host/base/vectors.js";
import type { Findings } from "./findings.js";
import { beside, spreadOver } from "./probes.js";
import type { Soup } from "./soup.js";
import { sidesAround } from "./wedges.js";

/** A body is two-sided if its faces add up to less than this share of the volume that they enclose. */
const CANCELLED = 0.1;
const PROBES = 4;

/** Each piece of `soup` must agree within itself. */
export function peel(soup: Soup, tolerance: number, findings: Findings): Soup {
  const { pieces } = soup;
  const spaces = spacesOf(soup);
  const volumes = new Float64Array(2 * pieces.count);
  const bodies = soup.joined(() => true);
  const piecesByBody: number[][] = Array.from({ length: bodies.count }, () => []);
  const own = Array.from({ length: pieces.count }, (_, piece) => soup.volumeOf(membersOf(pieces, piece), [0, 0, 0]));
  for (const [piece, volume] of own.entries()) {
    volumes[spaces.root(2 * piece)] -= volume;
    volumes[spaces.root(2 * piece + 1)] += volume;
    piecesByBody[bodies.of[membersOf(pieces, piece)[0]]].push(piece);
  }
  const junctions = soup.unbalanced().filter((edge) => soup.uses(edge) > 2);
  const unbalanced = new Set(junctions.map((edge) => bodies.of[triangleOf(soup.firstSide(edge))]));

  const [turned, walls] = [new Set<number>(), new Set<number>()];
  for (const [body, members] of piecesByBody.entries()) {
    const around = members.flatMap((piece) => [spaces.root(2 * piece), spaces.root(2 * piece + 1)]);
    const outside = around.reduce((least, space) => (volumes[space] < volumes[least] ? space : least));
    const sum = members.reduce((total, piece) => total + own[piece], 0);
    if (!unbalanced.has(body) && Math.abs(sum) >= CANCELLED * -volumes[outside]) continue;
    const facing = members.map((_, at) => Number(around[2 * at] === outside) - Number(around[2 * at + 1] === outside));
    // Most of a cavity faces inwards, and it must stay so.
    const vote = members.reduce((total, piece, at) => total + facing[at] * soup.areaOf(membersOf(pieces, piece)), 0);
    for (const [at, piece] of members.entries()) {
      if (facing[at] === (vote < 0 ? 1 : -1)) turned.add(piece);
      if (around[2 * at] !== outside && around[2 * at + 1] !== outside) walls.add(piece);
    }
  }
  return withoutWalls(
    soup.flipped((triangle) => turned.has(pieces.of[triangle])),
    [...walls].map((piece) => membersOf(pieces, piece)),
    tolerance,
    findings,
  );
}

/** Joins the sides of pieces that look into the same space: 2p is the front of piece p, and 2p + 1 its back. */
function spacesOf(soup: Soup): Components {
  const { pieces } = soup;
  const spaces = new Components(2 * pieces.count);
  const facing = (side: number, way: number) => 2 * pieces.of[triangleOf(side)] + Number(soup.direction(side) !== way);
  for (const edge of soup.edgesWhere((uses) => uses !== 2)) {
    const sides = sidesAround(soup, edge);
    for (const [at, side] of sides.entries()) spaces.join(facing(side, 1), facing(sides[(at + 1) % sides.length], -1));
  }
  return spaces;
}

/** A piece that starts inside may still cross the boundary further on, and is then no wall. */
function withoutWalls(soup: Soup, walls: readonly Uint32Array[], tolerance: number, findings: Findings): Soup {
  const dropped = new Uint8Array(soup.count);
  for (const wall of walls) for (const triangle of wall) dropped[triangle] = 1;
  const skin = soup.filter((triangle) => !dropped[triangle]);
  if (skin.count === 0) return soup;
  const isEnclosed = (point: Vector) => Math.abs(skin.winding(point)) > 0.5;
  for (const wall of walls) {
    const isInside = spreadOver(soup, wall, PROBES).every((triangle) =>
      beside(soup, triangle, tolerance).some(isEnclosed),
    );
    if (isInside) findings.add("inner", soup.centre(wall[0]), wall.length);
    else for (const triangle of wall) dropped[triangle] = 0;
  }
  return soup.filter((triangle) => !dropped[triangle]);
}
