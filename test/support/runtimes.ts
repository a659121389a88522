import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import { condaLavapipes, swiftShaders } from "../../host/gpu/software-drivers.node.js";
import { check, readMesh } from "../../src/index.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Gives standard output. It rejects unless the program ends by itself, and well. */
export async function runProgram(program: string, args: string[], cwd = ROOT, variables = {}): Promise<string> {
  const options = { cwd, env: { ...variables, ...process.env }, maxBuffer: 2 ** 28 };
  return (await promisify(execFile)(program, args, options)).stdout;
}

export function runNode(args: string[], cwd = ROOT): Promise<string> {
  return runProgram(process.execPath, args, cwd);
}

/** It may read the project, and read and write `folder`. */
export function runDeno(args: string[], folder: string): Promise<string> {
  const deno = createRequire(import.meta.url).resolve("deno/bin.cjs");
  const flags = ["--no-lock", `--allow-read=${folder},${ROOT}`, `--allow-write=${folder}`];
  // Deno looks only for the system's drivers, and the machine may have none.
  const variables = { VK_ICD_FILENAMES: [...condaLavapipes(), ...swiftShaders()][0], DENO_NO_UPDATE_CHECK: "1" };
  return runProgram(process.execPath, [deno, "run", ...flags, ...args], ROOT, variables);
}

/** Verifies a VTU file of hexes that should fill `volume`, and gives what the verifier found. */
export async function expectHexFile(vtu: ArrayLike<number>, volume: number) {
  const found = await check(await readMesh(Uint8Array.from(vtu), { name: "out.vtu" }));
  expect(found.valid).toBe(true);
  expect(Object.keys(found.elements)).toEqual(["hex"]);
  expect(found.quality.scaledJacobian.min).toBeGreaterThan(0.15);
  expect(Math.abs(found.volume / volume - 1)).toBeLessThan(0.03);
  return found;
}
