import { expect, test } from "vitest";
import { check } from "../../../src/quality/check.js";
import { grid, moved, quadratic } from "../../support/grids.js";
import { bar, groupWhere, mixed } from "../../support/named.js";

test("the report lists each group once, with its type, faces and area", async () => {
  const mesh = moved(mixed(), (x, y, z) => [2 * x, 3 * y, z]);
  const { groups } = await check({ ...mesh, groups: [...mesh.groups, mesh.groups[1]] });
  expect(groups).toEqual([
    { name: "inlet", type: "patch", faces: 1, area: expect.closeTo(3, 12) },
    { name: "front", type: "wall", faces: 5, area: expect.closeTo(8, 12) },
    { name: "seam", type: "wall", faces: 1, area: expect.closeTo(3, 12) },
  ]);
});

test("a curved face has its curved area", async () => {
  const flat = quadratic(grid("hex", 1, 4, 1));
  const mesh = { ...flat, groups: [groupWhere(flat, "rim", (x) => x === 1)] };
  const arc = moved(mesh, (x, y, z) => [
    (1 + x) * Math.cos((y * Math.PI) / 8),
    (1 + x) * Math.sin((y * Math.PI) / 8),
    z,
  ]);
  // The chords would give 3.121.
  expect((await check(arc)).groups[0].area).toBeCloseTo(Math.PI, 3);
});

test("only valid linear solids have the figures for flow", async () => {
  const sheared = moved(grid("hex", 2, 1, 1), (x, y, z) => [x + y, y, z]);
  const angle = expect.closeTo(45, 9);
  expect((await check(sheared)).quality.nonOrthogonality).toEqual({ max: angle, mean: angle, severe: 0 });
  for (const other of [bar("quad"), bar("hex", 2), moved(sheared, (x, y, z) => [-x, y, z])]) {
    expect((await check(other)).quality).not.toHaveProperty("skewness");
  }
});
