import { expect, test } from "vitest";
import { measureCells } from "../../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../../host/kernels/workpiece.js";
import { buildBvh } from "../../../host/trees/bvh.js";
import { check } from "../../../src/quality/check.js";
import { Leash } from "../../../src/volume/leash.js";
import { rescue, separate } from "../../../src/volume/remedies.js";
import { skinOf } from "../../../src/volume/skin.js";
import { grid, joined, moved } from "../../support/grids.js";
import { useJobs } from "../../support/jobs.js";
import { boundaryOf } from "../../support/meshing.js";
import { expectValid } from "../../support/valid.js";

const jobs = useJobs();

/** A mesh as fitting sees it, with each boundary node at home and held there. */
async function pinned({ points, blocks }) {
  const hexes = Uint32Array.from(blocks.flatMap(({ nodes }) => [...nodes]));
  const freedom = new Uint8Array(points.length / 3);
  for (const node of boundaryOf(hexes).vertices) freedom[node] = SLIDES;
  const draft = { points, hexes, freedom, outsideCount: 0 };
  const surface = buildBvh(points, hexes.slice(0, 3));
  const piece = new Workpiece({ points, cells: hexes, freedom: freedom.map((bits) => bits && FIXED), surface });
  await measureCells(piece, SHAPE_PADDING, jobs.cpu);
  return { draft, piece, leash: new Leash(piece, draft, () => 1, Infinity), job: jobs.cpu };
}

test("a corner that is all but flat leaves the geometry, so that its hex is well clear of inverting", async () => {
  const mesh = moved(grid("hex", 3), (x, y, z) => (x + y + z === 0 ? [0.32, 0.32, 0.32] : [x, y, z]));
  const worst = async () => (await expectValid(mesh)).quality.scaledJacobian.min;
  expect(await worst()).toBeLessThan(0.1);
  const fitting = await pinned(mesh);
  await rescue(fitting, skinOf(fitting.draft));
  expect(await worst()).toBeGreaterThan(0.2);
});

test("two blocks that overlap a little draw back from each other, and no further", async () => {
  const block = grid("hex", 3);
  const mesh = joined([block, moved(block, (x, y, z) => [x + 2.95, y + 0.3, z + 0.2])], false);
  expect((await check(mesh)).faults.map(({ kind }) => kind)).toEqual(["overlap"]);

  const fitting = await pinned(mesh);
  expect(await separate(fitting, skinOf(fitting.draft), 0.35)).toHaveLength(0);
  expect((await expectValid(mesh)).volume).toBeGreaterThan(52);
});
