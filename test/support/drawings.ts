import { fromCurves } from "../../src/geometry/planar/from-curves.js";
import type { Mesh } from "../../src/model/mesh.js";
import { box } from "./outlines.js";

/** From x0, y0, x1, y1, … */
export const pairs = (...values: number[]) => values.flatMap((x, at) => (at % 2 === 0 ? [[x, values[at + 1]]] : []));

export const rectangle = (width: number, height: number) => fromCurves([{ polygon: box(0, 0, width, height) }]);

/** 10 × 6, with holes of radius 1 at (3, 3) and 0.5 at (7, 3). */
export const plate = () =>
  fromCurves([
    { polygon: box(0, 0, 10, 6) },
    { circle: [3, 3], radius: 1, name: "bore" },
    { circle: [7, 3], radius: 0.5 },
  ]);

/** The edges of a group of a flat mesh, from left to right. */
export function edgesOf({ points, blocks, groups }: Mesh, name: string) {
  const { sides } = groups.find((group) => group.name === name) ?? { sides: [] };
  const edges = Array.from({ length: sides.length / 3 }, (_, at) => {
    const { type, order, nodes } = blocks[sides[3 * at]];
    const corners = type === "tri" ? 3 : 4;
    const [from, to] = [0, 1].map((step) => {
      const node = nodes[order * corners * sides[3 * at + 1] + ((sides[3 * at + 2] + step) % corners)];
      return [points[3 * node], points[3 * node + 1]];
    });
    return { from, to, length: Math.hypot(to[0] - from[0], to[1] - from[1]) };
  });
  return edges.sort((one, other) => one.from[0] + one.to[0] - other.from[0] - other.to[0]);
}

export const lengthOf = (mesh: Mesh, name: string) => edgesOf(mesh, name).reduce((sum, { length }) => sum + length, 0);

export const median = (values: readonly number[]) => Float64Array.from(values).sort()[values.length >> 1];
