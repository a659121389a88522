import { type Cells, SHAPES } from "../../host/base/shapes.js";

/** A face as it is drawn. */
export interface Rim {
  /** Its nodes in the element, anticlockwise from outside, with each mid-side node between its vertices. */
  readonly nodes: readonly number[];
  /** Three positions in `nodes` a triangle. */
  readonly triangles: readonly number[];
}

/** By the length of the rim. A second-order face has a triangle at each vertex, and the rest between its mid-sides. */
const TRIANGLES: Readonly<Record<number, readonly number[]>> = {
  3: [0, 1, 2],
  4: [0, 1, 2, 0, 2, 3],
  6: [5, 0, 1, 1, 2, 3, 3, 4, 5, 1, 3, 5],
  8: [7, 0, 1, 1, 2, 3, 3, 4, 5, 5, 6, 7, 1, 3, 5, 1, 5, 7],
};

/** One for each side of a solid element, or the one of a surface element. */
export function rimsOf({ type, order }: Cells): Rim[] {
  const { dimension, sides, edges, vertices } = SHAPES[type];
  const faces = dimension === 3 ? sides : [sides.map(([from]) => from)];
  const between = (a: number, b: number) => vertices + edges.findIndex((edge) => edge.includes(a) && edge.includes(b));
  return faces.map((face) => {
    const nodes =
      order === 1 ? face : face.flatMap((vertex, at) => [vertex, between(vertex, face[(at + 1) % face.length])]);
    return { nodes, triangles: TRIANGLES[nodes.length] };
  });
}
