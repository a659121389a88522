import type { Command } from "commander";
import { check } from "../index.js";
import { readMeshFile } from "./inputs.js";
import { withProgress } from "./progress.js";
import { jsonOption } from "./run.js";
import { checkSummary } from "./summary.js";

export function addCheckCommand(program: Command, signal: AbortSignal): void {
  program
    .command("check")
    .description("verify a mesh from any tool, and print its quality; exit 1 if it is invalid")
    .argument("<mesh>", "a mesh file")
    .addOption(jsonOption())
    .action(async (path: string, { json }: { json?: boolean }) => {
      const report = await withProgress(async (onProgress) => {
        onProgress({ stage: "read", fraction: 0 });
        return check((await readMeshFile(path, signal)).mesh, { signal, onProgress });
      });
      console.log(json ? JSON.stringify(report, undefined, 2) : checkSummary(path, report));
      if (!report.valid) process.exitCode = 1;
    });
}
