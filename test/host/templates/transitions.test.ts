import fc from "fast-check";
import { expect, test } from "vitest";
import { hexCells } from "../../../host/base/shapes.js";
import { Task } from "../../../host/base/task.js";
import { Job } from "../../../host/gpu/job.js";
import { measureCells } from "../../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../../host/kernels/sweeps.js";
import { Workpiece } from "../../../host/kernels/workpiece.js";
import { cubeGrid } from "../../../host/templates/grid.js";
import { refineGrid } from "../../../host/templates/transitions.js";
import { Octree } from "../../../host/trees/octree.js";
import { bareMesh } from "../../../src/model/mesh.js";
import { untangle } from "../../../src/optimise/optimise.js";
import { boundaryOf } from "../../support/meshing.js";
import { expectValid } from "../../support/valid.js";

async function refined(tree) {
  const [side] = tree.lattice.counts;
  const keys = new Int32Array(3 * side ** 3).map((_, at) => Math.floor(at / 3 / side ** (at % 3)) % side);
  const grid = await refineGrid(cubeGrid(tree.lattice, keys, new Int8Array(side ** 3)), keys, tree.splits, new Task());
  const piece = new Workpiece({ points: grid.points, cells: grid.hexes, freedom: grid.locks });
  const job = await Job.open({ backend: "cpu" });
  await measureCells(piece, SHAPE_PADDING, job);
  await untangle(piece, job);
  const report = await expectValid(bareMesh(grid.points, [{ ...hexCells(grid.hexes), region: 1 }]));
  expect(report.volume).toBeCloseTo(side ** 3, 8);
  expect(boundaryOf(grid.hexes).euler).toBe(2);
  return report;
}

const treeOf = (side) => new Octree({ origin: [0, 0, 0], pitch: 1, counts: [side, side, side] }, 1);

test("every set of split cells around a corner, up to mirroring, gives conforming hexes that untangle", async () => {
  for (let pattern = 0; pattern < 256; pattern++) {
    const cells = [0, 1, 2, 3, 4, 5, 6, 7];
    const mirrored = (axes) => cells.reduce((sum, cell) => sum + (((pattern >> cell) & 1) << (cell ^ axes)), 0);
    if (cells.some((axes) => mirrored(axes) < pattern)) continue;
    const tree = treeOf(9);
    for (let cell = 0; cell < 8; cell++) {
      if ((pattern >> cell) & 1) tree.split(0, 1 + (cell & 1), 1 + ((cell >> 1) & 1), 1 + (cell >> 2));
    }
    await refined(tree);
  }
});

test("any refinement, walls and corners included, fills the box, whatever its order", async () => {
  const place = fc.integer({ min: 51, max: 649 }).map((value) => value / 100);
  const demand = fc.tuple(place, place, place, fc.integer({ min: 1, max: 3 }));
  const property = fc.asyncProperty(fc.array(demand, { minLength: 1, maxLength: 4 }), async (demands) => {
    const [tree, reversed] = [treeOf(7), treeOf(7)];
    for (const point of demands) tree.refineAt(point, 0, point[3]);
    for (const point of [...demands].reverse()) reversed.refineAt(point, 0, point[3]);
    for (const point of demands) expect(tree.levelAt(point, 0)).toBeGreaterThanOrEqual(point[3]);
    expect((await refined(tree)).elements).toEqual((await refined(reversed)).elements);
  });
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});
