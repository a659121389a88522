/** Closed shells that nobody meant: hairline voids between parts, and sheets that only their caps give a volume. */
import { Components } from "../../../host/base/components.js";
import { groupsOf, membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { dot, unit } from "../../../host/base/vectors.js";
import type { Findings } from "./findings.js";
import { outwards } from "./open-sides.js";
import { CAP, CUT, type Soup } from "./soup.js";
import { isWalled, SHEET_CAPS } from "./strays.js";
import { pairSides } from "./wedges.js";

/** A smaller shell of cut faces is left by the repair, and is no fault of the file. */
const CHIP = 1e-2;

/** Drops the voids between crossing parts whose mean thickness is below `thinnest`. */
export function fillGaps(soup: Soup, thinnest: number, findings: Findings): Soup {
  return dropShells(soup, "space", (members) => {
    const thickness = (2 * soup.volumeOf(members)) / soup.areaOf(members);
    const isGap = thickness <= 0 && thickness > -thinnest && members.some((triangle) => soup.marks[triangle] & CUT);
    if (isGap) findings.add("gap", soup.centre(members[0]));
    return isGap;
  });
}

/** Drops the shells that are mostly cap, or no thicker than the tolerance. */
export function dropSheets(soup: Soup, tolerance: number, findings: Findings): Soup {
  return dropShells(soup, "solid", (members) => {
    const area = soup.areaOf(members);
    const caps = soup.areaOf(members.filter((triangle) => soup.marks[triangle] & CAP));
    const isMostlyCap = caps > SHEET_CAPS * (area - caps) && (2 * caps > area || !standsOnCaps(soup, members));
    const isSheet = isMostlyCap || 2 * Math.abs(soup.volumeOf(members)) <= tolerance * area;
    const isChip = area < CHIP && members.some((triangle) => soup.marks[triangle] & CUT);
    if (isSheet && !isChip) findings.add("stray", soup.centre(members[0]));
    return isSheet;
  });
}

function standsOnCaps(soup: Soup, members: Uint32Array): boolean {
  const isCap = (side: number) => side >= 0 && (soup.marks[triangleOf(side)] & CAP) !== 0;
  const sides = [...members].flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  const rim = sides.filter((side) => !isCap(side) && isCap(soup.partner(side)));
  return isWalled(soup, rim, (side) => dot(outwards(soup, side), unit(soup.normal(triangleOf(soup.partner(side))))));
}

function dropShells(soup: Soup, wedge: "solid" | "space", test: (members: Uint32Array) => boolean): Soup {
  const sets = new Components(soup.count);
  for (const [side, partner] of pairSides(soup, wedge).entries()) {
    if (partner > side) sets.join(triangleOf(side), triangleOf(partner));
  }
  const shells = groupsOf(sets, soup.count);
  const dropped = Array.from({ length: shells.count }, (_, shell) => test(membersOf(shells, shell)));
  return soup.filter((triangle) => !dropped[shells.of[triangle]]);
}
