import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Task } from "../../../../host/base/task.js";
import { DRAWN } from "../../../../src/geometry/planar/drawing.js";
import { type CurveShape, fromCurves } from "../../../../src/geometry/planar/from-curves.js";
import { outlineOf } from "../../../../src/geometry/planar/mend.js";
import { RUNS } from "../../../support/damage.js";
import { areaOf, box, expectSound, mended, namesOf, pointsOf } from "../../../support/outlines.js";
import { expectRefusal } from "../../../support/reading.js";

const { PI } = Math;

const drawn = (...curves: CurveShape[]) => mended({ ...fromCurves(curves), precision: DRAWN });
const line = (...xy: number[]): CurveShape => ({ line: xy.flatMap((x, at) => (at % 2 ? [] : [[x, xy[at + 1]]])) });
const sidesOf = (corners: number[][]) =>
  corners.map((corner, at) => ({ line: [corner, corners[(at + 1) % corners.length]] }));
const plate = { polygon: box(0, 0, 10, 10) };

test.each([
  [1e-9, 0],
  [1, 0],
  [1e9, 0],
  [1, 6_329_700],
])("loose pieces in any order close, at scale %d and offset %d", async (scale, offset) => {
  const at = (x: number, y: number) => [offset + scale * x, offset + scale * y];
  const outline = await drawn(
    { line: [at(0, 2), at(4, 2)] },
    { circle: at(2, 1), radius: scale / 2 },
    { line: [at(0, 0), at(4, 0)] },
    { line: [at(0, 2.000001), at(0, 0)] },
    { arc: [at(4, 2), at(5, 1), at(4, 0)] },
  );
  expect(outline.area / scale ** 2).toBeCloseTo(8 + PI / 2 - PI / 4, 4);
  expect([outline.strands.length, outline.warnings]).toEqual([2, []]);
});

test("loops alternate between solid and hole, whether they are closed curves or loose pieces", async () => {
  const outline = await drawn(
    ...sidesOf(box(2, 2, 8, 8)),
    plate,
    { polygon: box(3, 3, 7, 7) },
    ...sidesOf(box(4, 4, 6, 6)),
  );
  expect(outline.area).toBe(100 - 36 + 16 - 4);
});

test("lines that divide a plate make no hole, and a hole stays one when lines tie it to the rim", async () => {
  expect((await drawn(plate, line(3, 0, 3, 10), line(6, 0, 6, 10), line(0, 3, 10, 3), line(0, 6, 10, 6))).area).toBe(
    100,
  );
  const tied = await drawn(plate, { circle: [5, 5], radius: 1 }, line(0, 5, 4, 5), line(6, 5, 10, 5));
  expect(tied.area).toBeCloseTo(100 - PI, 4);
  expect(tied.strands.filter(({ left, right }) => left === right)).toHaveLength(2);
});

test.each([0, 0.3])("a hole that touches the rim, turned by %d, meets it at a node", async (angle) => {
  const outline = await drawn(plate, { ellipse: [5, 2], radii: [2, 2], angle: (180 * angle) / PI });
  expect(outline.area).toBeCloseTo(100 - 4 * PI, 3);
  expect(Math.hypot(outline.nodes[0] - 5, outline.nodes[1])).toBeLessThan(1e-6);
});

test("a tangent cusp keeps its tip", async () => {
  const outline = await drawn(line(0, 0, 1, 0, 1, 1), {
    arc: [
      [0, 0],
      [Math.SQRT1_2, 1 - Math.SQRT1_2],
      [1, 1],
    ],
  });
  expect(outline.area).toBeCloseTo(1 - PI / 4, 5);
  expect(pointsOf(outline.strands[0])).toEqual(
    expect.arrayContaining([
      [0, 0],
      [1, 1],
    ]),
  );
});

test("curves that are drawn twice, or overlap in part, are taken once", async () => {
  const hole = { ellipse: [5, 5], radii: [2, 2] };
  const outline = await drawn(plate, plate, hole, { ...hole, angle: 17 }, line(2, 0, 7, 0));
  expect(outline.area).toBeCloseTo(100 - 4 * PI, 3);
  expect([outline.strands.length, outline.warnings]).toEqual([2, []]);
});

test("a line along a loop names that stretch", async () => {
  const outline = await drawn(
    {
      line: [
        [2, 0],
        [7, 0],
      ],
      name: "inlet",
    },
    { ...plate, name: "wall" },
  );
  expect(namesOf(outline)).toEqual(["inlet", "wall"]);
  expect(pointsOf(outline.strands.filter(({ name }) => name === "inlet")[0]).sort()).toEqual([
    [2, 0],
    [7, 0],
  ]);
});

test("small gaps are closed and overshoots trimmed, with a warning each", async () => {
  const outline = await drawn(
    line(0, 0, 10.004, 0),
    line(10, -0.003, 10, 10),
    line(9.995, 10, 0, 10, 0, 0),
    line(5, 0.004, 5, 9.996),
  );
  expect(outline.area).toBeCloseTo(100, 1);
  expect(outline.strands).toHaveLength(3);
  expect(outline.warnings).toEqual([
    expect.stringMatching(/3 small gaps/),
    expect.stringMatching(/2 curves that overshoot/),
  ]);
});

test("fine detail survives in a large drawing", async () => {
  const outline = await drawn({ polygon: box(-1e4, -1e4, 1e4, 1e4) }, { polygon: box(0, 0, 0.1, 0.05) });
  expect(pointsOf(outline.strands[1]).slice(0, 4)).toEqual(box(0, 0, 0.1, 0.05));
});

test("overlapping shapes are united, and their crossings lie on both", async () => {
  const outline = await drawn({ circle: [0, 0], radius: 1 }, { circle: [1, 0], radius: 1 });
  expect(outline.area).toBeCloseTo((4 * PI) / 3 + Math.sqrt(3) / 2, 4);
  expect([outline.nodes[0], Math.abs(outline.nodes[1])]).toEqual([
    expect.closeTo(0.5, 12),
    expect.closeTo(Math.sqrt(3) / 2, 12),
  ]);
  expect(outline.warnings).toEqual([expect.stringMatching(/2 crossings/)]);
});

test("inner lines and points are kept, and those outside are left out", async () => {
  const outline = await mended(
    fromCurves([plate, line(2, 2, 4, 4), line(8, 5, 12, 5)], {
      points: [
        [7, 7],
        [5, 0],
        [20, 20],
      ],
    }),
  );
  const nodes = Array.from({ length: outline.nodes.length / 2 }, (_, at) =>
    outline.nodes.subarray(2 * at, 2 * at + 2).join(),
  );
  expect(nodes.sort()).toEqual(["10,5", "2,2", "4,4", "5,0", "7,7", "8,5"]);
  expect(outline.warnings).toEqual([expect.stringMatching(/1 open curve outside the domain at \(1\d, 5\)/)]);
});

test("a hole that is left open is left out, with its place", async () => {
  const outline = await drawn(plate, line(4, 4.2, 4, 6, 6, 6, 6, 4, 4, 4));
  expect([outline.area, outline.strands.length]).toEqual([100, 1]);
  expect(outline.warnings).toEqual([expect.stringMatching(/left open at \(4, 4(\.2)?\)/)]);
});

test("regions and holes are given by points", async () => {
  const regions = [
    { at: [1, 1], name: "steel" },
    { at: [5, 5], name: "core" },
  ];
  const outline = await mended(
    fromCurves([plate, { polygon: box(4, 4, 6, 6) }, line(9, 0, 9, 10)], { regions, holes: [[9.5, 5]] }),
  );
  expect([areaOf(outline, 1), areaOf(outline, 2), outline.area]).toEqual([86, 4, 90]);
  expect(outline.regionNames).toEqual({ 1: "steel", 2: "core" });
});

test("splines are exact", async () => {
  const [w, knots] = [Math.SQRT1_2, [0, 0, 0, 1, 1, 2, 2, 2]];
  const half = {
    nurbs: [
      [1, 0],
      [1, 1],
      [0, 1],
      [-1, 1],
      [-1, 0],
    ],
    degree: 2,
    knots,
    weights: [1, w, 1, w, 1],
  };
  const [arc] = (await drawn({ ...half, name: "arc" }, line(-1, 0, 1, 0))).strands;
  for (const point of pointsOf(arc, 7)) expect(Math.hypot(...point)).toBeCloseTo(1, 14);
  const dozen = Array.from({ length: 12 }, (_, at) => [Math.cos((at * PI) / 6), Math.sin((at * PI) / 6)]);
  expect((await drawn({ spline: dozen, closed: true })).area).toBeCloseTo(PI, 2);
});

describe("is refused", () => {
  test.each([
    ["two sides", [line(0, 0, 1, 0, 1, 1)], /open: .*between \(0, 0\) and \(1, 1\)/],
    [
      "an open rim round a closed hole",
      [line(0, 1, 0, 10, 10, 10, 10, 0, 0, 0), { circle: [5, 5], radius: 1 }],
      /gap of 1 between \(0, 1\) and \(0, 0\)/,
    ],
    [
      "a rim with two gaps",
      [line(0, 1, 0, 10, 9, 10), line(10, 10, 10, 0, 0, 0), { circle: [5, 5], radius: 1 }],
      /open.*1 more/,
    ],
    [
      "a bow tie",
      [
        {
          polygon: [
            [0, 0],
            [2, 0],
            [0, 2],
            [2, 2],
          ],
        },
      ],
      /crosses itself at \(1, 1\)/,
    ],
    [
      "a flat polygon",
      [
        {
          polygon: [
            [0, 0],
            [1, 0],
            [2, 0],
          ],
        },
      ],
      /enclose/,
    ],
    ["one place", [line(1, 1, 1, 1)], /enclose no area/],
  ] as [string, CurveShape[], RegExp][])("%s", (_, curves, message) => expectRefusal(drawn(...curves), message));

  test.each([
    [[{ circle: [0, 0], radius: -1 }], /curve 0: a radius/],
    [
      [
        plate,
        {
          line: [
            [0, 0],
            [Number.NaN, 1],
          ],
        },
      ],
      /curve 1: NaN,1 is no point/,
    ],
    [[{ square: 3 }], /needs one of/],
    [
      [
        {
          arc: [
            [0, 0],
            [2, 0],
            [1, 0],
          ],
        },
      ],
      /no arc/,
    ],
    [[{ nurbs: box(0, 0, 1, 1), knots: [0, 1] }], /2 knots, but needs 8/],
    [[], /no curves/],
  ])("%j", (curves, message) => expectRefusal((async () => fromCurves(curves as CurveShape[]))(), message));
});

describe("any curves", () => {
  const whole = fc.integer({ min: 0, max: 6 });
  const point = fc.tuple(whole, whole);
  const points = (least: number, most: number) => fc.array(point, { minLength: least, maxLength: most });

  test("rectangles on a grid, painted over each other, give each region the cells that it shows", async () => {
    const property = fc.asyncProperty(
      fc.array(fc.tuple(point, point), { minLength: 1, maxLength: 8 }),
      async (pairs) => {
        const boxes = pairs.map(([[x, y], [w, h]]) => [x, y, x + w + 1, y + h + 1] as const);
        const { strokes, ...rest } = fromCurves(boxes.map((each) => ({ polygon: box(...each) })));
        const figures = boxes.map((_, region) => ({ rule: "positive", region }) as const);
        const outline = await mended({
          ...rest,
          fill: "painted",
          figures,
          strokes: strokes.map((each, figure) => ({ ...each, figure })),
        });
        const cells = Array.from({ length: 169 }, (_, at) => [at % 13, Math.floor(at / 13)]);
        const shown = cells.map(([x, y]) =>
          boxes.findLastIndex(([x0, y0, x1, y1]) => x >= x0 && x < x1 && y >= y0 && y < y1),
        );
        expect(boxes.map((_, region) => areaOf(outline, region))).toEqual(
          boxes.map((_, region) => shown.filter((top) => top === region).length),
        );
      },
    );
    await fc.assert(property, { seed: 3, numRuns: RUNS });
  });

  test.each([0, 2e-6, 1e-4])("in a frame, with noise of %d, fill it without a crossing", async (noise) => {
    const curve = fc.oneof(
      fc.record({ line: points(2, 4) }),
      fc.record({ circle: point, radius: fc.integer({ min: 1, max: 3 }) }),
      fc.record({ nurbs: points(3, 5) }),
    );
    const property = fc.asyncProperty(fc.noBias(fc.array(curve, { maxLength: 6 })), async (curves) => {
      const geometry = fromCurves([{ polygon: box(-3, -3, 9, 9) }, ...curves]);
      for (const [index, { curve }] of geometry.strokes.entries()) {
        const { points: xy } = curve;
        for (let at = 0; at < xy.length && index > 0; at++)
          xy[at] += noise * Math.sin(7 * index + 1e3 * xy[at] + (at % 2));
      }
      const outline = await outlineOf({ ...geometry, fill: "enclosed", precision: DRAWN }, new Task());
      expectSound(outline, 400);
      expect(areaOf(outline)).toBeCloseTo(144, 1);
    });
    const knot = [
      { circle: [0, 0], radius: 1 },
      { circle: [0, 5], radius: 3 },
      line(6, 3, 2, 3, 1, 3),
      { circle: [6, 5], radius: 2 },
      line(3, 5, 2, 3),
      { circle: [3, 3], radius: 2 },
    ];
    await fc.assert(property, { seed: 4, numRuns: RUNS / 2, examples: [[knot]] });
  });
});

test("a coast of 100,000 vertices with 2,500 islands is nested", async () => {
  const coast = Array.from({ length: 100_000 }, (_, at) => {
    const angle = (2 * PI * at) / 100_000;
    return [Math.cos(angle), Math.sin(angle)].map((part) => part * (100 + Math.sin(5000 * angle) / 10));
  });
  const islands = Array.from({ length: 2500 }, (_, at) => ({
    polygon: box(at % 50, Math.floor(at / 50), (at % 50) + 0.5, Math.floor(at / 50) + 0.5),
  }));
  const outline = await outlineOf(fromCurves([{ polygon: coast }, ...islands]), new Task());
  expect(outline.strands).toHaveLength(2501);
  expect(areaOf(outline)).toBeCloseTo(1e4 * PI - 625, 1);
});

test("a short arc and its chord are told apart at a junction, however they are turned", async () => {
  for (let angle = 0; angle < 6; angle += 0.25) {
    const at = (x: number, y: number) => [
      5 + x * Math.cos(angle) - y * Math.sin(angle),
      5 + x * Math.sin(angle) + y * Math.cos(angle),
    ];
    const outline = await drawn(plate, { line: [at(-4, 0), at(4, 0)] }, { circle: at(0, 1.95), radius: 2 });
    expectSound(outline);
    expect(outline.area).toBeCloseTo(100 - 4 * PI, 3);
  }
});
