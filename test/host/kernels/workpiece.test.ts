import { expect, test } from "vitest";
import { patchAround } from "../../../host/kernels/patch.js";
import { bareMesh } from "../../../src/model/mesh.js";
import { grid } from "../../support/grids.js";
import { allNodes, workpiece } from "../../support/workpieces.js";

test.each([0, 1, 2])("%d rings around the middle hex of a block hold a cube of nodes", (rings) => {
  expect(workpiece(grid("hex", 7)).nodesNear(Uint32Array.of(171), rings)).toHaveLength((2 + 2 * rings) ** 3);
});

test("the cells around a node are those that hold it", () => {
  expect([...workpiece(grid("hex", 3)).cellsAround(Uint32Array.of(1, 63))]).toEqual([0, 1, 26]);
  expect(workpiece(grid("tet", 2)).cellsAround(Uint32Array.of(13))).toHaveLength(24);
});

test("a cell of unknown quality counts as poor", () => {
  const piece = workpiece(grid("hex", 4, 1, 1));
  piece.quality.set([0.5, Number.NaN, 0.25, 1]);
  expect([...piece.cellsBelow(0.5)]).toEqual([1, 2]);
});

/** Each pair of 40 nodes shares a tet, so that they need more colours than one mask holds. */
function clique() {
  const nodes: number[] = [];
  for (let a = 0; a < 40; a += 2) for (let b = 0; b < a; b += 2) nodes.push(a, a + 1, b, b + 1);
  return bareMesh(new Float64Array(3 * 40), [{ type: "tet", order: 1, region: 1, nodes: Uint32Array.from(nodes) }]);
}

test.each([
  ["a block of hexes", 8, grid("hex", 3)],
  ["a clique", 40, clique()],
])("%s takes %d colours, and no cell has one twice", (_, expected, mesh) => {
  const piece = workpiece(mesh);
  const { colours, stars } = patchAround(piece, allNodes(piece).subarray(0, mesh.points.length / 3));
  expect(colours).toHaveLength(expected + 1);
  for (let colour = 0; colour < expected; colour++) {
    const cells = stars.subarray(stars[colours[colour]], stars[colours[colour + 1]]).map((slot) => slot >> 3);
    expect(new Set(cells).size).toBe(cells.length);
  }
});
