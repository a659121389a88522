import { expect, test } from "vitest";
import { classifyCells } from "../../../host/kernels/classify.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference, seededRandom } from "../../support/numbers.js";

const jobs = useJobs();

test.each(BACKENDS)("on the %s, each of the 256 patterns is read from its signs", async (backend) => {
  const hexes = Uint32Array.from({ length: 8 * 256 }, (_, slot) => slot);
  const distances = Float32Array.from(hexes, (slot) => (((slot >> 3) >> (slot & 7)) & 1 ? -1 : 1));
  const classes = [...(await classifyCells(hexes, distances, jobs[backend]))];
  expect(classes.map((word) => word & 255)).toEqual([...classes.keys()]);
  // Marching cubes' cases 0, 1, 2, 5, 8, 9, 11 and 14 have one polygon and no ambiguous face.
  expect(classes.filter((word) => word < 256)).toHaveLength(2 + 16 + 24 + 48 + 6 + 8 + 12 + 12);
});

test.each(BACKENDS)("on the %s, an ambiguous cell names its nearest outside vertex", async (backend) => {
  const classOf = async (...distances: number[]) =>
    (await classifyCells(Uint32Array.from(distances.keys()), Float32Array.from(distances), jobs[backend]))[0];
  expect(await classOf(-0.1, 3, -0.1, 2, 4, 0.5, 6, 7)).toBe(0b101 + 256 * (1 + 5));
  // Zero is outside, and a point that was taken in by a hair is inside.
  expect(await classOf(-1e-30, 0, -0, 1, 1, 1, 1, 1)).toBe(1);
});

test("the twins agree on more cells than one dispatch takes", async () => {
  const random = seededRandom();
  const distances = Float32Array.from({ length: 1000 }, () => random() - 0.5);
  const hexes = new Uint32Array(8 * (2 ** 20 + 100)).map(() => 1000 * random());
  const gpu = await classifyCells(hexes, distances, jobs.gpu);
  expect(largestDifference(gpu, await classifyCells(hexes, distances, jobs.cpu))).toBe(0);
});
