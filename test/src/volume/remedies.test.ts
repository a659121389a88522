import { expect, test } from "vitest";
import { measureCells } from "../../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../../host/kernels/workpiece.js";
import { check } from "../../../src/quality/check.js";
import { Leash } from "../../../src/volume/leash.js";
import { separate } from "../../../src/volume/remedies.js";
import { skinOf } from "../../../src/volume/skin.js";
import { grid, joined, moved } from "../../support/grids.js";
import { useJobs } from "../../support/jobs.js";
import { boundaryOf } from "../../support/meshing.js";
import { expectValid } from "../../support/valid.js";

const jobs = useJobs();

test("two blocks that overlap a little draw back from each other, and no further", async () => {
  const block = grid("hex", 3);
  const mesh = joined([block, moved(block, (x, y, z) => [x + 2.95, y + 0.3, z + 0.2])], false);
  expect((await check(mesh)).faults.map(({ kind }) => kind)).toEqual(["overlap"]);

  const { points } = mesh;
  const hexes = Uint32Array.from(mesh.blocks.flatMap(({ nodes }) => [...nodes]));
  const freedom = new Uint8Array(points.length / 3);
  for (const node of boundaryOf(hexes).vertices) freedom[node] = SLIDES;
  const draft = { points, hexes, freedom, outsideCount: 0 };
  const piece = new Workpiece({ points, cells: hexes, freedom: freedom.map((bits) => bits && FIXED) });
  await measureCells(piece, SHAPE_PADDING, jobs.cpu);
  const leash = new Leash(piece, draft, () => 1, Infinity);
  expect(await separate({ draft, piece, leash, job: jobs.cpu }, skinOf(draft), 0.35)).toHaveLength(0);
  expect((await expectValid(mesh)).volume).toBeGreaterThan(52);
});
