import { expect } from "vitest";
import type { ErrorCode } from "../../host/base/errors.js";
import type { SurfaceGeometry } from "../../src/geometry/geometry.js";
import { read } from "../../src/io/geometry-formats.js";
import { utf8 } from "./surface-files.js";

export async function readSurface(contents: string | Uint8Array, name?: string): Promise<SurfaceGeometry> {
  const geometry = await read(typeof contents === "string" ? utf8(contents) : contents, { name });
  if (geometry.kind !== "surface") throw new Error(`${name} was read as a ${geometry.kind}`);
  return geometry;
}

export async function expectRefusal(work: Promise<unknown>, message: RegExp, code: ErrorCode = "bad-input") {
  await expect(work).rejects.toMatchObject({ name: "MeshwrightError", code, message: expect.stringMatching(message) });
}

/** What any bytes must give: a surface that keeps its invariants, or an expected error that names the file. */
export async function expectSoundOrRefused(bytes: Uint8Array, name: string): Promise<void> {
  const result = await readSurface(bytes, name).catch((error: Error) => error);
  if (result instanceof Error) {
    expect(result).toMatchObject({ name: "MeshwrightError", message: expect.stringContaining(name) });
  } else {
    expect(result.points.every(Number.isFinite)).toBe(true);
    expect(Math.max(...result.triangles)).toBe(result.points.length / 3 - 1);
  }
}
