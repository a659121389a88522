import { expect, test } from "vitest";
import { block, discArea, reversed, revolved, surfaceOf, tubePath } from "../../support/dirt.js";
import { areaIn, facesIn, namesIn } from "../../support/groups.js";
import { geometryOf, medianEdge, meshed } from "../../support/meshing.js";
import { sphere } from "../../support/shapes.js";

const WALLS = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
const CUBE = surfaceOf(block());
const PIPE = surfaceOf(revolved(tubePath(1, 1.5, 0, 4), 48));

function expectFlatWalls(mesh, box) {
  for (const [wall, name] of WALLS.entries()) {
    if (!namesIn(mesh).includes(name)) continue;
    const levels = new Set(
      facesIn(mesh, name)
        .flat()
        .map((point) => point[wall >> 1]),
    );
    expect([...levels], name).toEqual([box[3 * (wall & 1) + (wall >> 1)]]);
  }
}

test.each([
  ["stands on the ground", [-2, -2, 0, 4, 3, 3], 1, 5],
  ["is sunk into it", [-2, -2, 0.5, 4, 3, 3], 0.5, 3],
  ["is halved too", [-2, 0.5, 0, 4, 3, 3], 0.5, 2.5],
  ["is a rounding above it", [-2, -2, -1e-6, 4, 3, 3], 1, 5],
  ["floats", [-2, -2, -1, 4, 3, 3], 1, 6],
])("the fluid round a cube that %s", async (_, box, hidden, wetted) => {
  const { mesh, report } = await meshed(CUBE, { side: "outside", box, size: 0.5, uniform: true, strict: true });
  expect(report.volume).toBeCloseTo((box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]) - hidden, 4);
  expect(mesh.blocks.map(({ region }) => region)).toEqual([0]);
  expect(mesh.groups.map(({ name, type }) => [name, type])).toEqual([
    ["body", undefined],
    ...WALLS.map((name) => [name, "patch"]),
  ]);
  expect(areaIn(mesh, "body")).toBeCloseTo(wetted, 4);
  expectFlatWalls(mesh, box);
});

test("half a ball that touches the ground gets its own size, and flat walls", async () => {
  const box = [-7.1, 0, -1, 9.3, 6, 6];
  const { mesh } = await meshed(geometryOf(sphere()), { side: "outside", box, count: 3500 });
  expectFlatWalls(mesh, box);
  expect(areaIn(mesh, "body") / (2 * Math.PI)).toBeCloseTo(1, 0);
  const near = medianEdge(mesh, (point) => Math.hypot(...point) < 1.05);
  expect(medianEdge(mesh, ([x]) => x > 5)).toBeGreaterThan(2.5 * near);
});

test("where a wall cuts a ball at a glancing angle, it stays whole and flat, and the hexes stay good", async () => {
  const box = [-2, -2, -0.93, 2, 2, 2];
  const { mesh, report } = await meshed(geometryOf(sphere()), { side: "outside", box, size: 0.25, uniform: true });
  expectFlatWalls(mesh, box);
  expect(
    facesIn(mesh, "body")
      .flat()
      .filter(([, , z]) => z < box[2]),
  ).toEqual([]);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.28);
});

test("names of our own give way to the user's, and selectors see the body's own faces", async () => {
  const selectors = {
    Inlet: "min:x",
    ground: "group:zmin",
    sides: "group:ymin or group:ymax",
    symmetric: "max:z",
    roof: "group:body and normal:+z",
  };
  const groups = Object.entries(selectors).map(([name, select]) => ({ name, select }));
  const options = {
    side: "outside",
    box: [-2, -2, 0, 4, 3, 3],
    size: 0.5,
    uniform: true,
    groups,
    patchTypes: { xmax: "wall" },
  };
  const { mesh } = await meshed(CUBE, options);
  const found = Object.fromEntries(
    mesh.groups.map(({ name, type = "wall" }) => [name, [type, Math.round(areaIn(mesh, name))]]),
  );
  expect(found).toEqual({
    body: ["wall", 4],
    xmax: ["wall", 15],
    Inlet: ["patch", 15],
    ground: ["wall", 29],
    sides: ["patch", 36],
    symmetric: ["symmetry", 30],
    roof: ["wall", 1],
  });
  expect(
    new Set(
      facesIn(mesh, "roof")
        .flat()
        .map(([, , z]) => z.toFixed(5)),
    ),
  ).toEqual(new Set(["1.00000"]));
});

test("a hole in a body is found in a box a hundred times its size", async () => {
  const options = {
    side: "outside",
    box: [-200, -200, -200, 200, 200, 200],
    count: 9000,
    groups: [{ name: "bore", select: "cylinder:1 expect 1" }],
  };
  const { mesh } = await meshed(PIPE, options);
  expect(areaIn(mesh, "bore") / (8 * Math.PI)).toBeCloseTo(1, 0);
});

test("a seed keeps the fluid in a pipe, or round it; without one, both are kept with a warning", async () => {
  const options = { side: "outside", box: [-2, -2, 1, 2, 2, 3], size: 0.25, uniform: true };
  const bore = await meshed(PIPE, { ...options, seed: [0, 0, 2] });
  expect(bore.report.volume / (2 * discArea(1, 48))).toBeCloseTo(1, 1);
  expect(namesIn(bore.mesh)).toEqual(["body", "zmin", "zmax"]);
  const around = await meshed(PIPE, { ...options, seed: [1.9, 1.9, 2] });
  expect(around.report.volume / (32 - 2 * discArea(1.5, 48))).toBeCloseTo(1, 1);
  expect((await meshed(PIPE, options)).report.warnings).toEqual([expect.stringMatching(/2 separate pieces.*--seed/)]);
});

test("a seed finds a closed cavity, and keeps what floats in it out", async () => {
  const nested = surfaceOf([
    ...block([0, 0, 0], [5, 5, 5]),
    ...reversed(block([1, 1, 1], [4, 4, 4])),
    ...block([2, 2, 2], [3, 3, 3]),
  ]);
  const volumeAt = async (side, seed) => (await meshed(nested, { side, seed, size: 0.5, uniform: true })).report.volume;
  expect(await volumeAt("outside", [1.5, 1.5, 1.5])).toBeCloseTo(26);
  expect(await volumeAt("inside", [2.5, 2.5, 2.5])).toBeCloseTo(1);
  expect(await volumeAt("inside", [0.5, 0.5, 0.5])).toBeCloseTo(98);
});

test("a box cuts a quarter out of a solid, and names the cuts", async () => {
  const box = [0, 0, -1, 5, 5, 5];
  const { mesh, report } = await meshed(PIPE, { box, size: 0.25 });
  expect(report.volume / (1.25 * Math.PI)).toBeCloseTo(1, 1);
  expect(namesIn(mesh).map((name) => [name, areaIn(mesh, name)])).toEqual(
    ["xmin", "ymin"].map((name) => [name, expect.closeTo(2)]),
  );
  expectFlatWalls(mesh, box);
});

test("the usual box of an outside mesh has the six names too", async () => {
  const { mesh } = await meshed(geometryOf(sphere()), { side: "outside", size: 0.3, patchTypes: { zmin: "wall" } });
  expect(mesh.groups.map(({ name, type }) => `${name} ${type}`)).toEqual([
    ...WALLS.map((name) => `${name} ${name === "zmin" ? "wall" : "patch"}`),
    "body undefined",
  ]);
  const sides = [0, 1, 2].map(
    (axis) => facesIn(mesh, WALLS[2 * axis + 1])[0][0][axis] - facesIn(mesh, WALLS[2 * axis])[0][0][axis],
  );
  for (const [wall, name] of WALLS.entries())
    expect(areaIn(mesh, name)).toBeCloseTo((sides[0] * sides[1] * sides[2]) / sides[wall >> 1]);
});

test.each([
  [{ side: "outside", box: [2, 2, 2, 3, 3, 3] }, /holds none of the surface.*from \(0, 0, 0\) to \(1, 1, 1\)/],
  [{ side: "outside", box: [0.2, 0.2, 0.2, 0.8, 0.8, 0.8] }, /holds no fluid/],
  [{ box: [2, 2, 2, 3, 3, 3] }, /holds none of/],
  [{ side: "outside", box: [-1, 2, -1, 2, -1, 2] }, /no room along y/],
  [{ side: "outside", box: [-1e5, -1, -1, 2, 2, 2] }, /over 1000 times/],
  [{ side: "outside", seed: [0.5, 0.5, 0.5] }, /seed \(0.5, 0.5, 0.5\) is in .* Move it into the fluid/],
  [{ seed: [2, 0.5, 0.5] }, /Move it into the part/],
  [{ side: "both", box: [-1, -1, -1, 2, 2, 2] }, /takes one side/],
  [{ method: "mchex", side: "outside", box: [-1, -1, -1, 2, 2, 2] }, /round off/],
])("%j is refused", async (options, message) => {
  await expect(meshed(CUBE, options)).rejects.toMatchObject({
    code: "bad-option",
    message: expect.stringMatching(message),
  });
});
