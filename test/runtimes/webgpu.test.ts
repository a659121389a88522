import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { softwareDrivers } from "../../host/gpu/software-drivers.node.js";
import { check, readMesh } from "../../src/index.js";
import { withPage } from "../support/browser.mjs";
import { enclosedVolume, torus } from "../support/shapes.js";
import { stlBinary } from "../support/surface-files.js";

const TORUS = torus();
const STL = stlBinary(TORUS);
const SCRIPT = fileURLToPath(new URL("script.mjs", import.meta.url));

const folder = mkdtempSync(join(tmpdir(), "meshwright-"));
const input = join(folder, "torus.stl");
writeFileSync(input, STL);
afterAll(() => rmSync(folder, { recursive: true }));

async function runScript(launcher: string[], variables: NodeJS.ProcessEnv = {}): Promise<string> {
  const options = { env: { ...variables, ...process.env }, maxBuffer: 2 ** 28 };
  return (await promisify(execFile)(process.execPath, [...launcher, SCRIPT, input], options)).stdout;
}

function inDeno(): Promise<string> {
  const deno = createRequire(import.meta.url).resolve("deno/bin.cjs");
  // Deno looks only for the system's drivers, and the machine may have none.
  const variables = { VK_ICD_FILENAMES: softwareDrivers()[0], DENO_NO_UPDATE_CHECK: "1" };
  return runScript([deno, "run", "--no-lock", `--allow-read=${folder},${join(SCRIPT, "../../..")}`], variables);
}

function inChromium(): Promise<string> {
  // As text, since vitest rewrites each import() in this file.
  const script = `import("/test/runtimes/job.mjs").then(async ({ job }) => job((await fetch("/torus.stl")).body))`;
  return withPage(async (page) => String(await page.evaluate(script)), { "/torus.stl": STL });
}

test.each([
  ["Node", () => runScript([])],
  ["Chromium", inChromium],
  ["Deno", inDeno],
])("the built package meshes a torus on WebGPU in %s", async (_, run) => {
  const { report, vtu } = JSON.parse(await run());
  expect(report.backend.kind).toBe("gpu");

  const found = await check(await readMesh(Uint8Array.from(vtu), { name: "torus.vtu" }), { backend: "cpu" });
  expect(found).toMatchObject({ valid: true, points: report.points, elements: { hex: report.elements.hex } });
  expect(Object.keys(found.elements)).toEqual(["hex"]);
  expect(found.quality.scaledJacobian.min).toBeGreaterThan(0.15);
  expect(Math.abs(found.volume / enclosedVolume(TORUS) - 1)).toBeLessThan(0.03);
});
