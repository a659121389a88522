import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { block, discArea, facesOf, mapped, revolved, surfaceOf, tubePath, turning } from "../../support/dirt.js";
import { boundaryOf, meshed, pointOf } from "../../support/meshing.js";
import { boundaryPoints, distance, lengthOn, prism } from "../../support/parts.js";
import { sphere } from "../../support/shapes.js";
import { drilledPlate } from "../../support/surfaces.js";

const angle = fc.integer({ min: 0, max: 628 }).map((value) => value / 100);
const angles = fc.tuple(angle, angle, angle);
const near = (a, b) => Math.abs(a - b) < 1e-5;
const worst = (report) => report.quality.scaledJacobian.min;
const eulerOf = (mesh) => boundaryOf(mesh.blocks.at(-1).nodes).euler;
const ELL = [
  [1, 1],
  [1, 3],
  [0, 3],
  [0, 0],
  [2.6, 0],
  [2.6, 1],
];

test("a box gives a plain block of perfect hexes, however it is turned", async () => {
  const side = fc.integer({ min: 1, max: 6 });
  const property = fc.asyncProperty(angles, side, side, async (turns, long, wide) => {
    const faces = mapped(block([0, 0, 0], [long + 3.2, wide + 2.9, 4.1]), turning(turns));
    const { report } = await meshed(surfaceOf(faces), { size: 1 });
    expect(report.elements.hex).toBe((long + 3) * (wide + 3) * 4);
    expect(worst(report)).toBeCloseTo(1, 9);
    expect(report.volume).toBeCloseTo((long + 3.2) * (wide + 2.9) * 4.1, 9);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test("so does a bracket of boxes", async () => {
  const { report } = await meshed(surfaceOf(mapped(prism(ELL, 2), turning([1, 2, 3]))), { size: 0.25 });
  expect(worst(report)).toBeGreaterThan(0.999);
  expect(report.volume).toBeCloseTo(4.6 * 2, 6);
  expect(report).toMatchObject({ warnings: [], fit: { creasesKept: 1 } });
});

describe.each(["gpu", "cpu"])("on the %s", (backend) => {
  test("a tube keeps flat ends, round walls and sharp rims", async () => {
    const { mesh, report } = await meshed(surfaceOf(revolved(tubePath(0.4, 1, 0, 1), 96)), {
      method: "overlay",
      size: 0.14,
      backend,
    });
    const isOnWall = ([x, y], radius) => Math.abs(Math.hypot(x, y) / radius - 1) < 1e-3;
    for (const point of boundaryPoints(mesh)) {
      expect(near(point[2], 0) || near(point[2], 1) || isOnWall(point, 0.4) || isOnWall(point, 1)).toBe(true);
    }
    for (const radius of [0.4, 1]) {
      const rim = lengthOn(mesh, (point) => near(point[2], 1) && isOnWall(point, radius));
      expect(rim / (2 * Math.PI * radius)).toBeCloseTo(1, 1.7);
    }
    expect(eulerOf(mesh)).toBe(0);
    expect(worst(report)).toBeGreaterThan(0.65);
  });

  test("a tetrahedron keeps its corners and its volume", async () => {
    const corners = [
      [1, 1, 1],
      [1, -1, -1],
      [-1, 1, -1],
      [-1, -1, 1],
    ];
    const faces = ["012", "031", "023", "132"].map((face) => [...face].map((corner) => corners[corner]));
    const { mesh, report } = await meshed(surfaceOf(faces), { size: 0.15, backend });
    const { dimension } = mesh.attachment;
    const pinned = [...dimension.keys()].filter((node) => dimension[node] === 0).map((node) => pointOf(mesh, node));
    expect(pinned).toHaveLength(4);
    for (const corner of corners)
      expect(Math.min(...pinned.map((point) => distance(point, corner)))).toBeLessThan(1e-9);
    expect(new Set(mesh.attachment.entity.filter((_, node) => dimension[node] === 1)).size).toBe(6);
    expect(report.volume).toBeCloseTo(8 / 3, 4);
    expect(worst(report)).toBeGreaterThan(0.4);
  });
});

test("a chamfer that is narrower than the hexes gets a row of its own", async () => {
  const path = [
    [0, 0],
    [1, 0],
    [1, 0.94],
    [0.94, 1],
    [0, 1],
  ];
  const { mesh, report } = await meshed(surfaceOf(revolved(path, 96)), { size: 0.16, uniform: true });
  for (const [radius, z] of path.slice(2, 4)) {
    const length = lengthOn(
      mesh,
      (point) => near(point[2], z) && Math.abs(Math.hypot(point[0], point[1]) - radius) < 1e-3,
    );
    expect(length / (2 * Math.PI * radius)).toBeCloseTo(1, 1.5);
  }
  expect(worst(report)).toBeGreaterThan(0.3);
});

test("a thin plate gets flat hexes, and not a flood of small ones", async () => {
  const { report } = await meshed(surfaceOf(mapped(block([0, 0, 0], [100, 60, 0.5]), turning([1, 1, 0]))));
  expect(report.elements.hex).toBeLessThan(25_000);
  expect(worst(report)).toBeGreaterThan(0.999);
  expect(report.volume).toBeCloseTo(3000, 4);
});

test("a small hole in a plate stays open and round", async () => {
  const { mesh, report } = await meshed(surfaceOf(facesOf(drilledPlate(0.3, 0.4, 0.1))), {
    method: "overlay",
    size: 0.8,
  });
  expect(eulerOf(mesh)).toBe(0);
  expect(12 * 12 * 2.6 - report.volume).toBeGreaterThan(0.85 * Math.PI * 0.09 * 2.6);
  expect(report.elements.hex).toBeLessThan(12_000);
});

test("a curved wall that is thinner than the size has no holes", async () => {
  const { mesh, report } = await meshed(surfaceOf(revolved(tubePath(0.92, 1, 0, 1), 96)), {
    method: "overlay",
    size: 0.12,
    uniform: true,
  });
  expect(eulerOf(mesh)).toBe(0);
  expect(report.volume / (discArea(1, 96) - discArea(0.92, 96))).toBeCloseTo(1, 1.5);
});

test("a gap that is narrower than the size is not bridged", async () => {
  const faces = [...revolved(tubePath(0, 0.6, 0, 1), 64), ...revolved(tubePath(0.64, 1.3, 0, 1), 64)];
  const { mesh } = await meshed(surfaceOf(faces), { method: "overlay", size: 0.15, uniform: true });
  const { nodes } = mesh.blocks[0];
  const isInner = (node) => Math.hypot(...pointOf(mesh, node).slice(0, 2)) < 0.62;
  for (let at = 0; at < nodes.length; at += 8)
    expect(new Set([...nodes.subarray(at, at + 8)].map(isInner)).size).toBe(1);
  expect(eulerOf(mesh)).toBe(2);
});

test.each(["outside", "both"])("the %s of a part follows its edges", async (side) => {
  const wedge = mapped(
    prism(
      [
        [0, 0],
        [2, 0],
        [1.8, 1.5],
        [0.1, 1.2],
      ],
      1.5,
    ),
    turning([0.3, 0.2, 0]),
  );
  const { mesh, report } = await meshed(surfaceOf(wedge), { size: 0.25, side });
  expect(report.fit.creasesKept).toBeGreaterThan(0.97);
  expect(mesh.blocks.map(({ region }) => region)).toEqual(side === "both" ? [0, 1] : [0]);
  expect(worst(report)).toBeGreaterThan(0.25);
});

test("any two overlapping boxes give a valid mesh that keeps most of their edges", async () => {
  const property = fc.asyncProperty(angles, async (turns) => {
    const second = mapped(block([-0.4, -0.5, -1.6], [0.4, 0.5, 1.6]), turning(turns));
    const { mesh, report } = await meshed(surfaceOf([...block([-1, -1, -0.6], [1, 1, 0.6]), ...second]), { size: 0.2 });
    expect(report.method).toBe("overlay");
    expect(report.fit.creasesKept).toBeGreaterThan(0.85);
    expect(Math.abs(report.fit.volumeError)).toBeLessThan(0.003);
    expect(eulerOf(mesh)).toBe(2);
    expect(worst(report)).toBeGreaterThan(0.15);
  });
  await fc.assert(property, { seed: 2, numRuns: 4, endOnFailure: true });
});

test("a crease that is given up is reported with its place", async () => {
  const blade = surfaceOf(
    prism(
      [
        [0, 0],
        [3, -0.1],
        [3, 0.1],
      ],
      1,
    ),
  );
  const { report } = await meshed(blade, { size: 0.1, uniform: true });
  expect(report.warnings.join()).toMatch(/% of the length of the sharp edges is given up, the longest stretch at \(/);
});

test("mchex, and a feature angle of 180, round the edges off", async () => {
  const cube = surfaceOf(block());
  expect((await meshed(cube, { size: 0.1, uniform: true, method: "mchex" })).report.warnings.join()).toMatch(
    /rounded off/,
  );
  const { report } = await meshed(cube, { size: 0.1, uniform: true, featureAngle: 180 });
  expect(report.fit.creasesKept).toBeUndefined();
  expect(report.volume).toBeLessThan(0.999);
});

test("a count is met on a plate, whose layers come in steps", async () => {
  for (const count of [3000, 4500, 7000]) {
    const { report } = await meshed(surfaceOf(block([0, 0, 0], [10, 8, 1])), { count });
    expect(Math.abs(report.elements.hex / count - 1)).toBeLessThan(0.15);
  }
});

test("a ball that rests in a plate leaves no overlap in the cleft between them", async () => {
  const faces = [...block([-1, -1, -0.4], [1, 1, 0]), ...facesOf(sphere(0.8, [0, 0, 0.79]))];
  const { mesh, report } = await meshed(surfaceOf(faces), { size: 0.15, uniform: true });
  expect(report.warnings.join()).not.toMatch(/rounded off/);
  expect(eulerOf(mesh)).toBe(2);
  expect(worst(report)).toBeGreaterThan(0.2);
});
