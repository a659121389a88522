import { expect, test } from "vitest";
import { minimise } from "../../../host/base/minimise.js";
import { unknot } from "../../../src/optimise/unknot.js";
import { useJobs } from "../../support/jobs.js";
import { allNodes, shakenBlock, worstCell } from "../../support/workpieces.js";

const jobs = useJobs();

test("the minimiser finds the foot of Rosenbrock's valley", () => {
  const x = Float64Array.of(-1.2, 1);
  function valley([a, b], gradient) {
    gradient.set([-2 * (1 - a) - 400 * a * (b - a * a), 200 * (b - a * a)]);
    return (1 - a) ** 2 + 100 * (b - a * a) ** 2;
  }
  minimise(valley, x, 200, 0.5);
  expect([...x]).toEqual([expect.closeTo(1, 4), expect.closeTo(1, 4)]);
});

test.each([0, 20])("a block whose inside is scrambled becomes regular, after %i melts", async (melts) => {
  const piece = shakenBlock("hex", 2);
  const before = piece.points.slice();
  expect(await worstCell(piece, jobs.cpu)).toBeLessThan(-0.5);
  await unknot(piece, allNodes(piece), piece.freedom, { home: () => false, stiffness: 0, melts }, jobs.cpu);
  expect(await worstCell(piece, jobs.cpu)).toBeGreaterThan(0.9);
  for (const [at, value] of before.entries()) {
    if (piece.freedom[Math.floor(at / 3)]) expect(piece.points[at]).toBeCloseTo(value, 12);
  }
});
