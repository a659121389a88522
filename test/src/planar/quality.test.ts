import fc from "fast-check";
import { expect, test } from "vitest";
import { Job } from "../../../host/gpu/job.js";
import { outlineOf } from "../../../src/geometry/planar/mend.js";
import { fromCurves, mesh } from "../../../src/index.js";
import { meshSubject } from "../../../src/planar/mesh-planar.js";
import { PLANAR_METHODS } from "../../../src/planar/methods.js";
import { subjectOn } from "../../../src/planar/subject.js";
import { sidesOfCells, sortedAngles } from "../../support/cells.js";
import { median, pairs, plate, rectangle } from "../../support/drawings.js";
import { BACKENDS } from "../../support/jobs.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";
import { expectValid } from "../../support/valid.js";

test("a turned rectangle becomes a grid of squares", async () => {
  const polygon = box(0, 0, 12, 7).map(([x, y]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
  const { report } = await meshed(fromCurves([{ polygon }]), { size: 1 });
  expect([report.method, report.elements]).toEqual(["delquad", { quad: 84 }]);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.9999);
});

test("an equilateral triangle becomes equilateral triangles", async () => {
  const polygon = pairs(0, 0, 10, 0, 5, 5 * Math.sqrt(3));
  const { mesh: made, report } = await meshed(fromCurves([{ polygon }]), { element: "tri", size: 1 });
  expect([report.method, report.elements]).toEqual(["frontal", { tri: 100 }]);
  expect(sortedAngles(made)[0]).toBeCloseTo(60, 3);
});

test.each([
  ["tri", 33, 110],
  ["quad", 38, 142],
])("in smooth domains with a hole, all angles of %s are from %d° to %d°", async (element, least, most) => {
  const radii = fc.array(fc.integer({ min: 60, max: 100 }), { minLength: 5, maxLength: 10 });
  const property = fc.asyncProperty(
    radii,
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 6, max: 40 }),
    async (all, radius, size) => {
      const spline = all.map((each, at) =>
        [Math.cos, Math.sin].map((part) => each * part((2 * Math.PI * at) / all.length)),
      );
      const geometry = fromCurves([
        { spline, closed: true },
        { circle: [5, 0], radius },
      ]);
      const angles = sortedAngles((await meshed(geometry, { element, size })).mesh);
      expect(angles[0]).toBeGreaterThan(least);
      expect(angles.at(-1)).toBeLessThan(most);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 12, endOnFailure: true });
});

test.each(["tri", "quad"])("any star-shaped polygon is filled exactly with %s", async (element) => {
  const corners = fc.array(fc.tuple(fc.integer({ min: 1, max: 1000 }), fc.nat(98)), { minLength: 4, maxLength: 25 });
  const property = fc.asyncProperty(corners, fc.boolean(), async (all, uniform) => {
    const polygon = all.map(([radius, turn], at) =>
      [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * (at + turn / 100)) / all.length)),
    );
    const area = polygon.reduce(
      (sum, [x, y], at) => sum + (polygon.at(at - 1)[0] * y - polygon.at(at - 1)[1] * x) / 2,
      0,
    );
    const { report } = await meshed(fromCurves([{ polygon }]), { element, size: 200, uniform });
    expect(report.volume / area).toBeCloseTo(1, 9);
  });
  await fc.assert(property, { seed: 5, numRuns: 15, endOnFailure: true });
});

test.each(BACKENDS)("the same options give the same bytes on the %s", async (backend) => {
  const [one, other] = [await meshed(plate(), { size: 0.5, backend }), await meshed(plate(), { size: 0.5, backend })];
  expect(one.report.backend.kind).toBe(backend);
  expect(other.mesh).toEqual(one.mesh);
});

test("a slit that is far narrower than the elements is kept, with a warning", async () => {
  const polygon = pairs(0, 0, 1, 0, 1, 1, 0.50001, 1, 0.5, 0.3, 0.5, 1, 0, 1);
  const { report } = await mesh(fromCurves([{ polygon }]), { element: "tri", size: 0.3, backend: "cpu" });
  expect(report.volume).toBeCloseTo(1 - 0.35e-5, 10);
  expect(report.warnings).toEqual([expect.stringMatching(/slit so narrow/)]);
});

test.each([
  ["tri", "frontal", 0.93],
  ["tri", "delaunay", 0.85],
  ["quad", "delquad", 0.95],
  ["quad", "frontal", 0.95],
])("on a sheared and scaled chart, %s by %s are even on the surface", async (element, name, mean) => {
  // The plane's (x, y) stands for 3 × (2x + y, x + y).
  const job = await Job.open({ backend: "cpu" });
  const toWorld = (xy) => Float64Array.from(pairs(...xy).flatMap(([x, y]) => [6 * x + 3 * y, 3 * x + 3 * y, 0]));
  const drawn = fromCurves([{ polygon: box(0, 0, 10, 8).map(([x, y]) => [(x - y) / 3, (2 * y - x) / 3]) }]);
  const chart = { outline: await outlineOf(drawn, job), toWorld, scale: () => 3, stretch: () => [2, 1, 1] };
  const method = PLANAR_METHODS.find((each) => each.name === name && each.element === element);
  const { mesh: made } = await meshSubject(subjectOn(chart), method, { size: 0.4 }, job);
  const report = await expectValid(made);
  expect(report.volume).toBeCloseTo(80, 9);
  expect(report.quality.scaledJacobian.mean).toBeGreaterThan(mean);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.6);
  expect(Math.abs(median(sidesOfCells(made).map(({ length }) => length)) / 0.4 - 1)).toBeLessThan(0.1);
});

test("a ring that is far thinner than the size gets a bounded number of elements, and a warning", async () => {
  const ring = fromCurves([1, 0.9999].map((radius) => ({ circle: [0, 0], radius })));
  const { report } = await meshed(ring, { element: "tri", size: 0.5 });
  expect(report.elements.tri).toBeLessThan(20_000);
  expect(report.volume / (Math.PI * (1 - 0.9999 ** 2))).toBeCloseTo(1, 2);
  expect(report.warnings).toEqual([expect.stringMatching(/thin strip/)]);
});

test("where no change makes a quad convex, split triangles take over, with a warning", async () => {
  const polygon = pairs(0, 0, 1, 0, 1, 1, 0.505, 1, 0.504, 0.00004, 0.5, 1, 0, 1);
  const { report } = await meshed(fromCurves([{ polygon }]), { size: 1.4, uniform: true });
  expect(report.volume).toBeCloseTo(1 - 0.0025 * 0.99996, 12);
  expect(report.warnings).toEqual([expect.stringMatching(/split triangles/)]);
});

test("an insert that touches the rim gets valid quads at a uniform size", async () => {
  const radius = 0.45530447952914976;
  const curves = [
    { circle: [0, 0], radius: 1 },
    { circle: [1 - radius, 0], radius },
  ];
  const geometry = fromCurves(curves, { regions: [{ at: [0.5, 0], name: "insert" }] });
  const { report } = await meshed(geometry, { method: "frontal", size: 0.1, uniform: true });
  expect(report.volume).toBeCloseTo(Math.PI, 1);
});

test("a long boundary is not taken for a large mesh", async () => {
  const polygon = pairs(0, 0, 9000, 0, 9000, 1, 100, 1, 100, 100, 0, 100);
  const { report } = await meshed(fromCurves([{ polygon }]), { size: 1 });
  expect(report.elements).toEqual({ quad: 100 * 100 + 8900 });
});

test("a signal stops a large job", async () => {
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === "fill" && setTimeout(() => stop.abort());
  const job = mesh(rectangle(10, 10), { size: 0.005, signal: stop.signal, onProgress, backend: "cpu" });
  await expect(job).rejects.toMatchObject({ code: "cancelled" });
});
