import { Task, type TaskOptions } from "../../host/base/task.js";
import type { Mesh } from "../model/mesh.js";
import type { CheckReport } from "../model/report.js";
import { assertMeshLayout } from "./mesh-layout.js";
import { verify } from "./verify.js";

/** Verifies a mesh from any source and measures its quality. Faults are reported; only what is no Mesh is refused. */
export async function check(mesh: Mesh, options: TaskOptions = {}): Promise<CheckReport> {
  assertMeshLayout(mesh);
  const task = new Task(options);
  await task.stage("verify", 0);
  const report = await verify(mesh, task);
  await task.stage("verify", 1);
  return report;
}
