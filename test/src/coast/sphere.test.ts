import { expect, test } from "vitest";
import { sphereChart } from "../../../src/coast/sphere.js";
import { type CurveShape, fromCurves } from "../../../src/geometry/planar/from-curves.js";
import { VOID } from "../../../src/geometry/planar/outline.js";
import { areaOf, box, expectSound, mended, pointsOf } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

const R = 6_371_000;
const DEGREE = Math.PI / 180;

type Box = [west: number, south: number, east: number, north: number];

const chartOf = async (...curves: CurveShape[]) => sphereChart(await mended(fromCurves(curves)));
const zone = ([west, south, east, north]: Box) =>
  R * R * (east - west) * DEGREE * (Math.sin(north * DEGREE) - Math.sin(south * DEGREE));

test.each<[string, Box[], Box[], number]>([
  ["a sea", [[22, 34, 29, 41]], [], 1],
  ["a sea that runs on past 180", [[170, -20, 200, 5]], [], 1],
  [
    "a sea that is cut at 180",
    [
      [170, -20, 180, 5],
      [-180, -10, -160, 9],
    ],
    [],
    1,
  ],
  ["a polar cap", [[-180, 66, 180, 90]], [], 1],
  ["a belt", [[-180, -60, 180, -40]], [], 2],
  ["the globe but for an island", [[-180, -90, 180, 90]], [[10, 10, 30, 25]], 1],
])("%s has its area and its loops", async (_, seas, islands, loops) => {
  const chart = await chartOf(...[...seas, ...islands].map((each) => ({ polygon: box(...each) })));
  const { outline, scale = () => 1 } = chart;
  expectSound(outline);
  expect(outline.strands).toHaveLength(loops);
  expect(areaOf(outline)).toBeGreaterThan(0);
  // By Green's theorem, since the square of the scale integrates to r² × scale / 2 along a ray.
  let area = 0;
  for (const strand of outline.strands) {
    const points = pointsOf(strand);
    for (const [at, [x, y]] of points.slice(1).entries()) {
      const [u, v] = points[at];
      area += ((strand.right === VOID ? 1 : -1) * (u * y - v * x) * scale((u + x) / 2, (v + y) / 2)) / 2;
    }
  }
  const sum = (boxes: Box[]) => boxes.reduce((total, each) => total + zone(each), 0);
  expect(area / (sum(seas) - sum(islands))).toBeCloseTo(1, 3);
});

test("a parallel and a slanted edge keep their course, with few joints", async () => {
  const { outline, toLonLat } = await chartOf(
    {
      line: [
        [0, 50],
        [40, 50],
      ],
      name: "parallel",
    },
    {
      line: [
        [40, 50],
        [0, 70],
      ],
      name: "slant",
    },
    {
      line: [
        [0, 70],
        [0, 50],
      ],
    },
  );
  const [parallel, slant] = ["parallel", "slant"].map(
    (name) => outline.strands.filter((strand) => strand.name === name)[0],
  );
  expect(parallel.curve.joints.length).toBeLessThan(4);
  for (const point of pointsOf(parallel, 9)) expect(toLonLat(...point)[1]).toBeCloseTo(50, 9);
  for (const [x, y] of pointsOf(slant, 9).map((point) => toLonLat(...point))) expect(y).toBeCloseTo(70 - x / 2, 2);
});

test("points land on the Earth, and the scale is that of the map", async () => {
  const { fromLonLat, toWorld, scale } = await chartOf({ polygon: box(0, 0, 90, 60) });
  expect([...toWorld(Float64Array.from(fromLonLat(90, 30)))]).toEqual(
    [0, R * Math.cos(30 * DEGREE), R / 2].map((value) => expect.closeTo(value, 6)),
  );
  const [[x, y], [u, v]] = [fromLonLat(80, 5), fromLonLat(80, 5.0001)];
  expect((scale?.(x, y) ?? 1) * Math.hypot(u - x, v - y)).toBeCloseTo(R * DEGREE * 0.0001, 4);
});

test.each<[Box, RegExp]>([
  [[441_871, 6_329_700, 441_971, 6_329_780], /\(441871, 6329700\) is no longitude and latitude/],
  [[179, 0, -179, 1], /jumps across the map/],
  [[-180, -90, 180, 90], /nearly all of the globe/],
])("%j is refused", (bounds, message) => expectRefusal(chartOf({ polygon: box(...bounds) }), message));
