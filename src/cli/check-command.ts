import type { Command } from "commander";
import { Task } from "../../host/base/task.js";
import { MeshwrightError } from "../index.js";
import { checkAndPick } from "../quality/bad-elements.js";
import { verify } from "../quality/verify.js";
import { readMeshFile } from "./inputs.js";
import { parseNumber } from "./numbers.js";
import { Outputs } from "./outputs.js";
import { withProgress } from "./progress.js";
import { jsonOption } from "./run.js";
import { checkSummary } from "./summary.js";

interface CheckFlags {
  readonly output?: string;
  readonly below?: number;
  readonly json?: boolean;
}

export function addCheckCommand(program: Command, signal: AbortSignal): void {
  program
    .command("check")
    .description("verify a mesh from any tool, and print its quality; exit 1 if it is invalid")
    .argument("<mesh>", "a mesh file")
    .option("-o, --output <file.vtu>", "write the elements that are at fault, to look at")
    .option("--below <quality>", "write those with a lower scaled Jacobian too", parseNumber)
    .addOption(jsonOption())
    .action(async (path: string, flags: CheckFlags) => {
      const report = await checkFile(path, flags, signal);
      console.log(flags.json ? JSON.stringify(report, undefined, 2) : checkSummary(path, report));
      if (!report.valid) process.exitCode = 1;
    });
}

async function checkFile(path: string, { output, below }: CheckFlags, signal: AbortSignal) {
  if (output === undefined ? below !== undefined : !/\.vtu$/i.test(output)) {
    throw new MeshwrightError("bad-option", "the bad elements go to a VTU file. Name one, as in -o bad.vtu.");
  }
  const outputs = await Outputs.plan({ output: output === undefined ? [] : [output] }, [path]);
  return withProgress(async (onProgress) => {
    const task = new Task({ signal, onProgress });
    await task.stage("read", 0);
    const { mesh, notes } = await readMeshFile(path, signal);
    const input = { path, notes };
    await task.stage("verify", 0.3);
    if (output === undefined) return { ...(await verify(mesh, task)), input };
    const { report, picked, count } = await checkAndPick(mesh, below ?? -Infinity, task);
    await outputs.write(picked, signal);
    return { ...report, input, bad: { path: output, elements: count } };
  });
}
