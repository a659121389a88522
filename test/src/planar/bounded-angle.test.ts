import { expect, test } from "vitest";
import { fromCurves } from "../../../src/geometry/planar/from-curves.js";
import { sortedAngles } from "../../support/cells.js";
import { meshed } from "../../support/meshing.js";
import { seededRandom } from "../../support/numbers.js";
import { box } from "../../support/tilings.js";

const METHOD = { element: "tri", method: "bounded-angle" } as const;

async function expectBounds(geometry, options) {
  const { mesh, report } = await meshed(geometry, { ...METHOD, ...options });
  const angles = sortedAngles(mesh);
  expect(angles[0]).toBeGreaterThanOrEqual(19.47);
  expect(angles.at(-1)).toBeLessThanOrEqual(141.06);
  expect(report.warnings).toEqual([]);
  return report;
}

test.each(Array.from({ length: 40 }, (_, seed) => seed))("smooth domain %d keeps the paper's bounds", async (seed) => {
  const random = seededRandom(7919 * seed + 1);
  const scale = 10 ** (8 * random() - 4);
  const at = (x: number, y: number) => [scale * (x + 1000 * (seed % 2)), scale * y];
  const count = 6 + Math.floor(10 * random());
  const rim = Array.from({ length: count }, (_, point) => {
    const [angle, radius] = [(2 * Math.PI * point) / count, 6 + 4 * random()];
    return at(radius * Math.cos(angle), radius * Math.sin(angle));
  });
  const [radius, gap] = [0.2 + 1.8 * random(), 10 ** (-2 * random())];
  const curves = [
    { spline: rim, closed: true },
    { circle: at(-radius - gap, 0), radius: scale * radius },
    { ellipse: at(1, 0), radii: [scale, scale * (0.3 + 2 * random())] },
  ];
  const regions = random() < 0.5 ? [{ at: at(1, 0), name: "insert" }] : [];
  const size = scale * 0.5 * 10 ** random();
  const [x0, y0] = at(3, 3);
  const graded = (x: number, y: number) => Math.min(size, size / 50 + 0.3 * Math.hypot(x - x0, y - y0));
  await expectBounds(fromCurves(curves, { regions }), [{ size }, { size, uniform: true }, { size: graded }][seed % 3]);
});

test("refines a gap that is narrower than the sag of the first edges", async () => {
  const curves = [
    { circle: [0, 0], radius: 10 },
    { ellipse: [-2.002, 0], radii: [2, 2], angle: 40 },
    { ellipse: [1, 0], radii: [1, 1], angle: 25 },
  ];
  const { volume } = await expectBounds(fromCurves(curves), { size: 5, uniform: true });
  expect(volume / (95 * Math.PI)).toBeCloseTo(1, 1);
});

test("keeps corners, and the bounds beside blunt ones", async () => {
  const polygon = [
    [0, 0],
    [7, 0.3],
    [7, 2],
    [3.1, 2.2],
    [3, 5],
    [0, 5],
  ];
  expect((await expectBounds(fromCurves([{ polygon }]), { size: 0.45 })).volume).toBeCloseTo(22.5, 9);
});

test("warns that a corner of 5.7° is outside the bounds", async () => {
  const { report } = await meshed(
    fromCurves([
      {
        polygon: [
          [0, 0],
          [10, 0],
          [10, 1],
        ],
      },
    ]),
    { ...METHOD, size: 0.5 },
  );
  expect(report.volume).toBeCloseTo(5, 9);
  expect(report.warnings.join()).toMatch(/sharp corners.*least angle is 5\.7°/);
});

test("does not refine beside a sharp corner, where that only adds slivers", async () => {
  const { mesh } = await meshed(
    fromCurves([
      {
        polygon: [
          [0, 0],
          [20, 0],
          [20, 1.4],
        ],
      },
    ]),
    { ...METHOD, size: 1 },
  );
  expect(sortedAngles(mesh).filter((angle) => angle < 19.47).length).toBeLessThan(10);
});

test("refuses a count of edges, which it could not keep", async () => {
  const geometry = fromCurves([box(0, 0, 1, 1)]);
  const divisions = [{ select: "min:y", count: 12 }];
  await expect(meshed(geometry, { ...METHOD, divisions })).rejects.toThrow(/divides the curves itself/);
});
