import { describe, expect, test } from "vitest";
import { LAPLACE } from "../../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../../host/kernels/sweeps.js";
import { FIXED } from "../../../host/kernels/workpiece.js";
import { grid, moved } from "../../support/grids.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference } from "../../support/numbers.js";
import { allNodes, shakenBlock, workpiece, worstCell } from "../../support/workpieces.js";

const jobs = useJobs();
const OPTIONS = { sweeps: 1, padding: SHAPE_PADDING, floor: 0.01 };

describe.each(BACKENDS)("on the %s", (backend) => {
  test("one sweep takes a lone node to the mean of its neighbours", async () => {
    const mesh = moved(grid("hex", 2), (x, y, z) => [x * x, y, z]);
    const piece = workpiece(mesh);
    await sweep(LAPLACE, piece, Uint32Array.of(13), OPTIONS, jobs[backend]);
    expect(largestDifference(piece.points.subarray(39, 42), [(0 + 4 + 4 * 1) / 6, 1, 1])).toBeLessThan(1e-6);
  });

  test.each(["hex", "tet", "wedge", "pyramid", "quad", "tri"] as const)(
    "a shaken %s block returns to its lattice",
    async (type) => {
      const piece = shakenBlock(type, 0.15);
      await sweep(LAPLACE, piece, allNodes(piece), { ...OPTIONS, sweeps: 60 }, jobs[backend]);
      expect(largestDifference(piece.points, shakenBlock(type, 0).points)).toBeLessThan(1e-4);
    },
  );

  test.each(["hex", "tet", "wedge", "quad", "tri"] as const)(
    "around a sharp bend no %s inverts, though plain smoothing inverts some",
    async (type) => {
      async function worstAfter(floor: number): Promise<number> {
        const flat = type === "quad" || type === "tri";
        const inner = ([x, y, z]: number[]) => x % 4 !== 0 && y % 4 !== 0 && (flat || z === 1);
        const block = grid(type, 4, 4, 2);
        const piece = workpiece(block, (...place) => (inner(place) ? 4 : FIXED));
        piece.points.set(moved(block, (x, y, z) => [x, y / 4 + 2 * Math.abs(x - 2), 8 * z]).points);
        const padding = 0;
        await sweep(LAPLACE, piece, allNodes(piece), { sweeps: 20, padding, floor }, jobs[backend]);
        return worstCell(piece, jobs.cpu);
      }
      expect(await worstAfter(-1e9)).toBeLessThan(0);
      expect(await worstAfter(0.01)).toBeGreaterThan(0);
    },
  );
});
