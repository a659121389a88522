import { describe, expect, test } from "vitest";
import { improve } from "../../src/improve.js";
import { check } from "../../src/quality/check.js";
import { grid, joined, moved, quadratic, single } from "../support/grids.js";
import { boundaryOf, geometryOf, meshed, pointOf } from "../support/meshing.js";
import { sphere } from "../support/shapes.js";
import { expectValid } from "../support/valid.js";

/** Shakes the points of a box from the origin to `far`, each within the walls that it is on, but for those that stay. */
function shaken(mesh, far, amount, stays = () => false) {
  return moved(mesh, (...point) =>
    point.map((value, axis) => {
      const noise = Math.sin(1e4 * Math.sin(127.1 * point[0] + 311.7 * point[1] + 74.7 * point[2] + 19.3 * axis));
      return value === 0 || value === far[axis] || stays(...point) ? value : value + amount * noise;
    }),
  );
}

const tilt = (x, y, z) => [0.6 * x - 0.8 * y, 0.48 * x + 0.36 * y - 0.8 * z, 0.64 * x + 0.48 * y + 0.6 * z];

describe.each(["gpu", "cpu"])("on the %s", (backend) => {
  test.each(["hex", "tet", "wedge", "pyramid", "quad", "tri"])("a tangled box of type %s is mended", async (type) => {
    const regular = await check(grid(type, 5));
    const isRim = (x, y) => ["quad", "tri"].includes(type) && (x % 5) * (y % 5) === 0;
    const input = shaken(grid(type, 5), [5, 5, 5], type === "tri" ? 0.8 : 0.6, isRim);
    const copy = structuredClone(input);
    expect((await check(input)).valid).toBe(false);
    const { mesh, report } = await improve(input, { backend });
    await expectValid(mesh);
    expect(report.volume).toBeCloseTo(regular.volume, 6);
    expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.7 * regular.quality.scaledJacobian.min);
    expect(input).toEqual(copy);
  });

  test("an interface between regions of different types stays where it is", async () => {
    const wedges = moved(grid("wedge", 4), (x, y, z) => [x + 4, y, z]);
    const both = joined([grid("hex", 4), { ...wedges, blocks: [{ ...wedges.blocks[0], region: 2 }] }]);
    const { mesh } = await improve(
      shaken(both, [8, 4, 4], 0.45, (x) => x === 4),
      { backend },
    );
    expect((await check({ ...mesh, blocks: [mesh.blocks[0]] })).volume).toBeCloseTo(64, 6);
    expect((await expectValid(mesh)).quality.scaledJacobian.min).toBeGreaterThan(0.55);
  });
});

test("points slide on flat walls that face no axis", async () => {
  const input = moved(shaken(grid("hex", 5), [5, 5, 5], 0.35), tilt);
  const { report } = await improve(input, { backend: "cpu" });
  expect(report.volume).toBeCloseTo(125, 3);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(Math.max(0.7, report.before.scaledJacobian.min));
});

test("a curved boundary slides on its geometry, and stays put without one", async () => {
  const ball = geometryOf(sphere(1, [0, 0, 0], 32));
  const good = (await meshed(ball, { size: 0.25, uniform: true })).mesh;
  const input = moved(good, (...point) => {
    const other = point.map((value, axis) => value + 0.04 * Math.sin(97 * point[(axis + 1) % 3]));
    return other.map((value) => (value * Math.hypot(...point)) / Math.hypot(...other));
  });
  const { vertices } = boundaryOf(good.blocks[0].nodes);
  const [held, slid] = [
    await improve(input, { backend: "cpu" }),
    await improve(input, { backend: "cpu", geometry: ball }),
  ];
  for (const node of vertices) {
    expect(pointOf(held.mesh, node)).toEqual(pointOf(input, node));
    expect(Math.hypot(...pointOf(slid.mesh, node))).toBeCloseTo(1, 2.5);
  }
  expect(slid.report.quality.scaledJacobian.min).toBeGreaterThan(
    Math.max(0.65, held.report.quality.scaledJacobian.min),
  );
  await expect(improve(input, { geometry: geometryOf(sphere(25.4)) })).rejects.toThrow(/same place and unit/);
});

test("a boundary layer keeps its thickness", async () => {
  const layered = moved(grid("hex", 5), (x, y, z) => [x, y, z && 1e-4 * 8 ** (z - 1)]);
  expect((await improve(layered, { backend: "cpu" })).mesh.points).toEqual(layered.points);
});

test("mid-side nodes follow their edges", async () => {
  const input = quadratic(moved(grid("tet", 2), (x, y, z) => (x * y * z === 1 ? [1.9, 0.3, 1.6] : [x, y, z])));
  const { mesh, report } = await improve(input, { backend: "cpu" });
  expect((await expectValid(mesh)).volume).toBeCloseTo(8, 9);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.4);
});

test("a mesh that cannot be mended is an error", async () => {
  const insideOut = single("tet", "0 0 0, 0 1 0, 1 0 0, 0 0 1");
  await expect(improve(insideOut, { backend: "cpu" })).rejects.toMatchObject({ code: "unmeshable" });
  await expect(improve(moved(insideOut, () => [0, Number.NaN, 0]))).rejects.toMatchObject({ code: "bad-input" });
});
