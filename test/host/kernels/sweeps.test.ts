import { describe, expect, test } from "vitest";
import { RAISE_WORST } from "../../../host/kernels/ascent.js";
import { LAPLACE } from "../../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../../host/kernels/sweeps.js";
import { SLIDES, type Workpiece } from "../../../host/kernels/workpiece.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference } from "../../support/numbers.js";
import { allNodes, BLOCKS, shakenBlock, slidingBall, worstCell } from "../../support/workpieces.js";

const jobs = useJobs();

describe.each([
  ["Laplace", LAPLACE],
  ["ascent", RAISE_WORST],
])("%s", (_, smoother) => {
  async function swept(piece: Workpiece, backend: keyof typeof jobs, sweeps = 2, nodes = allNodes(piece)) {
    await sweep(smoother, piece, nodes, { sweeps, padding: SHAPE_PADDING, floor: 0.1, squarings: 2 }, jobs[backend]);
    return piece;
  }

  test.each(BLOCKS)("the twins move the nodes of a %s block alike", async (type) => {
    const gpu = await swept(shakenBlock(type, 0.2), "gpu");
    const cpu = await swept(shakenBlock(type, 0.2), "cpu");
    expect(largestDifference(cpu.points, shakenBlock(type, 0.2).points)).toBeGreaterThan(0.05);
    expect(largestDifference(gpu.points, cpu.points)).toBeLessThan(1e-4);
    expect(largestDifference(gpu.quality, cpu.quality)).toBeLessThan(1e-4);
  });

  test.each(["hex", "pyramid"] as const)("the boundary of a %s ball slides, and stays on the sphere", async (type) => {
    const start = slidingBall(type);
    const onSurface = ({ points }: Workpiece) => points.filter((_, at) => start.freedom[Math.floor(at / 3)] === SLIDES);
    for (const backend of BACKENDS) {
      const points = onSurface(await swept(slidingBall(type), backend, 10));
      expect(largestDifference(points, onSurface(start))).toBeGreaterThan(0.02);
      for (let at = 0; at < points.length; at += 3) {
        expect(Math.hypot(...points.subarray(at, at + 3))).toBeCloseTo(1, 2);
      }
    }
  });

  describe.each(BACKENDS)("on the %s", (backend) => {
    test("locked axes, and nodes that were not chosen, keep every digit", async () => {
      const piece = shakenBlock("mixed", 0.2);
      for (const node of piece.freedom.keys()) piece.freedom[node] |= node % 7;
      const before = piece.points.slice();
      const chosen = allNodes(piece).filter((node) => node % 2 === 0);
      await swept(piece, backend, 5, chosen);
      const isHeld = (_: number, at: number) => {
        const node = Math.floor(at / 3);
        return node % 2 === 1 || piece.freedom[node] & (1 << (at % 3));
      };
      expect(piece.points.filter(isHeld)).toEqual(before.filter(isHeld));
      expect(piece.points).not.toEqual(before);
    });

    test("the cells' quality is left up to date", async () => {
      const piece = shakenBlock("mixed", 0.2);
      await worstCell(piece, jobs.cpu);
      const kept = (await swept(piece, backend, 2, allNodes(piece).subarray(40, 90))).quality.slice();
      await worstCell(piece, jobs.cpu);
      expect(largestDifference(kept, piece.quality)).toBeLessThan(1e-5);
    });

    test("two runs give the same bits", async () => {
      const first = await swept(slidingBall("hex"), backend, 10);
      expect((await swept(slidingBall("hex"), backend, 10)).points).toEqual(first.points);
    });
  });
});
