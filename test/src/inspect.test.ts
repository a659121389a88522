import { expect, test } from "vitest";
import { fromFunction, inspect } from "../../src/index.js";
import { block, facesOf, liesAt, mapped, reversed, revolved, surfaceOf, tubePath, without } from "../support/dirt.js";
import { torus } from "../support/shapes.js";

test("describes a hollow box", async () => {
  const faces = [...block([0, 0, 0], [3, 4, 5]), ...reversed(block([1, 1, 1], [2, 2, 2], 2))];
  const patches = faces.map((_, at) => Number(at >= 12));
  expect(await inspect(surfaceOf(faces, { patches, patchNames: ["", "void"] }))).toEqual({
    shape: "solid",
    triangles: 60,
    bounds: [0, 0, 0, 3, 4, 5],
    area: expect.closeTo(100, 9),
    volume: expect.closeTo(59, 9),
    shells: 2,
    cavities: 1,
    genus: 0,
    groups: [{ name: "void", triangles: 48 }],
    patches: [20, 20, 15, 15, 12, 12, 1, 1, 1, 1, 1, 1].map((area) =>
      expect.objectContaining({ shape: "plane", area: expect.closeTo(area), ...(area === 1 && { name: "void" }) }),
    ),
    features: { pieces: 12, creases: 24, corners: 16 },
    faults: [],
  });
});

test("counts handles, and creases that close on themselves", async () => {
  const tube = await inspect(surfaceOf(revolved(tubePath(1, 2, 0, 1), 48)));
  expect(tube).toMatchObject({ genus: 1, features: { pieces: 4, creases: 4, corners: 0 } });
  expect((await inspect(surfaceOf(facesOf(torus())))).features).toEqual({ pieces: 1, creases: 0, corners: 0 });
});

test("places each fault in the input's coordinates, and caps the list", async () => {
  const open = without(block([100, 0, 0], [110, 10, 10], 3), liesAt(2, 10));
  const point = [100, 0, 0];
  const { faults, triangles } = await inspect(surfaceOf([...open, ...open.slice(0, 20), [point, point, [110, 0, 0]]]));
  expect(triangles).toBe(111);
  expect(faults.map(({ kind, count, positions }) => [kind, count, positions.length])).toEqual([
    ["collapsed", 1, 1],
    ["doubled", 20, 10],
    ["hole", 1, 1],
  ]);
  expect(faults[2].message).toBe("1 hole at (105, 5, 10): capped");
  expect(faults[2].positions).toEqual([[105, 5, 10].map((value) => expect.closeTo(value, 9))]);
});

test("lists the faults that meshing does not warn of", async () => {
  const kinds = async (faces) => (await inspect(surfaceOf(faces))).faults.map(({ kind }) => kind);
  expect(await kinds(reversed(block()))).toEqual(["inside-out"]);
  expect(await kinds([...block(), ...mapped(block(), ([x, y, z]) => [x + 1, y + 1, z])])).toEqual([
    "non-manifold",
    "pinch",
  ]);
});

test("a sheet has an area, and no volume", async () => {
  const report = await inspect(surfaceOf(block([0, 0, 0], [2, 3, 1]).filter(liesAt(2, 0))));
  expect(report).toMatchObject({ shape: "sheet", area: expect.closeTo(6, 9), faults: [] });
  expect(report).not.toHaveProperty("volume");
});

test("measures a function", async () => {
  const report = await inspect(fromFunction((x, y, z) => Math.hypot(x, y, z) - 1, [-2, -2, -2, 2, 2, 2]));
  expect(report).toMatchObject({ shape: "solid", shells: 1, genus: 0, volume: expect.closeTo((4 / 3) * Math.PI, 1) });
});

test("refuses what is no geometry, and honours a signal", async () => {
  await expect(inspect({})).rejects.toMatchObject({ code: "bad-input" });
  await expect(inspect(surfaceOf(block()), { signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: "cancelled",
  });
});
