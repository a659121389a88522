import { expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { Pairing } from "../../../src/planar/pairs/pairing.js";
import { Patchwork } from "../../../src/planar/pairs/patchwork.js";
import { pairSquarest } from "../../../src/planar/pairs/squarest.js";
import { walkSingles } from "../../../src/planar/pairs/walk.js";
import { frontalTiler } from "../../../src/planar/triangles/frontal.js";
import { seededRandom } from "../../support/numbers.js";
import { box, workbench } from "../../support/tilings.js";
import { expectValid } from "../../support/valid.js";

/** Cells on points that all lie on one loop, in order. */
function patchwork(points: number[], cells: number[][]): Pairing {
  const count = points.length / 2;
  const edges = new Uint32Array(2 * count).map((_, end) => ((end + 1) >> 1) % count);
  const made = new Patchwork({ xy: Float64Array.from(points), edges });
  for (const [a, b, c, d] of cells) {
    if (d === undefined) made.addTriangle(a, b, c, 1);
    else made.addQuad(a, b, c, d, 1);
  }
  return made.pairing();
}

function areasOf({ xy, cells }): number[] {
  return Array.from({ length: cells.length / 4 }, (_, quad) => {
    const [a, b, c, d] = Array.from(cells.subarray(4 * quad, 4 * quad + 4), (node: number) => 2 * node);
    return ((xy[c] - xy[a]) * (xy[d + 1] - xy[b + 1]) - (xy[c + 1] - xy[a + 1]) * (xy[d] - xy[b])) / 2;
  });
}

test("a triangle at each end of a row of squares shears it into parallelograms", async () => {
  const points = [0, 0, 1, 0, 2, 0, 3, 0, 4, 1, 3, 1, 2, 1, 1, 1];
  const pairing = patchwork(points, [
    [0, 1, 7],
    [1, 2, 6, 7],
    [2, 3, 5, 6],
    [3, 4, 5],
  ]);
  await walkSingles(pairing, new Task());
  expect(areasOf(pairing.quads())).toEqual([1, 1, 1]);
});

test("a walk past a concave quad, whose diagonal cannot turn, adds a node and folds nothing", async () => {
  // The dart 1, 3, 4, 5 is hollow at 3, and both triangles lie on its half 1, 3, 5.
  const points = [-2, 2, 0, 0, 2, 0, 1, 1.5, 3, 4, 0, 3];
  const pairing = patchwork(points, [
    [0, 1, 5],
    [1, 2, 3],
    [1, 3, 4, 5],
  ]);
  await walkSingles(pairing, new Task());
  const areas = areasOf(pairing.quads());
  expect(areas).toHaveLength(3);
  expect(Math.min(...areas)).toBeGreaterThan(0);
});

const ODD_HOLES = [
  box(0, 0, 14, 9),
  ...[2, 5, 8, 11].map((x) => ({
    polygon: [
      [x, 4],
      [x + 1, 4],
      [x + 0.5, 4.9],
    ],
  })),
];

test.each([1, 2, 3])("any pairing, such as random one %d, is completed round holes of three edges", async (seed) => {
  const { canvas, job, meshOf } = await workbench(ODD_HOLES, { method: "merge-walk", element: "quad", size: 1 });
  const triangles = await frontalTiler(canvas, job);
  await expectValid(await meshOf(triangles));
  const [pairing, random] = [new Pairing(triangles), seededRandom(seed)];
  for (let tries = 0; tries < 2000; tries++) {
    const edge = Math.floor(random() * triangles.cells.length);
    if (pairing.isSingle(edge) && pairing.isOpen(edge)) pairing.join(edge);
  }
  expect(pairing.singleCount()).toBeGreaterThan(10);
  await walkSingles(pairing, job);
  const areas = areasOf(pairing.quads());
  expect(pairing.singleCount()).toBe(0);
  expect(Math.min(...areas)).toBeGreaterThan(0);
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(126 - 4 * 0.45, 9);
});

test("merge-front leaves no triangle to walk, even where single holes are odd", async () => {
  const { canvas, job, tile } = await workbench(ODD_HOLES, { method: "merge-front", element: "quad", size: 1 });
  const edgesOf = (strand: number) => canvas.boundary.strands.filter((each) => each === strand).length;
  expect(canvas.chart.outline.strands.some((_, strand) => edgesOf(strand) % 2 === 1)).toBe(true);
  expect(areasOf(await tile()).reduce((sum, area) => sum + area)).toBeCloseTo(126 - 4 * 0.45, 9);
  expect(job.warnings).toEqual([]);
});

test("of two possible pairs, the squarer is made", async () => {
  const pairing = patchwork(
    [0, 0, 1, 0, 2, 0, 2, 1, 1, 1],
    [
      [0, 1, 4],
      [1, 2, 4],
      [2, 3, 4],
    ],
  );
  await pairSquarest(pairing, Math.PI, new Task());
  expect(areasOf(pairing.quads())).toEqual([0.5, 1]);
  expect([...pairing.quads().cells.subarray(4)].sort()).toEqual([1, 2, 3, 4]);
});
