/** Says where, and from which angle, two sides of a surface count as meeting in a crease. */
import { indicesWhere } from "../../host/base/arrays.js";
import type { Vector } from "../../host/base/vectors.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { findCreases } from "../geometry/features/creases.js";
import { Edges } from "../geometry/features/edges.js";
import type { Solid } from "../geometry/solid.js";

export interface CreasePoint {
  readonly point: Vector;
  /** The least angle, in radians, between two sides that are to be kept apart there. */
  readonly angle: number;
}

export type CreaseMap = (point: Vector, reach: number) => CreasePoint;

const DEGREE = Math.PI / 180;
/** The quadric takes planes that are any closer as one. */
export const LEAST_ANGLE = 12 * DEGREE;
/** Off the creases of the triangles, a steep turn still counts: where two parts cross, or over a fillet far below the size. */
const UNLISTED_ANGLE = 50 * DEGREE;
/** A function has no facets and no noise to tell creases from. */
const FUNCTION_ANGLE = 25 * DEGREE;

/** The map gives the nearest crease of the triangles within reach, or else the point itself. */
export function creaseMapOf(solid: Solid, degrees: number | undefined): CreaseMap {
  const given = degrees === undefined ? undefined : degrees * DEGREE;
  const angle = Math.max(LEAST_ANGLE, given ?? (solid.settle ? FUNCTION_ANGLE : UNLISTED_ANGLE));
  if (!solid.features) return (point) => ({ point, angle });

  const edges = new Edges(solid.points, solid.triangles);
  const flags = findCreases(edges, given);
  const creases = indicesWhere(flags.length, (edge) => flags[edge] === 1 && edges.partner[edge] > edge);
  if (creases.length === 0) return (point) => ({ point, angle });
  const segments = new Uint32Array(3 * creases.length);
  for (const [at, edge] of creases.entries()) segments.set([edges.from(edge), edges.to(edge), edges.to(edge)], 3 * at);
  const tree = buildBvh(solid.points, segments);
  const closest = new ClosestPoint(tree);
  return (point, reach) => {
    if (!closest.find(...point, reach)) return { point, angle };
    const bend = edges.bends[creases[tree.source[closest.triangle]]];
    return { point: [closest.x, closest.y, closest.z], angle: Math.max(LEAST_ANGLE, Math.min(angle, bend / 2)) };
  };
}
