import { expect, test } from "vitest";
import { Cones } from "../../../host/trees/cones.js";
import { Crowd } from "../../../host/trees/crowd.js";
import { seededRandom } from "../../support/numbers.js";

test("cones are never below the least of all sources, and at most a tenth above it", () => {
  const random = seededRandom(1);
  const points = Array.from({ length: 400 }, () => [random(), random(), 1e-5 * 1e4 ** random()]);
  const cones = new Cones(
    Float64Array.from(points.flatMap(([x, y, size]) => [x, y, x, y, size])),
    0.2,
    [0, 0, 1, 1],
    1e-9,
    0.012,
  );
  for (const [x, y] of [...points, ...Array.from({ length: 2000 }, () => [random(), random()])]) {
    const least = Math.min(0.012, ...points.map(([px, py, size]) => size + 0.2 * Math.hypot(px - x, py - y)));
    expect(cones.at(x, y) / least).toBeGreaterThan(1 - 1e-12);
    expect(cones.at(x, y) / least).toBeLessThan(1.1);
  }
});

test("cones on segments give the distance from a polygon", () => {
  const corner = (at) => [Math.cos(at / 100), Math.sin(at / 100)];
  const sources = Array.from({ length: 629 }, (_, at) => [...corner(at), ...corner(at + 1), 0]);
  const cones = new Cones(Float64Array.from(sources.flat()), 1, [-2, -2, 2, 2], 1e-9, Infinity);
  for (const radius of [0.1, 0.9, 0.99, 1.5]) {
    expect(cones.at(0.6 * radius, 0.8 * radius) / Math.abs(1 - radius)).toBeCloseTo(1, 1);
  }
});

test("a crowd finds a near point whenever there is one, also in clusters", () => {
  const random = seededRandom(2);
  const place = () => [0, 1].map(() => 0.3 + 0.7 * random() ** 6);
  const crowd = new Crowd([0, 0, 1, 1], 50);
  const points = Array.from({ length: 1000 }, place);
  for (const [x, y] of points) crowd.add(x, y);
  const answers = points.map(() => {
    const [[x, y], radius] = [place(), 0.1 * random() ** 6];
    const expected = points.some(([px, py]) => Math.hypot(px - x, py - y) < radius);
    expect(crowd.some(x, y, radius, () => true)).toBe(expected);
    return expected;
  });
  expect(new Set(answers).size).toBe(2);
});
