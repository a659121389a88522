import { VERTEX_BITS } from "../base/cube.js";
import { Growing } from "../base/growing.js";
import { LatticeSet } from "../trees/lattice.js";
import type { HexGrid } from "./grid.js";

/** Kuhn's six tets about the diagonal from vertex 0 to vertex 6, all right-handed. They match from cube to cube. */
const TETS = ["0137", "0267", "0457", "0517", "0327", "0647"].map((tet) => [...tet].map((bits) => VERTEX_BITS[+bits]));
/** The even permutations of a tet's vertices. */
const TURNS = "0123 0231 0312 1032 1203 1320 2013 2130 2301 3021 3102 3210"
  .split(" ")
  .map((turn) => [...turn].map(Number));
/** Cuts keep off the lattice's points by this share of an edge, so that no triangle collapses. */
const MARGIN = 1e-3;

/** The zero set of one value a point over a grid of cubes, by marching tets: a manifold that faces the positive side. */
export function contourCubes(grid: HexGrid, values: Float64Array): { points: Float64Array; triangles: Uint32Array } {
  const edges = new LatticeSet();
  const points = new Growing(new Float64Array());
  const triangles = new Growing(new Uint32Array());

  function addCut(inner: number, outer: number): void {
    const cut = edges.add(inner, outer, 0);
    triangles.push(cut);
    if (3 * cut < points.length) return;
    const t = Math.max(MARGIN, Math.min(1 - MARGIN, values[inner] / (values[inner] - values[outer])));
    for (let axis = 0; axis < 3; axis++)
      points.push((1 - t) * grid.points[3 * inner + axis] + t * grid.points[3 * outer + axis]);
  }

  const cases = Array.from({ length: 16 }, (_, pattern) => tetCuts(pattern));
  for (let first = 0; first < grid.hexes.length; first += 8) {
    for (const tet of TETS) {
      let pattern = 0;
      for (let vertex = 0; vertex < 4; vertex++)
        if (values[grid.hexes[first + tet[vertex]]] < 0) pattern |= 1 << vertex;
      for (const [inner, outer] of cases[pattern])
        addCut(grid.hexes[first + tet[inner]], grid.hexes[first + tet[outer]]);
    }
  }
  return { points: points.toArray(), triangles: triangles.toArray() };
}

/** Three cut edges a triangle, each from its inside vertex to its outside one. */
function tetCuts(pattern: number): number[][] {
  for (const [a, b, c, d] of TURNS) {
    if (pattern === 1 << a)
      return [
        [a, b],
        [a, c],
        [a, d],
      ];
    if (pattern === 15 - (1 << a))
      return [
        [b, a],
        [d, a],
        [c, a],
      ];
    if (pattern === ((1 << a) | (1 << b)))
      return [
        [a, c],
        [a, d],
        [b, d],
        [a, c],
        [b, d],
        [b, c],
      ];
  }
  return [];
}
