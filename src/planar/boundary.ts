/** What the edges of a boundary stand for on the true curves. */
import { extended } from "../../host/base/arrays.js";
import { distanceToSegment } from "../../host/base/plane.js";
import { isStraight, type Point, pointAt } from "../geometry/planar/curve.js";
import type { Outline } from "../geometry/planar/outline.js";
import type { Boundary } from "./model.js";

const BISECTIONS = 30;
const SAMPLES = 8;

/** The largest distance from an edge to its stretch of curve. */
export function sagOf({ xy, edges, strands, parameters }: Boundary, edge: number, outline: Outline): number {
  const { curve } = outline.strands[strands[edge]];
  const [from, to] = [parameters[2 * edge], parameters[2 * edge + 1]];
  if (to <= Math.floor(from) + 1 && isStraight(curve, Math.floor(from))) return 0;
  const places = Array.from({ length: SAMPLES - 1 }, (_, at) => from + ((to - from) * (at + 1)) / SAMPLES);
  for (let joint = Math.ceil(from); joint < to; joint++) places.push(joint);
  const gapAt = (place: number) =>
    distanceToSegment(xy, edges[2 * edge], edges[2 * edge + 1], ...pointAt(curve, place));
  return places.reduce((widest, place) => Math.max(widest, gapAt(place)), 0);
}

/** Each edge in two, at the point of its curve that is as far from both ends. Edge e gets the new node e. */
export function halved({ xy, edges, strands, parameters }: Boundary, outline: Outline): Boundary {
  const first = xy.length / 2;
  const result = {
    xy: extended(xy, xy.length + edges.length),
    edges: new Uint32Array(2 * edges.length),
    strands: new Uint32Array(edges.length).map((_, at) => strands[at >> 1]),
    parameters: new Float64Array(2 * edges.length),
  };
  for (let edge = 0; edge < strands.length; edge++) {
    const { curve } = outline.strands[strands[edge]];
    const [from, to] = [edges[2 * edge], edges[2 * edge + 1]];
    const gap = ([x, y]: Point, node: number) => (x - xy[2 * node]) ** 2 + (y - xy[2 * node + 1]) ** 2;
    let [low, high] = [parameters[2 * edge], parameters[2 * edge + 1]];
    for (let step = 0; step < BISECTIONS; step++) {
      const point = pointAt(curve, (low + high) / 2);
      const lead = gap(point, from) - gap(point, to);
      if (Math.abs(lead) < 1e-9 * gap(point, to)) break;
      if (lead < 0) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const middle = (low + high) / 2;
    result.xy.set(pointAt(curve, middle), 2 * (first + edge));
    result.edges.set([from, first + edge, first + edge, to], 4 * edge);
    result.parameters.set([parameters[2 * edge], middle, middle, parameters[2 * edge + 1]], 4 * edge);
  }
  return result;
}

/** For each edge, the cell side (corners × cell + side) on its left; or on its right, if the void is on its left. */
export function cellSidesOf({ xy, edges }: Boundary, cells: Uint32Array, corners: number): Uint32Array {
  const count = xy.length / 2;
  const sides = new Map<number, number>();
  for (let side = 0; side < cells.length; side++) {
    if (cells[side] >= count) continue;
    const to = cells[side % corners === corners - 1 ? side + 1 - corners : side + 1];
    if (to < count) sides.set(cells[side] * count + to, side);
  }
  return new Uint32Array(edges.length / 2).map((_, edge) => {
    const [from, to] = [edges[2 * edge], edges[2 * edge + 1]];
    const side = sides.get(from * count + to) ?? sides.get(to * count + from);
    if (side === undefined) throw new Error("each edge of a boundary must be a side of a cell");
    return side;
  });
}
