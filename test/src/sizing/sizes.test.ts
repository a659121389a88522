import { expect, test } from "vitest";
import { fromFunction } from "../../../src/geometry/function.js";
import { boundaryOf, geometryOf, medianEdge, meshed, pointOf } from "../../support/meshing.js";
import { box, sphere, torus } from "../../support/shapes.js";

const ball = geometryOf(sphere());
const within = (value, low, high) => expect([value > low, value < high], String(value)).toEqual([true, true]);

test.each([1500, 6000])("a count of %i is met", async (count) => {
  const { report } = await meshed(geometryOf(torus()), { count });
  within(report.elements.hex / count, 0.85, 1.15);
});

test.each([false, true])("a tolerance is met (uniform: %s)", async (uniform) => {
  const distance = (x, y, z) => Math.hypot(x, y, z) - 1;
  const { mesh } = await meshed(geometryOf(sphere(1, [0, 0, 0], 48)), { tolerance: 0.002, uniform });
  const centre = (quad) => [0, 1, 2].map((axis) => quad.reduce((sum, node) => sum + pointOf(mesh, node)[axis] / 4, 0));
  const gaps = boundaryOf(mesh.blocks[0].nodes).quads.map((quad) => Math.abs(distance(...centre(quad))));
  within(Math.max(...gaps) / Math.sqrt(12), 0.0005, 0.0021);
});

test("a tolerance that the floor forbids is refused with its place", async () => {
  const refusal = meshed(ball, { tolerance: 0.0005, size: 0.3, minSize: 0.25 });
  await expect(refusal).rejects.toThrow(/near \(.*\).*Try --tolerance 0\.00.*--min-size/);
});

test.each([
  ["sphere", { select: "sphere:0.6,0,0,0.2" }],
  ["box", { select: "box:0.4,-0.2,-0.2,0.8,0.2,0.2" }],
  ["geometry", { select: "file:block" }],
])("a %s gets its own size, and the rest keeps its", async (_, zone) => {
  const files = { block: geometryOf(box([0.4, -0.2, -0.2], [0.8, 0.2, 0.2])) };
  const { mesh, report } = await meshed(ball, { size: 0.2, files, refine: [{ ...zone, size: 0.05 }] });
  within(
    medianEdge(mesh, ([x, y, z]) => Math.hypot(x - 0.6, y, z) < 0.2),
    0.04,
    0.06,
  );
  within(
    medianEdge(mesh, ([x]) => x < -0.6),
    0.15,
    0.22,
  );
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.45);
});

test("a gentler grading spreads a refinement", async () => {
  const options = { size: 0.15, refine: [{ select: "sphere:0,0,0,0.05", size: 0.0375 }] };
  const [steep, gentle] = [await meshed(ball, options), await meshed(ball, { ...options, grading: 1.1 })];
  expect(gentle.report.elements.hex).toBeGreaterThan(1.5 * steep.report.elements.hex);
});

test.each([{ sizeExpr: "0.06+0.12*(z+1)" }, { size: (_x, _y, z) => 0.06 + 0.12 * (z + 1) }])(
  "sizes follow %o",
  async (options) => {
    const { mesh } = await meshed(ball, options);
    for (const level of [-0.8, 0, 0.7]) {
      const ratio = medianEdge(mesh, (point) => Math.abs(point[2] - level) < 0.15) / (0.06 + 0.12 * (level + 1));
      within(ratio, 0.5, 1.42);
    }
  },
);

test("a formula need only be positive in the part", async () => {
  const { report } = await meshed(ball, { sizeExpr: "0.2+0.1*sqrt(1.001-hypot(x,y,z))" });
  within(report.volume, 4, 4.19);
});

test("a ring thinner than the size keeps its handle", async () => {
  const { mesh, report } = await meshed(geometryOf(torus(1, 0.06)), { size: 0.3 });
  expect(boundaryOf(mesh.blocks[0].nodes).euler).toBe(0);
  within(report.volume / (2 * Math.PI ** 2 * 0.06 ** 2), 0.75, 1.02);
});

test("a gap narrower than the size stays open, or is warned of", async () => {
  const pair = geometryOf(sphere(), sphere(1, [2.06, 0, 0]));
  expect(boundaryOf((await meshed(pair, { size: 0.3 })).mesh.blocks[0].nodes).euler).toBe(4);
  const touching = geometryOf(box([0, 0, 0], [1, 1, 1]), box([1.0001, 0, 0], [2, 1, 1]));
  const { report } = await meshed(touching, { size: 0.2, uniform: true });
  expect(report.warnings.join()).toMatch(/too thin/);
});

test("a blade that thins to nothing is refined no further than the floor", async () => {
  const blade = (x, y, z) => Math.max(Math.hypot(x, y, z - 3) - 3.2, Math.hypot(x, y, z + 3) - 3.2);
  const { mesh } = await meshed(fromFunction(blade, [-1.2, -1.2, -0.3, 1.2, 1.2, 0.3]), { size: 0.2, minSize: 0.05 });
  expect(medianEdge(mesh, ([x, y]) => Math.hypot(x, y) > 0.9)).toBeGreaterThan(0.03);
});
