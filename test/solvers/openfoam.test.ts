import { readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { copyOfExample, runIn } from "../support/solvers.js";

/** From Debian's openfoam-examples. */
const FLANGE = process.env.FLANGE_PATH ?? "/usr/share/doc/openfoam-examples/examples/resources/geometry/flange.stl.gz";

const figure = (log, pattern) => Number(log.match(pattern)[1]);

function patchTypesIn(space) {
  const boundary = String(space.read("constant/polyMesh/boundary"));
  return Object.fromEntries(Array.from(boundary.matchAll(/(\w+)\s*\{\s*type\s+(\w+);/g), (found) => found.slice(1)));
}

test("checkMesh passes the inside of OpenFOAM's own flange, and agrees with the report", async () => {
  const space = copyOfExample("flow");
  await writeFile(space.path("flange.stl"), gunzipSync(readFileSync(FLANGE)));
  const { stdout, status, stderr } = await space.run("mesh flange.stl --backend cpu -o flange.foam --json");
  expect(status, stderr).toBe(0);
  const log = await runIn(space, "checkMesh");
  expect(log).toMatch(/\nMesh OK/);
  expect(Object.keys(patchTypesIn(space))).toEqual(["patch1", "patch2", "patch3", "patch4"]);
  const { quality, elements } = JSON.parse(stdout);
  expect(figure(log, /hexahedra: +(\d+)/)).toBe(elements.hex);
  expect(quality.nonOrthogonality.max).toBeCloseTo(figure(log, /non-orthogonality Max: (\S+)/), 2);
  expect(quality.skewness.max).toBeCloseTo(figure(log, /Max skewness = (\S+)/), 2);
});

test("simpleFoam converges round the example's half barn on its ground, and what flows in flows out", async () => {
  const space = copyOfExample("flow");
  expect(await runIn(space, "sh", "run.sh")).toMatch(/Mesh OK[\s\S]*converged in \d+ iterations/);
  expect(patchTypesIn(space)).toEqual({
    body: "wall",
    inlet: "patch",
    outlet: "patch",
    ground: "wall",
    middle: "symmetryPlane",
    sky: "patch",
  });

  const last = Math.max(...readdirSync(space.path("")).map(Number).filter(Number.isFinite));
  const sumOf = (list) =>
    list
      .trim()
      .split("\n")
      .reduce((sum, value) => sum + Number(value), 0);
  const flux = (patch) =>
    sumOf(String(space.read(`${last}/phi`)).match(new RegExp(`\\b${patch}\\s*\\{[^(]*\\(([^)]*)\\)`))[1]);
  expect(flux("inlet") / (-10 * 35 * 32)).toBeCloseTo(1, 6);
  expect(flux("outlet") / (10 * 35 * 32)).toBeCloseTo(1, 3);

  // The wind stagnates on the near wall, where the kinematic pressure is of the order of U² / 2.
  const pressures = String(space.read(`${last}/p`))
    .match(/\(([^)]*)\)/)[1]
    .trim()
    .split("\n")
    .map(Number);
  const peak = pressures.reduce((most, value) => Math.max(most, value));
  expect(peak).toBeGreaterThan(0.7 * 50);
  expect(peak).toBeLessThan(1.5 * 50);
});
