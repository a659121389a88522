import fc from "fast-check";
import { expect, test } from "vitest";
import type { ElementType } from "../../../host/base/shapes.js";
import { check } from "../../../src/quality/check.js";
import { invalidCells } from "../../../src/quality/positivity.js";
import { grid, moved, quadratic, single } from "../../support/grids.js";

const CORNERS = ["000", "100", "110", "010", "001", "101", "111", "011"].map((corner) => [...corner].map(Number));

/** The least Jacobian of a trilinear hex on a lattice of `steps` + 1 points an axis. */
function leastSampled(points: Float64Array, steps: number): number {
  let least = Infinity;
  for (let index = 0; index < (steps + 1) ** 3; index++) {
    const place = [0, 1, 2].map((axis) => (Math.floor(index / (steps + 1) ** axis) % (steps + 1)) / steps);
    const [a, b, c] = [0, 1, 2].map((along) => {
      const column = [0, 0, 0];
      for (const [node, corner] of CORNERS.entries()) {
        let weight = 1;
        for (let axis = 0; axis < 3; axis++) {
          weight *= axis === along ? 2 * corner[axis] - 1 : corner[axis] ? place[axis] : 1 - place[axis];
        }
        for (let axis = 0; axis < 3; axis++) column[axis] += weight * points[3 * node + axis];
      }
      return column;
    });
    const determinant =
      a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
    least = Math.min(least, determinant);
  }
  return least;
}

test.each([
  "-4 -6 1, 6 8 -4, 3 9 0, 1 6 -3, 7 -7 11, 14 -7 16, 16 7 13, 3 8 15",
  "-2 7 -4, 3 -1 -5, 17 8 -8, -3 10 -4, 6 -2 16, 10 0 15, 16 15 19, -5 4 15",
])("a hex that is positive at its 27 corners and midpoints but folds between them is inverted", async (points) => {
  const hex = single("hex", points);
  expect(leastSampled(hex.points, 2)).toBeGreaterThan(0);
  expect(leastSampled(hex.points, 20)).toBeLessThan(0);
  expect(await check(hex)).toMatchObject({ valid: false, invalid: 1 });
});

test("the verdict on random hexes is that of dense sampling", () => {
  const shifts = fc.array(fc.integer({ min: -60, max: 60 }), { minLength: 24, maxLength: 24 });
  const verdicts = { valid: 0, invalid: 0 };
  for (const shift of fc.sample(fc.noBias(shifts), { seed: 1, numRuns: 400 })) {
    const points = Float64Array.from(CORNERS.flat(), (value, at) => value + shift[at] / 100);
    const least = leastSampled(points, 8);
    // So near zero, a fold could hide between the samples.
    if (least > -1e-9 && least < 0.01) continue;
    const found = invalidCells(points, { type: "hex", order: 1, nodes: Uint32Array.from(CORNERS.keys()) });
    expect([...found]).toEqual(least < 0 ? [0] : []);
    verdicts[least < 0 ? "invalid" : "valid"]++;
  }
  expect(Math.min(verdicts.valid, verdicts.invalid)).toBeGreaterThan(50);
});

// Halfway up, the section of this twisted prism has the area (1 + cos angle) / 2.
test.each<[ElementType, number, number]>([
  ["hex", 80, 0],
  ["hex", 180, 1],
  ["wedge", 180, 2],
])("twisting a %s by %d° inverts %d", async (type, degrees, invalid) => {
  const twisted = moved(grid(type, 1), (x, y, z) => {
    const [cos, sin] = [Math.cos((z * degrees * Math.PI) / 180), Math.sin((z * degrees * Math.PI) / 180)];
    return [cos * (x - 0.5) - sin * (y - 0.5), sin * (x - 0.5) + cos * (y - 0.5), z];
  });
  expect((await check(twisted)).invalid).toBe(invalid);
});

test.each<ElementType>(["tri", "quad", "tet", "pyramid", "wedge", "hex"])(
  "a %s turns over once a mid-side node passes the quarter point",
  async (type) => {
    const slid = (to: number) => moved(quadratic(grid(type, 1)), (x, y, z) => [x === 0.5 && !y && !z ? to : x, y, z]);
    expect((await check(slid(0.26))).invalid).toBe(0);
    expect((await check(slid(0.24))).invalid).toBeGreaterThan(0);
  },
);
