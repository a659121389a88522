/**
 * Where two triangles meet, to within a tolerance. Every point comes from the distance between a vertex or a side of one
 * and a part of the other, so neighbours agree on it, and triangles in one plane are no special case.
 */
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { cross, dot, minus, unit, type Vector } from "../../../host/base/vectors.js";
import { between, distance, distanceToSegment } from "./segments.js";
import type { Soup } from "./soup.js";

/** A corner of the convex figure that two triangles have in common. */
export interface Touch {
  readonly point: Vector;
  /** The soup's vertex there, if there is one. */
  readonly vertex?: number;
  /** The sides that pass through it. */
  readonly sides: readonly number[];
}

/** Sides at a smaller angle than this meet at an end of one, if at all. */
const PARALLEL = 1e-10;

const sidesOf = (triangle: number) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];

export function touchesOf(soup: Soup, one: number, other: number, tolerance: number): Touch[] {
  const bothWays = [
    [one, other],
    [other, one],
  ];
  const touches: Touch[] = [];
  /** For each corner that touches, the sides of the other triangle that it is on. */
  const cornersOn = new Map<number, number[]>();
  for (const [own, opposite] of bothWays) {
    for (const corner of sidesOf(own)) {
      const point = soup.corner(corner);
      const isNear = (side: number) =>
        distanceToSegment(point, soup.corner(side), soup.corner(nextEdge(side))) <= tolerance;
      const sides = sidesOf(opposite).filter(isNear);
      if (
        sides.length === 0 &&
        !(Math.abs(heightOver(soup, opposite, point)) <= tolerance && isOver(soup, opposite, point))
      )
        continue;
      cornersOn.set(corner, sides);
      touches.push({ point, vertex: soup.triangles[corner], sides });
    }
  }

  const endsOn = (side: number, target: number) =>
    cornersOn.get(side)?.includes(target) || cornersOn.get(nextEdge(side))?.includes(target);
  for (const side of sidesOf(one)) {
    for (const target of sidesOf(other)) {
      const point = !endsOn(side, target) && !endsOn(target, side) && meeting(soup, side, target, tolerance);
      if (point) touches.push({ point, sides: [side, target] });
    }
  }

  // A side that touches already is taken to pass through the triangle there.
  const touching = new Set(touches.flatMap(({ sides }) => sides));
  for (const corner of cornersOn.keys()) touching.add(corner).add(previousEdge(corner));
  for (const [own, opposite] of bothWays) {
    for (const side of sidesOf(own)) {
      const point = !touching.has(side) && piercing(soup, side, opposite);
      if (point) touches.push({ point, sides: [side] });
    }
  }
  return touches;
}

export function heightOver(soup: Soup, triangle: number, point: Vector): number {
  return dot(minus(point, soup.corner(3 * triangle)), unit(soup.normal(triangle)));
}

function isOver(soup: Soup, triangle: number, point: Vector): boolean {
  const normal = soup.normal(triangle);
  return sidesOf(triangle).every((side) => dot(cross(soup.along(side), minus(point, soup.corner(side))), normal) > 0);
}

function meeting(soup: Soup, side: number, target: number, tolerance: number): Vector | undefined {
  const [u, v] = [soup.along(side), soup.along(target)];
  const normal = cross(u, v);
  const squared = dot(normal, normal);
  if (squared <= PARALLEL ** 2 * dot(u, u) * dot(v, v)) return undefined;
  const offset = minus(soup.corner(target), soup.corner(side));
  const [s, t] = [dot(cross(offset, v), normal) / squared, dot(cross(offset, u), normal) / squared];
  if (s <= 0 || s >= 1 || t <= 0 || t >= 1) return undefined;
  const here = between(soup.corner(side), soup.corner(nextEdge(side)), s);
  const there = between(soup.corner(target), soup.corner(nextEdge(target)), t);
  return distance(here, there) <= tolerance ? between(here, there, 0.5) : undefined;
}

function piercing(soup: Soup, side: number, triangle: number): Vector | undefined {
  const [from, to] = [soup.corner(side), soup.corner(nextEdge(side))];
  const [start, end] = [heightOver(soup, triangle, from), heightOver(soup, triangle, to)];
  if (start * end >= 0) return undefined;
  const point = between(from, to, start / (start - end));
  return isOver(soup, triangle, point) ? point : undefined;
}
