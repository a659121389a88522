import fc from "fast-check";
import { expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { shoreOf } from "../../../src/coast/shore-outline.js";
import { simplified } from "../../../src/coast/simplify.js";
import { type CurveOptions, type CurveShape, fromCurves } from "../../../src/geometry/planar/from-curves.js";
import type { Outline } from "../../../src/geometry/planar/outline.js";
import { covers } from "../../../src/geometry/planar/rings.js";
import type { Sizes } from "../../../src/planar/model.js";
import { RUNS } from "../../support/damage.js";
import { meshed } from "../../support/meshing.js";
import { areaOf, box, expectSound, mended, namesOf, pointsOf } from "../../support/outlines.js";

async function simplify(curves: CurveShape[], sizes: Sizes = () => 1, options?: CurveOptions) {
  const [task, before] = [new Task(), await mended(fromCurves(curves, options))];
  const after = await simplified(before, sizes, task);
  expectSound(after);
  return { ...after, before, warnings: task.warnings };
}

function edgesOf({ strands }: Outline) {
  return strands.flatMap((strand) => {
    const points = pointsOf(strand, 1);
    return points.slice(1).map(([x, y], at) => ({ x, length: Math.hypot(x - points[at][0], y - points[at][1]) }));
  });
}

/** A star-shaped loop that is rough at every scale. */
function ragged(x: number, y: number, radius: number, count: number, phase = 0): CurveShape {
  const polygon = Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * at) / count;
    const waves = [5, 13, 37, 101, 283].reduce((sum, k) => sum + Math.sin(k * (angle + phase)) / k ** 0.7, 0);
    return [x + radius * (1 + waves / 2) * Math.cos(angle), y + radius * (1 + waves / 2) * Math.sin(angle)];
  });
  return { polygon };
}

const sea = { polygon: box(0, 0, 20, 20) };

test("a ragged coast keeps its area, and loses the edges that are far below the local size", async () => {
  const sizes = (x: number) => (x < 0 ? 0.5 : 2);
  const coast = await simplify([ragged(0, 0, 30, 5000)], sizes);
  expect(areaOf(coast) / coast.before.area).toBeCloseTo(1, 1.7);
  expect(coast.simplification.areaChange).toBeCloseTo(areaOf(coast) / coast.before.area - 1, 9);
  const edges = edgesOf(coast).filter(({ x }) => Math.abs(x) > 3);
  expect(Math.min(...edges.map(({ x, length }) => length / sizes(x)))).toBeGreaterThan(0.3);
  expect(edges.filter(({ x }) => x < 0).length).toBeGreaterThan(3 * edges.filter(({ x }) => x > 0).length);
  expect(coast.warnings).toEqual([]);
});

test("a smooth shore has no inlets", async () => {
  const { report } = await meshed(fromCurves([{ circle: [0, 0], radius: 1 }]), { size: 0.5, simplify: true });
  expect(report.simplification).toMatchObject({ inlets: 0, islands: 0 });
});

test("long edges and curves come back as they were", async () => {
  const { strands, before } = await simplify([sea, { circle: [10, 10], radius: 5 }]);
  expect(pointsOf(strands[0])).toEqual(pointsOf(before.strands[0]));
  expect(strands[1].curve.joints).toHaveLength(5);
  for (const [x, y] of pointsOf(strands[1], 7)) expect(Math.hypot(x - 10, y - 10)).toBeCloseTo(5, 9);
});

test("small islands and ponds go, a narrow inlet is filled, and an island joins the land beside it", async () => {
  const inlet = [
    [0, 0],
    [10, 0],
    [10, -9],
    [10.1, -9],
    [10.1, 0],
    [20, 0],
    [20, 20],
    [0, 20],
  ];
  const coast = await simplify([
    { polygon: inlet },
    ...[box(5, 5, 5.5, 5.5), box(30, 0, 30.5, 0.5), box(8, 15, 12, 19.9)].map((polygon) => ({ polygon })),
  ]);
  expect(coast.simplification).toMatchObject({ islands: 1, ponds: 1, channels: 1 });
  expect(coast.strands).toHaveLength(1);
  expect([covers(coast, [10.05, -3]), covers(coast, [10, 19.95]), covers(coast, [5.2, 5.2])]).toEqual([
    false,
    false,
    true,
  ]);
});

test("a strait between two seas stays open, and a thin barrier stays shut", async () => {
  const seas = [
    [0, 0],
    [10, 0],
    [10, 5],
    [13, 5],
    [13, 0],
    [23, 0],
    [23, 10],
    [13, 10],
    [13, 5.1],
    [10, 5.1],
    [10, 10],
    [0, 10],
  ];
  const coast = await simplify([{ polygon: seas }, { polygon: box(5, 2, 5.02, 8) }]);
  expect(coast.strands).toHaveLength(2);
  expect([covers(coast, [11.5, 5.05]), covers(coast, [5.01, 5])]).toEqual([true, false]);
});

test("junctions, ends of names and points stay, and a name that is lost is a warning", async () => {
  const curves = [
    sea,
    {
      line: [
        [3.3, 0],
        [7.1, 0],
      ],
      name: "open",
    },
    {
      line: [
        [7.2, 0],
        [7.2, 20],
      ],
    },
    { polygon: box(15, 5, 15.1, 5.1), name: "rock" },
  ];
  const coast = await simplify(curves, () => 1, { points: [[1, 1]] });
  expect([...coast.nodes].sort()).toEqual([3.3, 0, 7.1, 0, 7.2, 0, 7.2, 20, 1, 1].sort());
  expect(namesOf(coast)).toEqual(["", "open"]);
  expect(coast.warnings).toEqual([expect.stringMatching(/left out the edges named rock/)]);
});

test("no archipelago gets a crossing, at any size", async () => {
  const island = fc.tuple(fc.nat(40), fc.nat(40), fc.integer({ min: 1, max: 9 }), fc.nat(100));
  const property = fc.asyncProperty(
    fc.noBias(fc.array(island, { maxLength: 10 })),
    fc.constantFrom(0.3, 1, 3, 50),
    async (islands, size) => {
      const coast = await simplify(
        [ragged(10, 10, 14, 300), ...islands.map(([x, y, r, phase]) => ragged(x / 2, y / 2, r / 3, 40, phase))],
        () => size,
      );
      expect(areaOf(coast)).toBeGreaterThan(0);
      expect(coast.warnings.join()).not.toMatch(/too near/);
      const seen = [...Array(400).keys()].map((at): [number, number] => [
        (at % 20) + 0.013,
        Math.floor(at / 20) + 0.007,
      ]);
      if (size < 1)
        expect(seen.filter((point) => covers(coast, point) !== covers(coast.before, point)).length).toBeLessThan(30);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: RUNS / 3 });
});

test("a pond that is one thin triangle loses its tip", async () => {
  const pond = [
    [30, 0],
    [32.5, 0.4],
    [30, 0.8],
  ];
  const { strands } = await simplify([sea, { polygon: pond }], () => 2);
  const points = strands.map((strand) => pointsOf(strand, 1)).find(([[x]]) => x > 25) ?? [];
  const bearings = points.slice(1).map(([x, y], at) => Math.atan2(y - points[at][1], x - points[at][0]));
  const cosines = bearings.map((bearing, at) => -Math.cos(bearing - bearings[(at + 1) % bearings.length]));
  expect(cosines.length).toBeGreaterThan(2);
  expect(Math.max(...cosines)).toBeLessThan(Math.cos((25 * Math.PI) / 180));
});

test("ponds that touch at the ends of one short edge each keep their own shore", async () => {
  const ponds = [box(0, 0, 1, 1), box(-5, -5, 0, 0), box(1, -5, 6, 0), box(1, 1, 6, 6), box(-5, 1, 0, 6)];
  const shore = shoreOf(await mended(fromCurves(ponds.map((polygon) => ({ polygon })))), () => 1);
  expect([...shore.vertices].filter((vertex) => vertex.previous?.next !== vertex)).toEqual([]);
});
