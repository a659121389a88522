import { expect } from "vitest";
import type { Mesh } from "../../src/model/mesh.js";
import type { CheckReport } from "../../src/model/report.js";
import { check } from "../../src/quality/check.js";

/** Fails, showing the faults, unless the mesh is valid and uses each of its points. */
export async function expectValid(mesh: Mesh): Promise<CheckReport> {
  const report = await check(mesh);
  expect(report.faults).toEqual([]);
  const used = new Uint8Array(report.points);
  for (const { nodes } of mesh.blocks) for (const node of nodes) used[node] = 1;
  expect(used.indexOf(0), "the first unused point").toBe(-1);
  return report;
}
