import { expect, test } from "vitest";
import { DEGREE } from "../../../../src/geometry/features/creases.js";
import { Edges } from "../../../../src/geometry/features/edges.js";
import { findFeatures } from "../../../../src/geometry/features/features.js";
import { block, facesOf, mapped, revolved, surfaceOf, tubePath } from "../../../support/dirt.js";
import { seededRandom } from "../../../support/numbers.js";
import { prism } from "../../../support/parts.js";
import { sphere } from "../../../support/shapes.js";

function featuresOf(faces, { angle = undefined, patchOf = (_face) => 0 } = {}) {
  const { points, triangles } = surfaceOf(faces);
  const edges = new Edges(points, triangles);
  const found = findFeatures(edges, Uint32Array.from(faces, patchOf), angle);
  if (!found) return undefined;
  const length = [...found.creases].reduce((sum, edge) => sum + Math.hypot(...edges.vector(edge)), 0);
  return { ...found, length, pieces: new Set(found.charts.map(({ pieceRoot }) => pieceRoot)).size };
}

test("a box has 6 faces, 12 edges and 8 corners, and two planes across each axis", () => {
  const found = featuresOf(block([0, 0, 0], [1, 2, 3], 3));
  expect([found.pieces, found.curveNumbers.size, found.corners.length]).toEqual([6, 12, 8]);
  expect(found.length).toBeCloseTo(24);
  expect(found.planes[2]).toEqual([0, 3].map((at) => ({ at, area: expect.closeTo(2) })));
});

test.each([10, 12, 16, 48])("the %i facets of a cylinder are not creases", (facets) => {
  const found = featuresOf(revolved(tubePath(0, 1, 0, 1), facets));
  expect([found.pieces, found.corners.length]).toEqual([3, 0]);
  expect(found.length).toBeCloseTo(4 * facets * Math.sin(Math.PI / facets));
});

test("the sides of a hexagon are, and so are any facets under a given angle", () => {
  expect(featuresOf(revolved(tubePath(0, 1, 0, 1), 6)).pieces).toBe(8);
  expect(featuresOf(revolved(tubePath(0, 1, 0, 1), 16), { angle: 20 * DEGREE }).pieces).toBe(18);
});

test("a blunt edge that stands alone is a crease", () => {
  const ridge = Math.tan(13 * DEGREE);
  expect(
    featuresOf(
      prism(
        [
          [-1, 0],
          [1, 0],
          [1, 1],
          [0, 1 + ridge],
          [-1, 1],
        ],
        1,
      ),
    ).pieces,
  ).toBe(7);
});

test("edges know convex from concave", () => {
  const { edges, creases } = featuresOf(
    prism(
      [
        [1, 1],
        [1, 2],
        [0, 2],
        [0, 0],
        [2, 0],
        [2, 1],
      ],
      1,
    ),
  );
  const angles = [...creases].map((edge) => Math.round(edges.dihedral(edge) / DEGREE)).sort();
  expect(angles).toEqual([270, ...Array(17).fill(90)]);
});

test.each([0.003, 0.01, 0.02])("noise of %d on a ball makes no creases", (noise) => {
  const random = seededRandom(3);
  const { points, triangles } = sphere(1, [0, 0, 0], 32);
  expect(
    featuresOf(facesOf({ points: points.map((value) => value + noise * (2 * random() - 1)), triangles }))?.length,
  ).toBeUndefined();
});

test("a crease that fades out has a chart on each side, within one smooth piece", () => {
  const roof = ([x, y, z]) => [x, y, z === 1 ? 1 + 0.6 * (1 - Math.abs(x)) * Math.max(0, y) : z];
  const found = featuresOf(mapped(block([-1, -1, 0], [1, 1, 1], 20), roof));
  const ridge = [...found.creases].filter((edge) =>
    [found.edges.from(edge), found.edges.to(edge)].every(
      (vertex) => found.edges.points[3 * vertex] === 0 && found.edges.points[3 * vertex + 2] > 1,
    ),
  );
  // The ridge turns by 2 atan(0.6 y): by 62° at its end, by 40° at y = 0.6, and by 10° at y = 0.15.
  expect(ridge.length).toBeGreaterThanOrEqual(7);
  for (const edge of ridge) {
    const [one, other] = [edge, found.edges.partner[edge]].map((side) => found.chartOf[Math.floor(side / 3)]);
    expect(one).not.toBe(other);
  }
});

test("the border of two patches counts as a crease", () => {
  const found = featuresOf(facesOf(sphere()), { patchOf: (face) => Number(face[0][2] + face[1][2] + face[2][2] > 0) });
  expect(found.pieces).toBe(2);
  expect(found.length).toBeCloseTo(2 * Math.PI, 1);
});
