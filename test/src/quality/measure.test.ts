import { expect, test } from "vitest";
import type { ElementType } from "../../../host/base/shapes.js";
import { check } from "../../../src/quality/check.js";
import { grid, joined, moved, quadratic, single } from "../../support/grids.js";
import { largestDifference, seededRandom } from "../../support/numbers.js";
import { expectValid } from "../../support/valid.js";

// The values are those of vtkMeshQuality in VTK 9.7.
test.each<[ElementType, string, number]>([
  ["tri", "-2 -1 2, 10 -2 0, 0 8 1", 0.7467359718],
  ["quad", "1 -1 0, 12 -1 0, 12 10 0, 1 8 0", 0.9838699101],
  ["quad", "-1 -2 1, 12 -1 1, 9 11 1, -1 12 1", 0.9411946708],
  ["tet", "1 2 0, 11 2 -2, 2 9 0, -2 1 9", 0.4040981673],
  ["tet", "2 -1 0, 9 1 -2, -2 11 1, 0 2 9", 0.4690103916],
  ["pyramid", "2 -2 2, 11 1 2, 11 11 -2, -1 8 -2, 4 7 5", 0.6078306739],
  ["pyramid", "-1 0 2, 12 1 -1, 10 11 -2, 1 9 0, 6 6 7", 0.6775296147],
  ["wedge", "0 -2 0, 8 0 0, 1 9 -2, 0 -1 11, 9 -1 12, -1 9 9", 0.704154474],
  ["wedge", "0 -2 0, 12 0 1, 2 12 1, 2 2 9, 10 -1 9, 0 9 11", 0.487542049],
  ["hex", "0 -2 0, 9 1 -2, 8 10 0, 1 9 -2, 2 -1 8, 9 -1 9, 10 12 8, 0 11 12", 0.7747572701],
  ["hex", "2 -2 0, 12 -2 0, 8 11 2, 0 8 -2, 0 2 9, 11 0 9, 11 9 9, 1 10 11", 0.72266099],
])("the %s on %s has Verdict's scaled Jacobian", async (type, points, expected) => {
  expect((await expectValid(single(type, points))).quality.scaledJacobian.min).toBeCloseTo(expected, 9);
});

test("a cube and a hex sheared by 45° give the least, the mean, the histogram and the aspect", async () => {
  const sheared = moved(grid("hex", 1), (x, y, z) => [5 + x + 3 * z, y, 3 * z]);
  const { quality, volume } = await expectValid(joined([grid("hex", 1), sheared]));
  expect(volume).toBeCloseTo(4, 12);
  expect(quality).toMatchObject({
    scaledJacobian: {
      min: expect.closeTo(Math.SQRT1_2, 12),
      mean: expect.closeTo((1 + Math.SQRT1_2) / 2, 12),
      histogram: [0, 0, 0, 0, 0, 0, 0, 1, 0, 1],
    },
    aspect: { max: expect.closeTo(3 * Math.SQRT2, 12) },
  });
});

test("a warped face counts as the bilinear surface on its corners", async () => {
  const { volume } = await expectValid(moved(grid("hex", 1), (x, y, z) => [x, y, z * (1 + x * y)]));
  expect(volume).toBeCloseTo(1.25, 12);
});

test.each<ElementType>(["tet", "pyramid", "wedge", "hex"])(
  "curved %s elements have their exact volume",
  async (type) => {
    // The integral of 1 + x / 2 over the unit cube.
    const { volume } = await expectValid(moved(quadratic(grid(type, 1)), (x, y, z) => [x, y, z * (1 + x / 2)]));
    expect(volume).toBeCloseTo(1.25, 10);
  },
);

test("an edge without length leaves a report that JSON can hold", async () => {
  const report = await check(moved(grid("hex", 1), (x, y) => [x, y, 0]));
  expect(report.invalid).toBe(1);
  expect(JSON.stringify(report)).not.toContain("null");
});

test("parallelepipeds have the figures of hexes that all but are", async () => {
  const random = seededRandom();
  const shake = (size: number) => size * (random() - 0.5);
  for (let round = 0; round < 20; round++) {
    const [a, b, c, d] = Array.from({ length: 4 }, () => shake(1.2));
    const exact = moved(grid("hex", 2), (x, y, z) => [x * x + x + a * y + b * z, y + c * z, 2 * z + d * y]);
    const shaken = moved(exact, (...place) => place.map((coordinate) => coordinate + shake(1e-10)));
    const [found, wanted] = [await expectValid(exact), await expectValid(shaken)].map(({ volume, quality }) => [
      volume,
      quality.scaledJacobian.mean,
      quality.aspect.max,
      quality.nonOrthogonality.max,
      quality.nonOrthogonality.mean,
      quality.skewness.max,
    ]);
    expect(largestDifference(found, wanted)).toBeLessThan(1e-7);
  }
});
