/** VTK's shape functions, all on the unit cube: a triangle, tet, pyramid or wedge is a cube with sides collapsed. */
import { type ElementType, SHAPES } from "../../host/base/shapes.js";

interface Reference {
  readonly linear: (u: number, v: number, w: number) => number[];
  /** The Jacobian of the collapse. Dividing by it leaves a polynomial that need not vanish on the collapsed sides. */
  readonly collapse: (v: number, w: number) => number;
  /** The vertices of the simplex, among those whose product the element is, that holds the edge from a to b. */
  readonly simplex: (a: number, b: number) => number[];
}

const triangle = (u: number, v: number) => [(1 - u) * (1 - v), u * (1 - v), v];
const square = (u: number, v: number) => [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
const cone = (base: number[], w: number) => [...base.map((weight) => weight * (1 - w)), w];
const prism = (base: number[], w: number) => [1 - w, w].flatMap((level) => base.map((weight) => weight * level));

const REFERENCES: Record<ElementType, Reference> = {
  tri: { linear: triangle, collapse: (v) => 1 - v, simplex: () => [0, 1, 2] },
  quad: { linear: square, collapse: () => 1, simplex: (a, b) => [a, b] },
  tet: {
    linear: (u, v, w) => cone(triangle(u, v), w),
    collapse: (v, w) => (1 - v) * (1 - w) ** 2,
    simplex: () => [0, 1, 2, 3],
  },
  pyramid: {
    linear: (u, v, w) => cone(square(u, v), w),
    collapse: (_, w) => (1 - w) ** 2,
    simplex: (a, b) => (b === 4 ? [0, 1, 2, 3, 4] : [a, b]),
  },
  wedge: {
    linear: (u, v, w) => prism(triangle(u, v), w),
    collapse: (v) => 1 - v,
    simplex: (a, b) => (b < 3 ? [0, 1, 2] : a >= 3 ? [3, 4, 5] : [a, b]),
  },
  hex: { linear: (u, v, w) => prism(square(u, v), w), collapse: () => 1, simplex: (a, b) => [a, b] },
};

/** The weight of each node at a point strictly inside the cube. Each is at most quadratic along an axis. */
export function shapeFunctions(type: ElementType, order: 1 | 2, [u, v, w]: readonly number[]): number[] {
  const { linear, simplex } = REFERENCES[type];
  const vertices = linear(u, v, w);
  if (order === 1) return vertices;
  const weights = [...vertices];
  for (const [a, b] of SHAPES[type].edges) {
    const bubble = (4 * vertices[a] * vertices[b]) / simplex(a, b).reduce((sum, k) => sum + vertices[k], 0);
    weights[a] -= bubble / 2;
    weights[b] -= bubble / 2;
    weights.push(bubble);
  }
  return weights;
}

export function collapseFactor(type: ElementType, [, v, w]: readonly number[]): number {
  return REFERENCES[type].collapse(v, w);
}
