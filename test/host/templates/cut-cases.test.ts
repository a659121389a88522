import { expect, test } from "vitest";
import { CUBE_EDGES, vertexOffset } from "../../../host/base/cube.js";
import { hexCells } from "../../../host/base/shapes.js";
import { CUT_MARGIN } from "../../../host/templates/cut.js";
import { AMBIGUOUS, cutCase } from "../../../host/templates/cut-cases.js";
import { invalidCells } from "../../../src/quality/positivity.js";

const PATTERNS = [...AMBIGUOUS.keys()].filter((pattern) => !AMBIGUOUS[pattern]);
const CUBE = Array.from({ length: 8 }, (_, vertex) => [0, 1, 2].map((axis) => vertexOffset(vertex, axis)));

/** The nodes of a case in the unit cube. Bit i of `ends` puts cut i at the far end of its range. */
function placeNodes(pattern: number, ends: number): Float64Array {
  const { nodes, edges } = cutCase(pattern);
  const places = [...CUBE];
  for (const [index, edge] of edges.entries()) {
    const share = (ends >> index) & 1 ? 1 - CUT_MARGIN : CUT_MARGIN;
    const [from, to] = CUBE_EDGES[edge].map((vertex) => CUBE[vertex]);
    places[8 + edge] = from.map((value, axis) => value + share * (to[axis] - value));
  }
  const mean = (sources: readonly number[], axis: number) =>
    sources.reduce((sum, source) => sum + places[source][axis], 0) / sources.length;
  return Float64Array.from(nodes.flatMap(({ sources }) => [0, 1, 2].map((axis) => mean(sources, axis))));
}

// A cut moves nodes along one axis only, so it changes one row of a Jacobian matrix, in proportion. The determinant
// is therefore linear in each cut, and if it is positive at the ends of their ranges, it is positive in between.
test.each(PATTERNS)("every hex of pattern %d is positive throughout, wherever its cuts lie", (pattern) => {
  const { edges, hexes } = cutCase(pattern);
  const cells = hexCells(Uint32Array.from(hexes.flat()));
  expect(cells.nodes.length / 8).toBe(8 + 2 * edges.length);
  const choices = Array.from({ length: 2 ** edges.length }, (_, ends) => ends);
  expect(choices.filter((ends) => invalidCells(placeNodes(pattern, ends), cells).length > 0)).toEqual([]);
});
