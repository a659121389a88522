import fc from "fast-check";
import { expect, test } from "vitest";
import { fromTriangles, type TriangleOptions } from "../../../src/geometry/triangles.js";
import { box, sphere } from "../../support/shapes.js";
import { cornerCoordinates } from "../../support/surface-files.js";

const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0];

test("loose triangles that differ in their last bits are welded, at any scale and place", () => {
  const noise = fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 7, maxLength: 50 });
  const property = fc.property(fc.integer({ min: -9, max: 9 }), fc.nat(1e7), noise, (power, offset, bits) => {
    const ball = sphere(10 ** power, [offset * 10 ** power, 0, 0], 3);
    const loose = cornerCoordinates(ball).map((value, at) => value * (1 + bits[at % bits.length] * Number.EPSILON));
    const { points, triangles } = fromTriangles(loose, [...ball.triangles.keys()]);
    expect(triangles).toHaveLength(ball.triangles.length);
    expect(points).toHaveLength(ball.points.length);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a foil a millionth of its width thick keeps both sides, whatever unused vertex lies far off", () => {
  const foil = box([0, 0, 0], [1, 1, 1e-6]);
  expect(fromTriangles([...foil.points, 1e12, 0, 0], foil.triangles)).toMatchObject(foil);
});

test("a collapsed triangle goes, with its patch entry and its vertices; the input stays as it was", () => {
  const points = Float64Array.of(5, 5, 5, 5, 5, 5, ...POINTS);
  const triangles = Uint32Array.of(0, 1, 2, 2, 3, 4);
  const before = structuredClone({ points, triangles });
  expect(fromTriangles(points, triangles, { patches: [0, 1], patchNames: ["speck", "wall"] })).toMatchObject({
    points: Float64Array.from(POINTS),
    triangles: Uint32Array.of(0, 1, 2),
    patches: Uint32Array.of(1),
    patchNames: ["speck", "wall"],
  });
  expect({ points, triangles }).toEqual(before);
});

test.each<[number[], number[], TriangleOptions, RegExp]>([
  [POINTS.slice(1), [0, 1, 2], {}, /flat array/],
  [POINTS.with(4, Number.NaN), [0, 1, 2], {}, /vertex 1 has y = NaN/],
  [POINTS.with(0, 1e200), [0, 1, 2], {}, /vertex 0 has x = 1e\+200/],
  [POINTS, [], {}, /no triangles/],
  [POINTS, [0, 1], {}, /three indices/],
  [POINTS, [0, 1, 3], { name: "lid" }, /^lid: triangle 0 uses vertex 3/],
  [POINTS, [0, 1, -1], {}, /vertex -1/],
  [POINTS, [0, 1, 1.5], {}, /vertex 1.5/],
  [POINTS, [0, 1, 1], {}, /collapsed/],
  [POINTS, [0, 1, 2], { patches: [0, 0] }, /2 entries/],
  [POINTS, [0, 1, 2], { patches: [1], patchNames: ["wall"] }, /patch 1/],
])("points %j and triangles %j with %j are refused", (points, triangles, options, message) => {
  const refusal = expect.objectContaining({ code: "bad-input", message: expect.stringMatching(message) });
  expect(() => fromTriangles(points, triangles, options)).toThrow(refusal);
});
