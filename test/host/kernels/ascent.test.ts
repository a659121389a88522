import { describe, expect, test } from "vitest";
import { RAISE_WORST } from "../../../host/kernels/ascent.js";
import { SHAPE_PADDING, sweep } from "../../../host/kernels/sweeps.js";
import { FIXED } from "../../../host/kernels/workpiece.js";
import { grid, single } from "../../support/grids.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference } from "../../support/numbers.js";
import { allNodes, BLOCKS, shakenBlock, workpiece, worstCell } from "../../support/workpieces.js";

const jobs = useJobs();
const OPTIONS = { sweeps: 40, padding: SHAPE_PADDING, floor: -1e9, squarings: 2 };

describe.each(BACKENDS)("on the %s", (backend) => {
  test.each(BLOCKS)("the worst cell of a %s block rises, and falls in no sweep", async (type) => {
    const piece = shakenBlock(type, 0.3);
    const first = await worstCell(piece, jobs.cpu);
    let floor = first;
    for (let round = 0; round < 10; round++) {
      const options = { ...OPTIONS, sweeps: 3, floor, squarings: 1 + (round >> 1) };
      await sweep(RAISE_WORST, piece, allNodes(piece), options, jobs[backend]);
      const worst = await worstCell(piece, jobs.cpu);
      expect(worst).toBeGreaterThan(floor - 1e-5);
      floor = worst;
    }
    expect(floor).toBeGreaterThan(first + 0.05);
    expect(floor).toBeGreaterThan(0.9 * (await worstCell(shakenBlock(type, 0), jobs.cpu)));
  });

  test.each(BLOCKS)("a tangled %s block is untangled", async (type) => {
    const piece = shakenBlock(type, 0.9);
    expect(await worstCell(piece, jobs.cpu)).toBeLessThan(0);
    await sweep(RAISE_WORST, piece, allNodes(piece), { ...OPTIONS, padding: 1 }, jobs[backend]);
    expect(await worstCell(piece, jobs.cpu)).toBeGreaterThan(0.3);
  });

  const height = Math.sqrt(3) / 2;
  test.each([
    ["tri", "0 0 0, 1 0 0, 0.9 0.3 0", [0.5, height, 0]],
    ["quad", "0 0 0, 1 0 0, 1 1 0, 0.3 0.6 0", [0, 1, 0]],
    ["tet", `0 0 0, 1 0 0, 0.5 ${height} 0, 0.8 0.1 0.3`, [0.5, height / 3, Math.sqrt(2 / 3)]],
    ["wedge", `0 0 0, 1 0 0, 0.5 ${height} 0, 0 0 1, 1 0 1, 0.7 0.5 0.7`, [0.5, height, 1]],
  ] as const)("the last vertex of a %s goes where it makes the element regular", async (type, points, best) => {
    const mesh = single(type, points);
    const piece = workpiece(mesh, () => (best[2] === 0 ? 4 : 0));
    const last = mesh.points.length - 3;
    await sweep(RAISE_WORST, piece, Uint32Array.of(last / 3), { ...OPTIONS, squarings: 1 }, jobs[backend]);
    expect(largestDifference(piece.points.subarray(last, last + 3), best)).toBeLessThan(0.05);
  });

  test("an anchor draws its node, the closer the harder it pulls", async () => {
    async function gapAt(pull: number): Promise<number> {
      const piece = workpiece(grid("hex", 2), (x, y, z) => (x * y * z === 1 ? 0 : FIXED));
      piece.anchors.set(13, [1.4, 1, 1, pull]);
      await sweep(RAISE_WORST, piece, allNodes(piece), OPTIONS, jobs[backend]);
      return largestDifference(piece.points.subarray(39, 42), [1.4, 1, 1]);
    }
    expect(await gapAt(0.1)).toBeGreaterThan(0.15);
    expect(await gapAt(4)).toBeLessThan(0.05);
  });
});
