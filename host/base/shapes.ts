/** The topology of each element type, in VTK's node order. */

export type ElementType = "tri" | "quad" | "tet" | "pyramid" | "wedge" | "hex";

export interface Shape {
  readonly dimension: 2 | 3;
  /** Nodes of the linear element. In a second-order element these come first. */
  readonly vertices: number;
  /** Nodes of the second-order element: the vertices, then one an edge. */
  readonly quadraticNodes: number;
  /** The two vertices of each edge, in the order of the mid-side nodes. Parallel edges run the same way. */
  readonly edges: readonly (readonly number[])[];
  /** Faces, anticlockwise seen from outside; for a surface element, its edges. Groups name sides by this index. */
  readonly sides: readonly (readonly number[])[];
  /** Where the Jacobian is judged: a vertex, then the ends of its two or three edges, right-handed. */
  readonly corners: readonly (readonly number[])[];
  /** The determinant of a corner's unit edges in the ideal element, which Verdict scales to 1. */
  readonly ideal: number;
}

const rows = (text: string): number[][] => text.split(" ").map((row) => [...row].map(Number));

function shape(dimension: 2 | 3, vertices: number, ideal: number, ...tables: [string, string, string]): Shape {
  const [edges, sides, corners] = tables.map(rows);
  return { dimension, vertices, quadraticNodes: vertices + edges.length, ideal, edges, sides, corners };
}

const SIN_60 = Math.sqrt(3) / 2;

export const SHAPES: Readonly<Record<ElementType, Shape>> = {
  tri: shape(2, 3, SIN_60, "01 12 20", "01 12 20", "012 120 201"),
  quad: shape(2, 4, 1, "01 12 32 03", "01 12 23 30", "013 120 231 302"),
  tet: shape(3, 4, Math.SQRT1_2, "01 12 20 03 13 23", "013 123 203 021", "0123 1203 2013 3021"),
  pyramid: shape(3, 5, Math.SQRT1_2, "01 12 32 03 04 14 24 34", "0321 014 124 234 304", "0134 1204 2314 3024"),
  wedge: shape(3, 6, SIN_60, "01 12 02 34 45 35 03 14 25", "021 345 0143 1254 2035", "0123 1204 2015 3540 4351 5432"),
  // Side 2a is the low face on axis a, and side 2a + 1 the high one.
  hex: shape(
    3,
    8,
    1,
    "01 12 32 03 45 56 76 47 04 15 26 37",
    "0473 1265 0154 3762 0321 4567",
    "0134 1205 2316 3027 4750 5461 6572 7643",
  ),
};

/** Elements of one type. */
export interface Cells {
  readonly type: ElementType;
  readonly order: 1 | 2;
  /** Point indices, `nodesPerCell` an element. */
  readonly nodes: Uint32Array;
}

export function nodesPerCell({ type, order }: Cells): number {
  return order === 1 ? SHAPES[type].vertices : SHAPES[type].quadraticNodes;
}

export function cellCount(cells: Cells): number {
  return cells.nodes.length / nodesPerCell(cells);
}

export function hexCells(nodes: Uint32Array): Cells {
  return { type: "hex", order: 1, nodes };
}
