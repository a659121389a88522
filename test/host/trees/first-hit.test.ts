import { expect, test } from "vitest";
import { buildBvh } from "../../../host/trees/bvh.js";
import { FirstHit } from "../../../host/trees/first-hit.js";
import { seededRandom } from "../../support/numbers.js";
import { box } from "../../support/shapes.js";

const { points, triangles } = box([-1, -1, -1], [1, 1, 1], 4);
const ray = new FirstHit(buildBvh(points, triangles));

test("a ray from within a box ends on the nearest of its planes", () => {
  const random = seededRandom();
  for (let trial = 0; trial < 200; trial++) {
    const [origin, way] = [0, 1].map(() => [0, 1, 2].map(() => 2 * random() - 1));
    const direction = way.map((part) => part / Math.hypot(...way));
    expect(ray.find(origin, direction, 0, 9)).toBe(true);
    expect(ray.distance).toBeCloseTo(
      Math.min(...direction.map((part, axis) => (Math.sign(part) - origin[axis]) / part)),
      9,
    );
  }
});

test("it does not slip through a vertex, and keeps to its range", () => {
  expect([ray.find([-3, 0, 0], [1, 0, 0], 0, 9), ray.distance]).toEqual([true, 2]);
  expect([ray.find([-3, 0, 0], [1, 0, 0], 2.5, 9), ray.distance]).toEqual([true, 4]);
  expect(ray.find([-3, 0, 0], [1, 0, 0], 0, 1.9)).toBe(false);
});
