/**
 * Where two triangles meet, to within a tolerance. Every point comes from the distance between a vertex or a side of one
 * and a part of the other, so neighbours agree on it, and triangles in one plane are no special case.
 */
import { cross, dot, minus, plus, type Vector } from "../../../host/base/vectors.js";
import { CORNERS, Facet } from "./facet.js";
import { between, distanceToSegment } from "./segments.js";
import type { Soup } from "./soup.js";

/** A corner of the convex figure that two triangles have in common. */
export interface Touch {
  readonly point: Vector;
  /** The soup's vertex there, if there is one, and whether both triangles have it. */
  readonly vertex?: number;
  readonly isShared?: boolean;
  /** The sides that pass through it. */
  readonly sides: readonly number[];
}

/** Sides at a smaller angle than this meet at an end of one, if at all. */
const PARALLEL = 1e-10;

/** For each corner, the sides of the other triangle that it is on; undefined if it does not touch that triangle. */
type Landings = readonly (readonly number[] | undefined)[];

export function touchesOf(soup: Soup, one: number, other: number, tolerance: number): Touch[] {
  const facets = [new Facet(soup, one), new Facet(soup, other)];
  const landings = [landingsOf(facets[0], facets[1], tolerance), landingsOf(facets[1], facets[0], tolerance)];
  const touches: Touch[] = [];
  for (let own = 0; own < 2; own++) {
    for (const k of CORNERS) {
      const vertex = facets[own].vertices[k];
      const isShared = facets[1 - own].vertices.includes(vertex);
      const sides = landings[own][k]?.map((side) => facets[1 - own].firstSide + side);
      if (sides && !(isShared && own === 1)) touches.push({ point: facets[own].corners[k], vertex, isShared, sides });
    }
  }

  for (const i of CORNERS) {
    for (const j of CORNERS) {
      if (endsOn(landings[0], i, j) || endsOn(landings[1], j, i)) continue;
      const point = meeting(facets[0], i, facets[1], j, tolerance);
      if (point) touches.push({ point, sides: [3 * one + i, 3 * other + j] });
    }
  }

  // A side that touches already is taken to pass through the triangle there.
  for (let own = 0; own < 2; own++) {
    for (const k of CORNERS) {
      const side = facets[own].firstSide + k;
      if (landings[own][k] || landings[own][(k + 1) % 3] || touches.some(({ sides }) => sides.includes(side))) continue;
      const point = piercing(facets[own], k, facets[1 - own]);
      if (point) touches.push({ point, sides: [side] });
    }
  }
  return touches;
}

function landingsOf(own: Facet, other: Facet, tolerance: number): Landings {
  const { corners } = other;
  return own.corners.map((point) => {
    if (Math.abs(other.heightOf(point)) > tolerance) return undefined;
    const sides = CORNERS.filter((k) => distanceToSegment(point, corners[k], corners[(k + 1) % 3]) <= tolerance);
    return sides.length > 0 || other.isUnder(point) ? sides : undefined;
  });
}

function endsOn(landings: Landings, side: number, target: number): boolean | undefined {
  return landings[side]?.includes(target) || landings[(side + 1) % 3]?.includes(target);
}

function meeting(one: Facet, i: number, other: Facet, j: number, tolerance: number): Vector | undefined {
  const u = one.sides[i];
  const v = other.sides[j];
  const normal = cross(u, v);
  const squared = dot(normal, normal);
  const offset = minus(other.corners[j], one.corners[i]);
  if (squared <= PARALLEL ** 2 * dot(u, u) * dot(v, v)) return undefined;
  if (dot(offset, normal) ** 2 > tolerance ** 2 * squared) return undefined;
  const s = dot(cross(offset, v), normal) / squared;
  const t = dot(cross(offset, u), normal) / squared;
  if (s <= 0 || s >= 1 || t <= 0 || t >= 1) return undefined;
  return between(plus(one.corners[i], u, s), plus(other.corners[j], v, t), 0.5);
}

function piercing({ corners, sides }: Facet, side: number, other: Facet): Vector | undefined {
  const start = other.heightOf(corners[side]);
  const end = other.heightOf(corners[(side + 1) % 3]);
  if (start * end >= 0) return undefined;
  const point = plus(corners[side], sides[side], start / (start - end));
  return other.isUnder(point) ? point : undefined;
}
