import { describe, expect, test } from "vitest";
import { fromCurves, mesh } from "../../../src/index.js";
import { sidesOfCells, sortedAngles } from "../../support/cells.js";
import { edgesOf, median, pairs, plate, rectangle } from "../../support/drawings.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";

/** The median of length over wanted size, among the sides where `wanted` gives one. */
const ratioIn = (made, wanted) => median(sidesOfCells(made).flatMap(({ x, y, length }) => length / wanted(x, y) || []));

describe.each(["tri", "quad"])("%s", (element) => {
  test.each([1e-9, 1, 1e9])("a disc of radius %d has its nodes on the circle, and its area", async (radius) => {
    const disc = fromCurves([{ circle: [0, 0], radius, name: "rim" }]);
    const { mesh: made, report } = await meshed(disc, { element, size: radius / 8 });
    for (const { from } of edgesOf(made, "rim")) expect(Math.hypot(...from) / radius).toBeCloseTo(1, 12);
    const { length } = edgesOf(made, "rim");
    expect(length).toBe(50);
    expect(report.volume / radius ** 2).toBeCloseTo((length / 2) * Math.sin((2 * Math.PI) / length), 6);
    expect(report.fit.meshToGeometry).toBeCloseTo((1 - Math.cos(Math.PI / length)) / Math.sqrt(8), 5);
  });

  test("mid-side nodes lie on the curves", async () => {
    const { report } = await meshed(plate(), { element, size: 1, order: 2 });
    expect(report.volume).toBeCloseTo(60 - 1.25 * Math.PI, 3);
  });

  test.each([300, 5000])("a count of %d is met", async (count) => {
    const { report } = await meshed(plate(), { element, count });
    expect(Math.abs(report.elements[element] / count - 1)).toBeLessThan(0.15);
  });

  test("a tolerance is met", async () => {
    const { mesh: made } = await meshed(plate(), { element, size: 2, tolerance: 1e-4 });
    const longest = Math.max(...edgesOf(made, "bore").map(({ length }) => length));
    expect(1 - Math.sqrt(1 - longest ** 2 / 4)).toBeLessThan(1.1e-4 * Math.hypot(10, 6));
  });

  test("a side gets the count and the ratio that are asked for", async () => {
    const divisions = [{ select: "max:y", count: 15, ratio: 5 }];
    const groups = [{ name: "top", select: "max:y" }];
    const { mesh: made } = await meshed(rectangle(10, 6), { element, size: 1, divisions, groups });
    const edges = edgesOf(made, "top");
    expect(edges.length).toBe(15);
    expect(edges[14].length / edges[0].length).toBeCloseTo(5, 6);
  });

  test("a short side and a narrow neck cost no small angle", async () => {
    const polygon = pairs(0, 0, 4, 0, 4, 1, 6, 1, 6, 0, 10, 0, 10, 3, 9.99, 3.01, 6, 3, 6, 1.05, 4, 1.05, 4, 3, 0, 3);
    const { mesh: made } = await meshed(fromCurves([{ polygon }]), { element, size: 1 });
    expect(sortedAngles(made)[0]).toBeGreaterThan(30);
  });

  test.each([1e-2, 1e-4, 1e-7])("a wedge of %d radians ends with few elements", async (angle) => {
    const { report } = await meshed(fromCurves([{ polygon: pairs(0, 0, 1, 0, 1, angle) }]), { element, size: 0.3 });
    expect(report.volume / angle).toBeCloseTo(0.5, 6);
    expect(report.elements[element]).toBeLessThan(10_000);
  });
});

const tri = (geometry, options) => meshed(geometry, { element: "tri", ...options }).then((result) => result.mesh);

test("a tolerance holds between the samples of a curve, and one that is missed is a warning", async () => {
  const disc = fromCurves([{ circle: [0, 0], radius: 1, name: "rim" }]);
  const { mesh: made, report } = await meshed(disc, { element: "tri", tolerance: 1e-6, grading: 2 });
  const longest = edgesOf(made, "rim").reduce((most, { length }) => Math.max(most, length), 0);
  expect(longest ** 2 / 8).toBeLessThan(1e-6 * Math.sqrt(8));
  expect(report.warnings).toEqual([]);
  const coarse = await meshed(disc, { size: 0.5, tolerance: 1e-4, uniform: true });
  expect(coarse.report.warnings).toEqual([expect.stringMatching(/past the tolerance/)]);
});

test("a count that the holes do not allow is a warning, and so is the area that it costs", async () => {
  const holes = Array.from({ length: 36 }, (_, at) => ({
    circle: [0.5 + (at % 6), 0.5 + Math.floor(at / 6)],
    radius: 0.3,
  }));
  const { report } = await meshed(fromCurves([{ polygon: box(0, 0, 6, 6) }, ...holes]), { element: "tri", count: 50 });
  expect(report.warnings).toEqual([expect.stringMatching(/nothing nearer to 50/), expect.stringMatching(/5% off/)]);
});

test("a disc of three edges is a warning", async () => {
  const { report } = await meshed(fromCurves([{ circle: [0, 0], radius: 1 }]), {
    element: "tri",
    size: 9,
    uniform: true,
  });
  expect(report.warnings).toEqual([expect.stringMatching(/area is more than 5% off/)]);
});

test("uniform and min-size hold back the refinement at a small hole", async () => {
  const pierced = fromCurves([{ polygon: box(0, 0, 10, 10) }, { circle: [5, 5], radius: 0.5, name: "hole" }]);
  const counts = [];
  for (const options of [{}, { minSize: 0.4 }, { uniform: true }]) {
    counts.push(edgesOf(await tri(pierced, { size: 1, ...options }), "hole").length);
  }
  expect(counts).toEqual([16, 8, 3]);
});

test("refinements hold in a zone and along a curve, and fade by the grading", async () => {
  const refine = [
    { select: "box:8,0,0,10,2,0", size: 0.1 },
    { select: "group:bore within 0.5", size: 0.05 },
  ];
  const made = await tri(plate(), { size: 1, grading: 1.3, refine });
  const fromBore = (x, y) => Math.hypot(x - 3, y - 3) - 1.5;
  expect(ratioIn(made, (x, y) => (x > 8 && y < 2 ? 0.1 : Number.NaN))).toBeCloseTo(1, 1);
  expect(Math.abs(ratioIn(made, (x, y) => (fromBore(x, y) < 0 ? 0.05 : Number.NaN)) - 1)).toBeLessThan(0.1);
  const faded = (x, y) => (x < 3 && fromBore(x, y) > 0.2 ? 0.05 + Math.log(1.3) * fromBore(x, y) : Number.NaN);
  expect(Math.abs(ratioIn(made, faded) - 1)).toBeLessThan(0.12);
});

test("a step in a formula is graded", async () => {
  const made = await tri(rectangle(10, 6), { sizeExpr: "0.55+0.5*sign(x-5)" });
  expect(sortedAngles(made)[0]).toBeGreaterThan(30);
  expect(ratioIn(made, (x) => (x < 5 ? 0.05 : Number.NaN))).toBeCloseTo(1, 1);
});

test("a formula need be positive only inside the domain", async () => {
  const disc = fromCurves([{ circle: [0, 0], radius: 1 }]);
  await tri(disc, { sizeExpr: "0.05+0.2*sqrt(1.0001-x^2-y^2)" });
  await expect(mesh(disc, { sizeExpr: "0.1*x" })).rejects.toMatchObject({
    code: expect.stringMatching(/bad-option|limit/),
  });
  await expect(mesh(disc, { sizeExpr: "-1" })).rejects.toThrow(/size is -1 at \(.*must be positive/);
});

test("sizes grow with the distance from the coast, and not from the open sea", async () => {
  const groups = [{ name: "open", select: "not min:y" }];
  const made = await tri(rectangle(10, 6), { sizeExpr: "0.1+0.1*coast", groups });
  expect(Math.abs(ratioIn(made, (_, y) => (y > 3 ? 0.1 + 0.1 * y : Number.NaN)) - 1)).toBeLessThan(0.1);
});

test("control points give their sizes, and Lewis's mean between them", async () => {
  const sizePoints = [
    { x: 0, y: 3, size: 0.1 },
    { x: 10, y: 3, size: 0.4 },
  ];
  const made = await tri(rectangle(10, 6), { sizePoints });
  for (const [centre, size] of [
    [0, 0.1],
    [5, 0.25],
    [10, 0.4],
  ]) {
    expect(
      Math.abs(ratioIn(made, (x, y) => (Math.hypot(x - centre, y - 3) < 1.2 ? size : Number.NaN)) - 1),
    ).toBeLessThan(0.15);
  }
});

test("a background mesh gives the sizes, also where the curves bulge past it", async () => {
  const disc = fromCurves([{ circle: [0, 0], radius: 5 }]);
  const coarse = (await meshed(disc, { size: 2, uniform: true })).mesh;
  const values = coarse.points.filter((_, at) => at % 3 === 0).map((x) => 0.3 + 0.04 * x);
  const made = await tri(disc, { background: { ...coarse, pointData: [{ name: "size", components: 1, values }] } });
  for (const sign of [-1, 1]) {
    expect(Math.abs(ratioIn(made, (x) => (sign * x > 2 ? 0.3 + 0.04 * x : Number.NaN)) - 1)).toBeLessThan(0.1);
  }
  await expect(mesh(disc, { background: coarse })).rejects.toThrow(/point array named "size"/);
});

test("a fine polygon in a drawing stands for its curve, and a feature angle says so for any", async () => {
  const polygon = Array.from({ length: 2000 }, (_, at) => [
    Math.cos((at * Math.PI) / 1000),
    Math.sin((at * Math.PI) / 1000),
  ]);
  const made = await tri(fromCurves([{ polygon, name: "rim" }]), { size: 0.1, featureAngle: 10 });
  expect(edgesOf(made, "rim").length).toBe(63);
});

test.each([
  [{ size: 1e-5 }, "limit", /would give about .* elements.*try --size/],
  [{ size: 1, refine: [{ select: "box:1,1,0,9,5,0", size: 1e-4 }] }, "limit", /million/],
  [{ size: 1, divisions: [{ select: "all", count: 1.5 }] }, "bad-option", /whole number/],
  [
    {
      element: "quad",
      divisions: [
        { select: "all", count: 3 },
        { select: "min:x", count: 4 },
      ],
    },
    "bad-option",
    /even number/,
  ],
  [{ sizeExpr: "depth" }, "bad-option", /--depths/],
  [{ method: "mchex" }, "bad-option", /meshes a solid, and not a drawing/],
])("refuses %j", async (options, code, message) => {
  await expect(mesh(rectangle(10, 6), options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
