import { expect, test } from "vitest";
import { unit, type Vector } from "../../../host/base/vectors.js";
import { Quadric } from "../../../host/contour/quadric.js";
import { largestDifference } from "../../support/numbers.js";

function solved(normals: Vector[], through: Vector, start: Vector) {
  const quadric = new Quadric();
  quadric.reset(start);
  for (const normal of normals) quadric.addPlane(through, unit(normal));
  return { point: quadric.minimiser(), rank: quadric.rank };
}

test("three slanted planes meet in their common point", () => {
  const { point, rank } = solved(
    [
      [1, 2, 0],
      [0, 1, 3],
      [2, -1, 1],
    ],
    [4, -5, 6],
    [0, 0, 0],
  );
  expect(rank).toBe(3);
  expect(largestDifference(point, [4, -5, 6])).toBeLessThan(1e-12);
});

test("two planes give the point of their line that is nearest the start", () => {
  const { point } = solved(
    [
      [1, 1, 0],
      [1, -2, 0],
    ],
    [1, 2, 3],
    [0, 0, 7],
  );
  expect(largestDifference(point, [1, 2, 7])).toBeLessThan(1e-12);
});

// The singular values of two planes at an angle θ have the ratio tan²(θ/2), which is 0.01 at 11.42°.
test.each([
  [11.3, 1],
  [11.5, 2],
])("planes %d° apart settle %d directions", (degrees, rank) => {
  const angle = (degrees * Math.PI) / 180;
  expect(
    solved(
      [
        [1, 0, 0],
        [Math.cos(angle), Math.sin(angle), 0],
      ],
      [0, 0, 0],
      [1, 1, 1],
    ).rank,
  ).toBe(rank);
});
