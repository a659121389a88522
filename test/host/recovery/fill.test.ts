import fc from "fast-check";
import { expect, test } from "vitest";
import { fillOutline } from "../../../host/recovery/fill.js";

const loop = (...vertices) => vertices.flatMap((vertex, at) => [vertex, vertices[(at + 1) % vertices.length]]);
const SQUARE = [0, 0, 8, 0, 8, 8, 0, 8];

function areasOf(points, triangles) {
  return Array.from({ length: triangles.length / 3 }, (_, at) => {
    const [[ax, ay], [bx, by], [cx, cy]] = triangles.slice(3 * at, 3 * at + 3).map((v) => points.slice(2 * v));
    return ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  });
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

test("leaves out a clockwise loop within an anticlockwise one, and fills it clockwise on its own", () => {
  const points = [...SQUARE, 2, 2, 2, 4, 4, 4, 4, 2];
  const frame = areasOf(points, fillOutline(points, [...loop(0, 1, 2, 3), ...loop(4, 5, 6, 7)]));
  expect([frame.length, sum(frame)]).toEqual([8, 60]);
  expect(areasOf(points, fillOutline(points, loop(4, 5, 6, 7)))).toEqual([-2, -2]);
});

test("refuses an outline that crosses itself", () => {
  expect(fillOutline(SQUARE, loop(0, 2, 1, 3))).toBeUndefined();
});

test("tiles a square, and follows a segment, among points that repeat and line up", () => {
  const point = fc.tuple(fc.nat(8), fc.nat(8));
  const property = fc.property(fc.array(point, { minLength: 2, maxLength: 60, size: "max" }), (inner) => {
    const points = [...SQUARE, ...inner.flat()];
    const triangles = fillOutline(points, loop(0, 1, 2, 3), [4, 5]);
    const areas = areasOf(points, triangles);
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(sum(areas)).toBe(64);
    const side = (a, b, c) => Math.sign(areasOf(points, [a, b, c])[0]);
    for (const [at, a] of triangles.entries()) {
      const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
      expect(side(4, 5, a) * side(4, 5, b) < 0 && side(a, b, 4) * side(a, b, 5) < 0).toBe(false);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("takes the short diagonal of a rhombus", () => {
  const triangles = fillOutline([0, 0, 4, -1, 8, 0, 4, 1], loop(0, 1, 2, 3));
  expect(triangles.filter((vertex) => vertex % 2 === 1).length).toBe(4);
});
