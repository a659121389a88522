import { describe, expect, test } from "vitest";
import { least } from "../../../host/base/arrays.js";
import { measureCells } from "../../../host/kernels/jacobians.js";
import type { Mesh } from "../../../src/model/mesh.js";
import { check } from "../../../src/quality/check.js";
import { grid, joined, moved, single } from "../../support/grids.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference, seededRandom } from "../../support/numbers.js";
import { BLOCKS, shakenBlock, workpiece } from "../../support/workpieces.js";

const jobs = useJobs();
const HEIGHT = Math.sqrt(3) / 2;
const TRIANGLE = `0 0 0, 1 0 0, 0.5 ${HEIGHT} 0`;

/** Every edge has length 1. */
const IDEAL = [
  grid("hex", 1),
  grid("quad", 1),
  single("tri", TRIANGLE),
  single("tet", `${TRIANGLE}, 0.5 ${HEIGHT / 3} ${Math.sqrt(2 / 3)}`),
  single("wedge", `${TRIANGLE}, 0 0 1, 1 0 1, 0.5 ${HEIGHT} 1`),
  single("pyramid", `0 0 0, 1 0 0, 1 1 0, 0 1 0, 0.5 0.5 ${Math.SQRT1_2}`),
];

describe.each(BACKENDS)("on the %s", (backend) => {
  async function qualities(mesh: Mesh, padding = 0): Promise<number[]> {
    const piece = workpiece(mesh);
    await measureCells(piece, padding, jobs[backend]);
    return [...piece.quality];
  }

  test.each([1e-5, 1, 1000])("ideal elements of size %d score 1, and their mirror images -1", async (size) => {
    for (const hand of [1, -1]) {
      const mesh = moved(joined(IDEAL), (x, y, z) => [hand * size * x, size * y, size * z]);
      expect(largestDifference(await qualities(mesh, 0.5), Array(6).fill(hand))).toBeLessThan(1e-5);
    }
  });

  test.each(["hex", "quad"] as const)("a %s that leans by 60° scores 1/2", async (type) => {
    const [quality] = await qualities(moved(grid(type, 1), (x, y, z) => [x + Math.sqrt(3) * y, y, z]));
    expect(quality).toBeCloseTo(0.5, 5);
  });

  test("padding counts against a short edge, by each cell's own factor", async () => {
    const slab = moved(grid("hex", 1), (x, y, z) => [x, y, z / 2]);
    // The squared edges 1, 1 and 1/4 each gain their mean, 3/4.
    const padded = (0.5 * 2 ** 1.5) / 1.75;
    expect(await qualities(slab, 1)).toEqual([expect.closeTo(padded, 5)]);
    const piece = workpiece(joined([slab, slab, grid("quad", 1)]));
    piece.traits?.set([0, 0, 0, 4]);
    await measureCells(piece, 0.25, jobs[backend]);
    expect(largestDifference(piece.quality, [1, padded, 1])).toBeLessThan(1e-5);
  });

  test("a hex that is collapsed to a point scores 0", async () => {
    expect((await qualities(moved(grid("hex", 1), () => [1, 1, 1]))).map(Math.abs)).toEqual([0]);
  });

  test.each(["hex", "wedge", "quad", "tri"] as const)("the worst %s is the verifier's", async (type) => {
    const random = seededRandom();
    const mesh = moved(grid(type, 3), (x, y, z) => [x + 0.3 * random(), y + 0.3 * random(), z * (1 + 0.1 * random())]);
    expect(Math.min(...(await qualities(mesh)))).toBeCloseTo((await check(mesh)).quality.scaledJacobian.min, 4);
  });

  test("only the chosen cells are measured", async () => {
    const piece = workpiece(grid("hex", 4, 1, 1));
    await measureCells(piece, 0, jobs[backend], Uint32Array.of(3, 1));
    expect(largestDifference(piece.quality, [0, 1, 0, 1])).toBeLessThan(1e-6);
  });
});

test.each(BLOCKS)("the twins agree on a tangled %s block", async (type) => {
  const [gpu, cpu] = [shakenBlock(type, 0.9), shakenBlock(type, 0.9)];
  await measureCells(gpu, 0.1, jobs.gpu);
  await measureCells(cpu, 0.1, jobs.cpu);
  expect(least(cpu.quality)).toBeLessThan(0);
  expect(largestDifference(gpu.quality, cpu.quality)).toBeLessThan(1e-5);
});
