/** Says where, and from which angle, two sides of a surface count as meeting in a crease. */
import { indicesWhere } from "../../host/base/arrays.js";
import type { Vector } from "../../host/base/vectors.js";
import { findCreases } from "../geometry/features/creases.js";
import { Edges } from "../geometry/features/edges.js";
import type { Solid } from "../geometry/solid.js";
import { type Borders, bordersOf } from "./borders.js";
import { curvesOf } from "./curves.js";

export interface CreasePoint {
  readonly point: Vector;
  /** The least angle, in radians, between two sides that are to be kept apart there. */
  readonly angle: number;
  /** True on a crease of the solid's triangles. */
  readonly isListed: boolean;
}

/** Gives the nearest crease of the triangles within reach, or else the point itself. */
export type CreaseMap = (point: Vector, reach: number) => CreasePoint;

const DEGREE = Math.PI / 180;
/** The quadric takes planes that are any closer as one. */
export const LEAST_DEGREES = 12;
export const LEAST_ANGLE = LEAST_DEGREES * DEGREE;
/** Off the creases of the triangles, a steep turn still counts: where two parts cross, or over a fillet far below the size. */
const UNLISTED_ANGLE = 50 * DEGREE;
/** A function has no facets and no noise to tell creases from. */
const FUNCTION_ANGLE = 25 * DEGREE;

/** The lines that a mesh of the solid is to follow. */
export function linesOf(solid: Solid, degrees: number | undefined): { creases: CreaseMap; borders?: Borders } {
  const given = degrees === undefined ? undefined : degrees * DEGREE;
  const angle = given ?? (solid.settle ? FUNCTION_ANGLE : UNLISTED_ANGLE);
  if (!solid.features) return { creases: (point) => ({ point, angle, isListed: false }) };

  const edges = new Edges(solid.points, solid.triangles);
  const flags = findCreases(edges, given);
  const listed = indicesWhere(flags.length, (edge) => flags[edge] === 1 && edges.partner[edge] > edge);
  const [from, to] = [listed.map((edge) => edges.from(edge)), listed.map((edge) => edges.to(edge))];
  const curves = curvesOf(solid.points, from, to);
  const creases: CreaseMap = (point, reach) => {
    const foot = curves(point, reach);
    if (!foot) return { point, angle, isListed: false };
    const bend = edges.bends[listed[foot.index]];
    return { point: foot.point, angle: Math.max(LEAST_ANGLE, Math.min(angle, bend / 2)), isListed: true };
  };
  return { creases, borders: bordersOf(solid, edges, flags) };
}
