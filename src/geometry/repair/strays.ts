/** Open pieces that bound nothing: fins, loose sheets, and walls inside a part. */
import { membersOf } from "../../../host/base/groups.js";
import { dot, norm, plus, unit, type Vector } from "../../../host/base/vectors.js";
import { Borders, smallestFirst } from "./borders.js";
import type { Effort } from "./effort.js";
import type { Findings } from "./findings.js";
import { outwards } from "./open-sides.js";
import { meanOf, OFFSET, probe } from "./probes.js";
import type { Soup } from "./soup.js";

/** An open surface is a sheet if the caps that would close it have over this share of its own area… */
export const SHEET_CAPS = 2 / 3;
/** …unless it meets them at over 60° along most of its rim. */
const STEEP = Math.sqrt(3) / 2;
const MOST = 0.8;
/** Winding numbers this near to a whole number are taken for it. */
const WHOLE = 0.25;
const RIM_PROBES = 16;

export async function dropStrays(soup: Soup, tolerance: number, findings: Findings, effort: Effort): Promise<Soup> {
  const { pieces } = soup;
  const borders = new Borders(soup);
  const dropped = new Uint8Array(pieces.count);
  for (const piece of smallestFirst(soup)) {
    if (borders.gain(piece, 0) <= 0) continue;
    const members = membersOf(pieces, piece);
    const probes = await probe(soup, members, tolerance, effort);
    const isWall =
      meanOf(probes, ({ own }) => own) > -WHOLE &&
      probes.every(({ before, behind }) => Math.min(before, behind) > 1 - WHOLE);
    // A face of a solid has the rest of it on one side, which makes about a half.
    const isFree = probes.every(({ before, behind }) => isWhole((before + behind) / 2));
    const open = borders.edgesOf(piece).filter((edge) => soup.uses(edge) === 1);
    const rim = open.map((edge) => soup.firstSide(edge));
    const isFin = !isWall && isFree && isSheet(soup, members, rim) && !isSunk(soup, rim, tolerance);
    if (!isWall && !isFin) continue;
    findings.add(isWall ? "inner" : "stray", soup.centre(members[0]), isWall ? members.length : 1);
    borders.multiply(piece, 0);
    dropped[piece] = 1;
  }
  return soup.filter((triangle) => !dropped[pieces.of[triangle]]);
}

function isWhole(winding: number): boolean {
  return Math.abs(winding - Math.round(winding)) < WHOLE;
}

/** No cap is smaller than the shadow of the piece. */
function isSheet(soup: Soup, members: Uint32Array, rim: readonly number[]): boolean {
  const shadow = members.reduce<Vector>((sum, triangle) => plus(sum, soup.normal(triangle), 0.5), [0, 0, 0]);
  if (norm(shadow) < SHEET_CAPS * soup.areaOf(members)) return false;
  return !isWalled(soup, rim, (side) => -dot(outwards(soup, side), unit(shadow)));
}

/** Whether a surface comes down steeply to most of its rim, as a plate without its base does, by the sine at each side. */
export function isWalled(soup: Soup, rim: readonly number[], sine: (side: number) => number): boolean {
  const lengthOf = (sides: readonly number[]) => sides.reduce((sum, side) => sum + soup.length(side), 0);
  return lengthOf(rim.filter((side) => sine(side) > STEEP)) > MOST * lengthOf(rim);
}

/** Whether all of a rim ends in or on another part, as that of a rivet's head does. */
function isSunk(soup: Soup, rim: readonly number[], tolerance: number): boolean {
  const stride = Math.ceil(rim.length / RIM_PROBES);
  const isInside = (side: number) =>
    soup.winding(plus(soup.midpoint(soup.edges.of[side]), outwards(soup, side), OFFSET * tolerance)) > 0.5;
  return rim.every((side, at) => at % stride > 0 || isInside(side));
}
