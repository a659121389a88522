import { membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { cross, minus, norm, plus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { distance } from "./segments.js";
import type { Soup } from "./soup.js";

/** The loop round a hole. */
export interface Rim {
  /** All different, in the order that a cap must have. */
  readonly vertices: readonly number[];
  /** A triangle beside it. */
  readonly neighbour: number;
  readonly centre: Vector;
  readonly radius: number;
  /** The area vector of any cap, and its length. */
  readonly normal: Vector;
  readonly area: number;
}

/** Loops that make up all unmatched edges: with a cap on each, every edge is run as often one way as the other. */
export function rimsOf(soup: Soup): Rim[] {
  const arriving = new Map<number, number[]>();
  for (const [edge, sum] of soup.imbalances().entries()) {
    if (sum === 0) continue;
    const sides = membersOf(soup.edges, edge).filter((side) => soup.direction(side) === Math.sign(sum));
    for (const side of sides.subarray(0, Math.abs(sum))) {
      const known = arriving.get(soup.end(side));
      if (known) known.push(side);
      else arriving.set(soup.end(side), [side]);
    }
  }
  const rims: Rim[] = [];
  for (const [start, sides] of arriving) {
    const path = [start];
    const placeOf = new Map([[start, 0]]);
    for (let side = sides.pop(); side !== undefined; side = arriving.get(path[path.length - 1])?.pop()) {
      const vertex = soup.triangles[side];
      const place = placeOf.get(vertex);
      if (place === undefined) {
        placeOf.set(vertex, path.push(vertex) - 1);
        continue;
      }
      const loop = path.splice(place + 1);
      for (const passed of loop) placeOf.delete(passed);
      rims.push(measured(soup.points, [vertex, ...loop], triangleOf(side)));
    }
  }
  return rims;
}

function measured(points: Float64Array, vertices: number[], neighbour: number): Rim {
  const corners = vertices.map((vertex) => vectorAt(points, vertex));
  const centre = corners.reduce((sum, corner) => plus(sum, corner, 1 / corners.length), [0, 0, 0]);
  let normal: Vector = [0, 0, 0];
  let radius = 0;
  for (const [at, corner] of corners.entries()) {
    normal = plus(normal, cross(minus(corner, centre), minus(corners[(at + 1) % corners.length], centre)), 0.5);
    radius = Math.max(radius, distance(corner, centre));
  }
  return { vertices, neighbour, centre, radius, normal, area: norm(normal) };
}
