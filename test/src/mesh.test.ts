import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromFunction } from "../../src/geometry/function.js";
import { fromTriangles } from "../../src/geometry/triangles.js";
import { mesh } from "../../src/mesh.js";
import { boundaryOf, geometryOf, medianEdge, meshed, pointOf } from "../support/meshing.js";
import { box, enclosedVolume, sphere, torus } from "../support/shapes.js";

const BALL = (4 / 3) * Math.PI;
const ball = geometryOf(sphere());

describe.each(["mchex", "overlay"])("%s", (method) => {
  const options = { method, size: 0.15, uniform: true };

  test.each(["gpu", "cpu"])("fills a ball on the %s", async (backend) => {
    const { mesh: made, report } = await meshed(ball, { ...options, backend });
    expect(report).toMatchObject({ method, backend: { kind: backend }, warnings: [] });
    expect(report.volume / BALL).toBeCloseTo(0.99, 1.7);
    expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.65);
    expect(medianEdge(made) / 0.15).toBeCloseTo(0.95, 0.5);
    const { vertices, euler } = boundaryOf(made.blocks[0].nodes);
    expect(euler).toBe(2);
    for (const node of vertices) expect(Math.hypot(...pointOf(made, node))).toBeCloseTo(1, 2);
    expect(made.attachment.dimension.filter((dimension) => dimension === 2).length).toBe(vertices.length);
  });

  test("keeps a handle, and a void", async () => {
    const ring = await meshed(geometryOf(torus()), options);
    expect(boundaryOf(ring.mesh.blocks[0].nodes).euler).toBe(0);
    const cavity = sphere(0.5);
    cavity.triangles.reverse();
    const hollow = await meshed(geometryOf(sphere(), cavity), options);
    expect(boundaryOf(hollow.mesh.blocks[0].nodes).euler).toBe(4);
    expect(hollow.report.volume / BALL).toBeCloseTo(7 / 8, 1.5);
  });

  test("fills a box on both sides, or only around the part", async () => {
    const both = await meshed(ball, { ...options, size: 0.2, side: "both" });
    expect(both.mesh.blocks.map(({ region }) => region)).toEqual([0, 1]);
    expect(both.mesh.blocks.map(({ nodes }) => boundaryOf(nodes).euler)).toEqual([4, 2]);
    const sides = [0, 1, 2].map((axis) => both.mesh.points.filter((_, at) => at % 3 === axis).sort());
    const volume = sides.reduce((product, values) => product * (values.at(-1) - values[0]), 1);
    expect(both.report.volume).toBeCloseTo(volume, 6);
    const outside = await meshed(ball, { ...options, size: 0.2, side: "outside" });
    expect((volume - outside.report.volume) / BALL).toBeCloseTo(0.99, 1.5);
  });

  test("closes a hole, and says so", async () => {
    const { points, triangles } = sphere();
    const kept = [...triangles].filter((_, at) => points[3 * triangles[at - (at % 3)] + 2] < 0.85);
    const { mesh: made, report } = await meshed(fromTriangles(points, kept), options);
    expect(boundaryOf(made.blocks[0].nodes).euler).toBe(2);
    expect(report.volume / BALL).toBeCloseTo(0.98, 1.3);
    expect(report.warnings.join()).toMatch(/1 hole at .*: capped/);
    await expect(meshed(fromTriangles(points, kept), { ...options, strict: true })).rejects.toMatchObject({
      code: "strict",
    });
  });

  test("gives a valid mesh of any two overlapping balls, anywhere and in any unit", async () => {
    const share = fc.integer({ min: 0, max: 100 }).map((value) => value / 100);
    const property = fc.asyncProperty(share, share, fc.integer({ min: -6, max: 6 }), async (apart, radius, power) => {
      const unit = 10 ** power;
      const second = [0.5 + 0.5 * radius, 0.5 + apart];
      const distance = (x, y, z) =>
        Math.min(
          Math.hypot(x - 1e3 * unit, y, z) - unit,
          Math.hypot(x - 1e3 * unit, y - second[1] * unit, z) - second[0] * unit,
        );
      const bounds = [998, -2, -2, 1002, 3, 2].map((value) => value * unit);
      const { report } = await meshed(fromFunction(distance, bounds), { ...options, size: 0.25 * unit });
      expect(report.volume / unit ** 3).toBeGreaterThan(0.95 * BALL);
      expect(report.volume / unit ** 3).toBeLessThan(BALL * (1 + second[0] ** 3));
    });
    await fc.assert(property, { seed: 1, numRuns: 4, endOnFailure: true });
  });
});

test("the same input gives the same mesh, and is left unchanged", async () => {
  const ring = geometryOf(torus());
  const copy = structuredClone(ring);
  const options = { size: 0.2, backend: "gpu", refine: [{ select: "sphere:1,0,0,0.1", size: 0.1 }] };
  expect((await meshed(ring, options)).mesh).toEqual((await meshed(ring, options)).mesh);
  expect(ring).toEqual(copy);
});

test("reports the distances and the volume error of a coarse ball", async () => {
  const surface = sphere(1, [0, 0, 0], 48);
  const { mesh: made, report } = await meshed(geometryOf(surface), { size: 0.4, uniform: true });
  const centre = (quad) => [0, 1, 2].map((axis) => quad.reduce((sum, node) => sum + pointOf(made, node)[axis] / 4, 0));
  const sag = Math.max(...boundaryOf(made.blocks[0].nodes).quads.map((quad) => 1 - Math.hypot(...centre(quad))));
  expect((report.fit.meshToGeometry * Math.sqrt(12)) / sag).toBeCloseTo(1, 0.8);
  expect((report.fit.geometryToMesh * Math.sqrt(12)) / sag).toBeCloseTo(1, 0.8);
  expect(report.fit.volumeError).toBeCloseTo(report.volume / enclosedVolume(surface) - 1, 5);
});

test.each([
  ["TypeScript", (x, y, z) => Math.hypot(x, y, z) - 1],
  ["WGSL", "fn signedDistance(p: vec3f) -> f32 { return length(p) - 1.0; }"],
])("puts the boundary on a distance function in %s", async (_, distance) => {
  const geometry = fromFunction(distance, [-1.5, -1.5, -1.5, 1.5, 1.5, 1.5]);
  const { mesh: made } = await meshed(geometry, { size: 0.25, backend: "auto" });
  for (const node of boundaryOf(made.blocks[0].nodes).vertices)
    expect(Math.hypot(...pointOf(made, node))).toBeCloseTo(1, 5);
});

const WALLS = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];

test("names the faces after their patches", async () => {
  const { points, triangles } = sphere();
  const height = (at) => [0, 1, 2].reduce((sum, corner) => sum + points[3 * triangles[3 * at + corner] + 2], 0);
  const patches = Uint32Array.from({ length: triangles.length / 3 }, (_, at) => Number(height(at) > 0));
  const geometry = { ...fromTriangles(points, triangles), patches, patchNames: ["south", "north"] };
  const { mesh: made } = await meshed(geometry, {
    size: 0.2,
    side: "both",
    refine: [{ select: "group:north", size: 0.1 }],
  });
  expect(made.groups.map(({ name }) => name)).toEqual([...WALLS, "south", "north"]);
  const named = made.groups.slice(WALLS.length);
  const [south, north] = named.map(({ sides }) => sides.length / 3);
  expect(south + north).toBe(boundaryOf(made.blocks[1].nodes).quads.length);
  expect(north).toBeGreaterThan(2 * south);
  for (const [index, { sides }] of named.entries()) {
    for (let at = 0; at < sides.length; at += 3) {
      const z = pointOf(made, made.blocks[sides[at]].nodes[8 * sides[at + 1]])[2];
      expect(index ? z : -z).toBeGreaterThan(-0.3);
    }
  }
});

test("progress never falls, and a signal stops the work", async () => {
  const seen = [];
  await meshed(ball, { size: 0.3, onProgress: ({ fraction }) => seen.push(fraction) });
  expect(seen).toEqual([...seen].sort());
  expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === "fit" && stop.abort();
  await expect(meshed(ball, { signal: stop.signal, onProgress })).rejects.toMatchObject({ code: "cancelled" });
});

test.each([
  [ball, { size: 0 }, "bad-option", /positive/],
  [ball, { size: 1e-4 }, "limit", /4\.2 trillion hexes; the limit is 50 million.*2 × 2 × 2: try --size/],
  [ball, { size: 1e-300 }, "limit", /limit/],
  [ball, { count: 1e9 }, "limit", /limit/],
  [ball, { tolerance: 1e-9 }, "limit", /--tolerance/],
  [ball, { size: 50, uniform: true }, "bad-option", /size 50 is too large/],
  [ball, { size: 3 }, "bad-option", /size 3 is too large/],
  [ball, { method: "magic" }, "bad-option", /mchex, overlay/],
  [ball, { sizeExpr: "0.1*z" }, "bad-option", /at \(.*\), and must be positive/],
  [ball, { size: () => Number.NaN }, "bad-option", /NaN/],
  [ball, { refine: [{ select: "group:inlet", size: 0.1 }] }, "bad-option", /no group "inlet"/],
  [ball, { size: 0.3, refine: [{ select: "sphere:0,0,0,0.5", size: 1e-4 }] }, "limit", /limit/],
  [fromTriangles([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]), { element: "hex" }, "unmeshable", /no volume/],
  [geometryOf(box([0, 0, 0], [1, 1, 0.001])), { size: 0.2, minSize: 0.1 }, "unmeshable", /thick/],
  [{}, {}, "bad-input", /no geometry/],
])("refusal %# names its cause", async (geometry, options, code, message) => {
  await expect(mesh(geometry, { backend: "cpu", ...options })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
