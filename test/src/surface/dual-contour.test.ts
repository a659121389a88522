import { expect, test } from "vitest";
import { cross, minus, norm, vectorAt } from "../../../host/base/vectors.js";
import { Job } from "../../../host/gpu/job.js";
import { buildBvh } from "../../../host/trees/bvh.js";
import { buildDipoles } from "../../../host/trees/winding.js";
import { fromFunction } from "../../../src/geometry/function.js";
import { solidOf } from "../../../src/geometry/solid.js";
import { fromTriangles } from "../../../src/geometry/triangles.js";
import { inspect } from "../../../src/inspect.js";
import { mesh } from "../../../src/mesh.js";
import { dualContour } from "../../../src/surface/dual-contour.js";
import { expectClosedManifold } from "../../support/closed.js";
import { BACKENDS } from "../../support/jobs.js";
import { geometryOf } from "../../support/meshing.js";
import { seededRandom } from "../../support/numbers.js";
import { box, enclosedVolume, sphere, torus } from "../../support/shapes.js";
import { cone, drilledPlate, mapped, sharpLength, turnedBy, wrapped } from "../../support/surfaces.js";

const BOUNDS = [-1.5, -1.5, -1.5, 1.5, 1.5, 1.5] as const;

test.each(BACKENDS)("a torus keeps its handle and its volume on the %s", async (backend) => {
  const { euler, volume, report } = await wrapped(geometryOf(torus()), { size: 0.12, backend });
  expect(report).toMatchObject({ method: "dual-contour", backend: { kind: backend }, warnings: [] });
  expect(euler).toBe(0);
  expect(volume / (2 * Math.PI ** 2 * 0.4 ** 2)).toBeCloseTo(0.98, 1.7);
  expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.4);
});

// Table 2 of the paper, for models in a unit cube. Its γ keeps edges from 12°, and its vertices are not projected.
test.each([
  ["sphere", 232, 0.010288, sphere(0.5)],
  ["sphere", 958, 0.00235, sphere(0.5)],
  ["cone", 176, 0.014581, cone(20)],
  ["cone", 752, 0.006219, cone(20)],
])("the %s of %d vertices is within 1.5 times the paper's distance of %d", async (_, vertices, distance, shape) => {
  const { fit } = (await wrapped(geometryOf(shape), { count: 2 * vertices - 4, featureAngle: 12 })).report;
  expect(Math.sqrt(3) * Math.max(fit.meshToGeometry, fit.geometryToMesh)).toBeLessThan(1.5 * distance);
});

test.each([0.09, 0.12, 0.15, 0.18, 0.21])("a cone keeps its tip at size %d", async (size) => {
  const { vertices } = await wrapped(geometryOf(cone(64)), { size });
  expect(Math.max(...vertices.map((point) => point[2]))).toBeGreaterThan(1 - size / 20);
});

test.each([
  [1.35, 0.4, 0.2],
  [1.07, 0.81, 0.93],
  [1.15, 0.55, 0.15],
])("a hole of radius %d cells gets no false corners", async (radius, x, y) => {
  const { euler, report } = await wrapped(geometryOf(drilledPlate(radius, x, y)), { size: 1, uniform: true });
  expect({ euler, warnings: report.warnings }).toEqual({ euler: 0, warnings: [] });
  // A square in the hole would stray by 0.29 of its radius.
  expect(Math.hypot(12, 12, 2.6) * Math.max(report.fit.meshToGeometry, report.fit.geometryToMesh)).toBeLessThan(
    0.29 * radius,
  );
});

test.each([1e-6, 1, 1e6])("a turned box of scale %d, far from the origin, is exact", async (scale) => {
  const brick = mapped(box([0, 0, 0], [3, 2, 1]), (point) => turnedBy(point, 0.5, 0.3).map((x) => scale * (x + 500)));
  const { volume, edges, report } = await wrapped(geometryOf(brick), { size: 0.3 * scale });
  expect(volume / scale ** 3).toBeCloseTo(6, 6);
  expect(sharpLength(edges) / scale).toBeCloseTo(24, 6);
  expect(report.fit.creasesKept).toBe(1);
});

test("a slanted box that is only a function has its edges and corners", async () => {
  const slanted = fromFunction((...point) => {
    const [x, y, z] = turnedBy(point, 0.5, 0.3);
    return Math.max(Math.abs(x) - 1, Math.abs(y) - 0.7, Math.abs(z) - 0.5);
  }, BOUNDS);
  const { volume, edges } = await wrapped(slanted, { size: 0.2 });
  expect(volume).toBeCloseTo(2 * 1.4, 3);
  expect(sharpLength(edges)).toBeCloseTo(4 * 4.4, 2);
});

test("a ball in WGSL has its points on the sphere", async () => {
  const ball = fromFunction("fn signedDistance(p: vec3f) -> f32 { return length(p) - 1.0; }", BOUNDS);
  const { vertices, edges } = await wrapped(ball, { size: 0.2, backend: "gpu" });
  expect(Math.max(...vertices.map((point) => Math.abs(Math.hypot(...point) - 1)))).toBeLessThan(1e-5);
  expect(sharpLength(edges, 20)).toBe(0);
});

test("two balls that overlap become one shell, with a crease where they cross", async () => {
  const { euler, volume, edges } = await wrapped(geometryOf(sphere(1), sphere(1, [1, 0, 0])), { size: 0.15 });
  expect(euler).toBe(2);
  expect(volume / ((9 * Math.PI) / 4)).toBeCloseTo(0.99, 1.7);
  expect(sharpLength(edges) / (Math.PI * Math.sqrt(3))).toBeCloseTo(1, 1.5);
});

test("a cavity faces inwards", async () => {
  const hollow = box([1, 1, 1], [2, 2, 2]);
  const inverted = { ...hollow, triangles: hollow.triangles.toReversed() };
  const { euler, volume } = await wrapped(geometryOf(box([0, 0, 0], [3, 3, 3]), inverted), { size: 0.4 });
  expect(euler).toBe(4);
  expect(volume).toBeCloseTo(26, 6);
});

test("boxes that touch at a corner share no point", async () => {
  const { volume } = await wrapped(geometryOf(box(), box([1, 1, 1], [2, 2, 2])), { size: 0.3 });
  expect(volume).toBeCloseTo(2, 1.5);
});

test("a hole that nobody has capped is closed by the sign", async () => {
  const job = await Job.open({ backend: "cpu" });
  const whole = await solidOf(geometryOf(sphere()), job);
  const isLow = (at: number) => whole.points[3 * whole.triangles[at - (at % 3)] + 2] < 0.7;
  const triangles = whole.triangles.filter((_, at) => isLow(at));
  const bvh = buildBvh(whole.points, triangles);
  const open = { ...whole, triangles, bvh, sign: { dipoles: buildDipoles(bvh), open: true }, topology: undefined };
  const { points, blocks } = (
    await dualContour({ solid: open, boundaries: [], walls: [], localSizes: [] }, { size: 0.15 }, job)
  ).mesh;
  expect(expectClosedManifold(blocks[0].nodes)).toBe(2);
  const cap = (Math.PI * 0.3 ** 2 * (3 - 0.3)) / 3;
  expect(enclosedVolume({ points, triangles: blocks[0].nodes }) / ((4 / 3) * Math.PI - cap)).toBeCloseTo(0.99, 1.5);
});

test("edges below the feature angle are smoothed over", async () => {
  const pyramid = geometryOf(cone(6));
  const volumeAt = async (featureAngle: number) =>
    (await wrapped(pyramid, { size: 0.12, uniform: true, featureAngle })).volume / (Math.sqrt(3) / 8);
  expect(await volumeAt(30)).toBeGreaterThan(0.999);
  expect(await volumeAt(180)).toBeLessThan(0.99);
});

test("named patches become groups of whole triangles", async () => {
  const { points, triangles } = box([0, 0, 0], [1, 2, 3]);
  const patches = [1, 1, ...Array(10).fill(0)];
  const { mesh: made } = await wrapped(fromTriangles(points, triangles, { patches, patchNames: ["", "inlet"] }), {
    size: 0.4,
  });
  const heightOf = (at: number) => made.points[3 * made.blocks[0].nodes[at]];
  const onInlet = Array.from({ length: made.blocks[0].nodes.length / 3 }, (_, triangle) => triangle).filter(
    (triangle) => [0, 1, 2].every((corner) => Math.abs(heightOf(3 * triangle + corner)) < 1e-9),
  );
  const sides = Uint32Array.from(onInlet.flatMap((triangle) => [0, 1, 2].flatMap((side) => [0, triangle, side])));
  expect(made.groups).toEqual([{ name: "inlet", sides, type: "patch" }]);
});

test.each([0.23, 0.31, 0.37])("a patch in a flat face keeps its outline at size %d", async (size) => {
  // An L of five unit squares, which reaches an edge of the top face.
  const { points, triangles } = box([0, 0, 0], [5, 5, 5], 5);
  const patches = Array.from({ length: triangles.length / 3 }, (_, triangle) => {
    const corners = [0, 1, 2].map((corner) => vectorAt(points, triangles[3 * triangle + corner]));
    const [x, y, z] = [0, 1, 2].map((axis) =>
      Math.floor(1e-9 + (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3),
    );
    return Number(z === 5 && ((y === 1 && x < 4) || (y === 2 && x === 3)));
  });
  const part = fromTriangles(points, triangles, { patches, patchNames: ["", "inlet"] });
  const { points: made, blocks, groups } = (await wrapped(part, { size })).mesh;
  let area = 0;
  for (let at = 1; at < groups[0].sides.length; at += 9) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(made, blocks[0].nodes[3 * groups[0].sides[at] + corner]));
    area += norm(cross(minus(b, a), minus(c, a))) / 2;
  }
  expect(area).toBeCloseTo(5, 6);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "random boxes, seed %d, give a sound surface on a grid too coarse for them",
  async (seed) => {
    const random = seededRandom(7919 * seed);
    const boxes = Array.from({ length: 4 }, () => {
      const [first, second] = [6 * random(), 6 * random()];
      const low = [-random(), -random(), -random()] as const;
      return mapped(box(low, [low[0] + 0.05 + random(), low[1] + 1, low[2] + 0.6]), (point) =>
        turnedBy(point, first, second),
      );
    });
    const { mesh: made, report, volume } = await wrapped(geometryOf(...boxes), { size: 0.15, uniform: true });
    const { faults } = await inspect(fromTriangles(made.points, made.blocks[0].nodes));
    const crosses = faults.some(({ kind }) => kind === "crossing");
    expect(crosses && !/crosses itself/.test(report.warnings.join()), "a crossing that is not reported").toBe(false);
    expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.149);
    expect(volume).toBeGreaterThan(0.7 * Math.max(...boxes.map(enclosedVolume)));
  },
);

test("the same input gives the same bytes, and a signal stops the work", async () => {
  const options = { method: "dual-contour", size: 0.2, backend: "cpu" } as const;
  const part = geometryOf(cone(7));
  expect((await mesh(part, options)).mesh).toEqual((await mesh(part, options)).mesh);
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === "fit" && stop.abort();
  await expect(mesh(part, { ...options, signal: stop.signal, onProgress })).rejects.toMatchObject({
    code: "cancelled",
  });
});
