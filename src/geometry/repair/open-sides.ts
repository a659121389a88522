import { triangleOf } from "../../../host/base/half-edges.js";
import { cross, dot, unit, type Vector } from "../../../host/base/vectors.js";
import type { Soup } from "./soup.js";

/** A crack is narrower than this share of the edges along it. */
export const SLENDER = 0.25;
/** Two rims whose outward directions have a greater cosine are the two skins of a thin wall, and no crack. */
const SKINS = 0.95;
/** The cost of trying two open sides, in the unit of an Effort. */
export const MATCH_COST = 10;

/** The sides that no other triangle shares. */
export function openSides(soup: Soup): Uint32Array {
  return soup.edgesWhere((uses) => uses === 1).map((edge) => soup.firstSide(edge));
}

/** The way in which a triangle would go on beyond a side. */
export function outwards(soup: Soup, side: number): Vector {
  return unit(cross(soup.along(side), soup.normal(triangleOf(side))));
}

/** Whether two open sides that are close could be the banks of a crack. */
export function runTogether(soup: Soup, one: number, other: number): boolean {
  const isParallel = Math.abs(dot(unit(soup.along(one)), unit(soup.along(other)))) > Math.SQRT1_2;
  return isParallel && dot(outwards(soup, one), outwards(soup, other)) < SKINS;
}
