import { expect, test } from "vitest";
import { trianglesCross } from "../../../host/contour/piercing.js";

const FLOOR = [0, 0, 0, 4, 0, 0, 0, 4, 0];

test.each([
  ["passes through it", [1, 1, -1, 1, 1, 1, 2, 1, 1], [3, 4, 5], true],
  ["passes beside it", [3, 3, -1, 3, 3, 1, 4, 3, 1], [3, 4, 5], false],
  ["stands on it", [1, 1, 0, 1, 1, 1, 2, 1, 1], [3, 4, 5], false],
  ["shares an edge", [1, 1, 0.1], [1, 0, 3], false],
  ["shares a vertex, and rises from it", [1, 1, 1, 2, 1, 1], [0, 3, 4], false],
  ["shares a vertex, and passes through it", [1, 1, -1, 1, 1, 1], [0, 3, 4], true],
])("a triangle that %s", (_, more, other, crosses) => {
  const [points, triangles] = [Float64Array.of(...FLOOR, ...more), Uint32Array.of(0, 1, 2, ...other)];
  expect([trianglesCross(points, triangles, 0, 3), trianglesCross(points, triangles, 3, 0)]).toEqual([
    crosses,
    crosses,
  ]);
});
