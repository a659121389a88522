import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { type ReadDepthsOptions, readDepths } from "../../../src/coast/depths/read.js";
import { depthSampler } from "../../../src/coast/depths/sample.js";
import { fromCurves } from "../../../src/geometry/planar/from-curves.js";
import { damaged, RUNS } from "../../support/damage.js";
import { box, mended } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

const depthAt = (x: number, y: number) => 100 + 10 * (x - 20) + 100 * (y - 30);
const sample = (name: string) => readFileSync(new URL(`samples/${name}`, import.meta.url));
const nodes = [33, 32, 31, 30].flatMap((y) => [20, 21, 22, 23, 24].map((x) => [x, y]));
const scattered = [
  ...box(20, 30, 24, 33),
  ...nodes.map((_, at) => [22 + 1.9 * Math.sin(at), 31.5 + 1.4 * Math.cos(3 * at)]),
];
const heights = nodes.map(([x, y]) => -depthAt(x, y)).with(4, -9999);

const FILES = {
  "a.asc": Buffer.from(
    `NCOLS 5\nnrows 4\nxllcorner 19.5\nyllcorner 29.5\ncellsize 1\nNODATA_value -9999\n${heights.join(" ")}\n`,
  ),
  "grid.xyz": Buffer.from(nodes.map((node, at) => `${node.join(" ")} ${heights[at]}\n`).join("")),
  "soundings.csv": Buffer.from(
    `Survey of the bay\nid,lat,lon,depth\n${scattered.map(([x, y]) => `p,${y},${x},${depthAt(x, y)}\r\n`).join("")}`,
  ),
  "commas.csv": Buffer.from(scattered.map(([x, y]) => `${x};${y};${depthAt(x, y)}\n`.replaceAll(".", ",")).join("")),
  "classic.nc": sample("classic.nc"),
  "wide.nc": sample("wide.nc"),
  "lzw.tif": sample("lzw.tif"),
};

async function samplerOf(
  bytes: Uint8Array,
  options: ReadDepthsOptions,
  domain = box(20, 30, 24, 33),
  task = new Task(),
) {
  return depthSampler(
    structuredClone(await readDepths(bytes, options)),
    await mended(fromCurves([{ polygon: domain }])),
    task,
  );
}

describe.each(Object.entries(FILES))("%s", (name, bytes) => {
  test("gives the depths of a sloping bed, and the nearest one beyond its data", async () => {
    const sampler = await samplerOf(bytes, { name });
    for (const [x, y] of [
      [20, 30],
      [21.3, 32.6],
      [23.9, 30.2],
    ])
      expect(sampler(x, y)).toBeCloseTo(depthAt(x, y), 3);
    expect([sampler(10, 20), sampler(21.5, 0)]).toEqual([expect.closeTo(100), expect.closeTo(115)]);
    expect(Math.abs(sampler(24, 33) - depthAt(24, 33))).toBeLessThanOrEqual(100);
  });

  test("when damaged, gives finite depths or an error that names the file", async () => {
    const property = fc.asyncProperty(fc.noBias(damaged(bytes)), async (harmed) => {
      const result = await samplerOf(harmed, { name }).catch((error: Error) => error);
      if (result instanceof Error)
        expect(result).toMatchObject({ name: "MeshwrightError", message: expect.stringContaining(name) });
      else expect(Number.isFinite(result(22.2, 31.1))).toBe(true);
    });
    await fc.assert(property, { seed: 5, numRuns: RUNS });
  });
});

test("the sign makes the domain wet, however much land the file has, unless it is given", async () => {
  const shore = Buffer.from("ncols 5 nrows 1 xllcenter 0 yllcenter 0 cellsize 1\n-8 -4 100 200 300");
  expect((await samplerOf(shore, {}, box(0, -0.1, 1, 0.1)))(0.5, 0)).toBe(6);
  expect((await samplerOf(shore, { positive: "down" }, box(0, -0.1, 1, 0.1)))(0.5, 0)).toBe(-6);
});

test("longitudes may differ by a turn", async () => {
  expect((await samplerOf(FILES["a.asc"], {}, box(-340, 30, -336, 33)))(-339, 31)).toBe(depthAt(21, 31));
});

test("data that miss part of the domain give a warning, and that miss all of it an error", async () => {
  const task = new Task();
  await samplerOf(FILES["a.asc"], { name: "a.asc" }, box(20, 30, 30, 33), task);
  expect(task.warnings).toEqual([expect.stringMatching(/\(19.5, 29.5\) to \(24.5, 33.5\).*nearest depth/)]);
  await expectRefusal(samplerOf(FILES["a.asc"], {}, box(4e5, 6e6, 5e5, 7e6)), /same coordinates/);
});

test("NetCDF-4 is refused with the way to convert it", () =>
  expectRefusal(readDepths(Buffer.from("\x89HDF\r\n", "latin1")), /nccopy/, "unsupported"));

test("an empty cell keeps its column, an empty row is skipped, and a faulty first row is no header", async () => {
  const { values } = await readDepths(Buffer.from("note,x,y,z\n,1,2,30\n,,,\na,2,2,40\n"));
  expect([...values]).toEqual([30, 40]);
  await expectRefusal(readDepths(Buffer.from("1,,30,4\n2,2,40,4\n")), /line 1: expected a coordinate/);
});
