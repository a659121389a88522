import { describe, expect, test } from "vitest";
import { smoothPlane } from "../../../host/kernels/plane-sweeps.js";
import { BACKENDS, useJobs } from "../../support/jobs.js";
import { largestDifference, seededRandom } from "../../support/numbers.js";

const jobs = useJobs();
const N = 8;

/** N × N cells of a lattice that `place` lays out, with its inner nodes shaken by `noise` of a cell. */
function lattice(corners, place, noise = 0) {
  const random = seededRandom(5);
  const [xy, cells, inner] = [[], [], []];
  for (let node = 0; node < (N + 1) ** 2; node++) {
    const [i, j] = [node % (N + 1), Math.floor(node / (N + 1))];
    const isInner = i > 0 && j > 0 && i < N && j < N;
    const shake = () => (isInner ? noise * (2 * random() - 1) : 0);
    xy.push(...place(i + shake(), j + shake()));
    if (isInner) inner.push(node);
    const [a, b, c, d] = [node, node + 1, node + N + 2, node + N + 1];
    if (i < N && j < N) cells.push(...(corners === 4 ? [a, b, c, d] : [a, b, d, b, c, d]));
  }
  return { xy: Float64Array.from(xy), corners, cells: Uint32Array.from(cells), inner: Uint32Array.from(inner) };
}

const IDEAL = { 3: (i, j) => [i + j / 2, (j * Math.sqrt(3)) / 2], 4: (i, j) => [i, j] };
const withTraits = (mesh, traitsOf) => ({
  ...mesh,
  traits: Float64Array.from({ length: 2 * mesh.xy.length }, (_, at) => traitsOf(at >> 2)[at & 3]),
});

describe.each([3, 4].flatMap((corners) => ["shape", "laplacian", "giuliani"].map((rule) => [corners, rule])))(
  "with %d corners, the rule %s",
  (corners, rule) => {
    test.each(BACKENDS)("brings a shaken lattice back, in map coordinates, on the %s", async (backend) => {
      const place = (i, j) => IDEAL[corners](i, j).map((value) => 6_329_700 + value);
      const mesh = withTraits(lattice(corners, place, 0.2), () => [1, 0, 1, 1]);
      await smoothPlane(mesh, mesh.inner, { rule, power: 2, sweeps: 60 }, jobs[backend]);
      expect(largestDifference(mesh.xy, lattice(corners, place).xy)).toBeLessThan(0.05);
    });

    test("takes the same steps in WGSL as in its twin, on a stretched chart with uneven sizes", async () => {
      const [gpu, cpu] = BACKENDS.map(() =>
        withTraits(lattice(corners, IDEAL[corners], 0.2), (node) => [1.25, 0.3, 0.872, 1 + node / 200]),
      );
      await smoothPlane(gpu, gpu.inner, { rule, power: 2, sweeps: 2 }, jobs.gpu);
      await smoothPlane(cpu, cpu.inner, { rule, power: 2, sweeps: 2 }, jobs.cpu);
      expect(largestDifference(cpu.xy, lattice(corners, IDEAL[corners], 0.2).xy)).toBeGreaterThan(0.1);
      expect(largestDifference(gpu.xy, cpu.xy)).toBeLessThan(1e-4);
    });
  },
);

test("WGSL smooths cells that are a billionth of the mesh's extent", async () => {
  const place = (i, j) => [1 + 1e-9 * i, 1 + 1e-9 * j];
  const mesh = lattice(4, place, 0.2);
  const xy = Float64Array.of(...mesh.xy, 0, 0);
  await smoothPlane({ ...mesh, xy }, mesh.inner, { rule: "shape", power: 2, sweeps: 60 }, jobs.gpu);
  expect(largestDifference(xy.subarray(0, -2), lattice(4, place).xy)).toBeLessThan(0.05e-9);
});

test.each(BACKENDS)("no rule pulls a node out of a concave star on the %s", async (backend) => {
  // The mean of the neighbours is behind the notch at (0, 0).
  const xy = Float64Array.of(0, 0.5, 0, 0, 5, -9, 1, 1, -1, 1, -5, -9);
  const cells = Uint32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 1);
  await smoothPlane(
    { xy, corners: 3, cells },
    Uint32Array.of(0),
    { rule: "laplacian", power: 1, sweeps: 9 },
    jobs[backend],
  );
  expect(xy[1]).toBeGreaterThan(1.8 * Math.abs(xy[0]));
});

/** Sarrate and Huerta's concentric squares: the layers are thin at the middle square, and thicken away from it. */
test.each(BACKENDS)("Giuliani's rule keeps the grading that the Laplacian destroys, on the %s", async (backend) => {
  const [rings, perSide] = [12, 30];
  const around = 4 * perSide;
  const sizeAt = (ring) => 0.1 * 1.3 ** Math.abs(ring - rings / 2);
  const radiusOf = (ring) => (ring === 0 ? 3 : radiusOf(ring - 1) + (sizeAt(ring - 1) + sizeAt(ring)) / 2);
  async function gradingAfter(rule) {
    const [xy, cells, inner] = [[], [], []];
    for (let node = 0; node < (rings + 1) * around; node++) {
      const [ring, at] = [Math.floor(node / around), node % around];
      let point = [radiusOf(ring), radiusOf(ring) * ((2 * (at % perSide)) / perSide - 1)];
      for (let side = 0; side < Math.floor(at / perSide); side++) point = [-point[1], point[0]];
      xy.push(...point);
      const next = ring * around + ((at + 1) % around);
      if (ring < rings) cells.push(node, node + around, next + around, next);
      if (ring > 0 && ring < rings) inner.push(node);
    }
    const plain = { xy: Float64Array.from(xy), corners: 4, cells: Uint32Array.from(cells) };
    const mesh = withTraits(plain, (node) => [1, 0, 1, sizeAt(Math.floor(node / around))]);
    await smoothPlane(mesh, Uint32Array.from(inner), { rule, power: 1, sweeps: 100 }, jobs[backend]);
    const x = (ring) => mesh.xy[2 * (ring * around + perSide / 2)];
    return (x(rings) - x(rings - 1)) / (x(rings / 2 + 1) - x(rings / 2));
  }
  expect(Math.abs((await gradingAfter("giuliani")) / 1.3 ** 5 - 1)).toBeLessThan(0.15);
  expect(await gradingAfter("laplacian")).toBeLessThan(1.5);
});
