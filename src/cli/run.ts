/** What the commands that make a mesh share: their options, and the way from a job to files and a report. */

import { type Command, Option } from "commander";
import type { Mesh, Report, RunOptions } from "../index.js";
import { MESH_FORMATS } from "../io/mesh-formats.js";
import { planOutputs, writeOutputs } from "./outputs.js";
import { withProgress } from "./progress.js";
import { runSummary } from "./summary.js";
import { printable } from "./text.js";

export interface RunFlags extends Pick<RunOptions, "backend" | "strict"> {
  readonly output: readonly string[];
  readonly format?: string;
  readonly json?: boolean;
}

export function addRunOptions(command: Command): Command {
  const backend = new Option(
    "--backend <backend>",
    "gpu takes any WebGPU adapter or fails; auto falls back to the CPU",
  );
  const format = new Option("--format <format>", "the format of the outputs, whatever their extension");
  return command
    .optionsGroup("Output:")
    .requiredOption("-o, --output <file>", "where to write the mesh; may be repeated", repeatable(String))
    .addOption(format.choices(MESH_FORMATS.map(({ name }) => name)))
    .addOption(jsonOption())
    .optionsGroup("Running:")
    .addOption(backend.choices(["auto", "gpu", "cpu"]).default("auto"))
    .option("--strict", "make any warning an error");
}

export function jsonOption(): Option {
  return new Option("--json", "print the report, alone, as JSON on standard output");
}

/** Collects each use of an option. */
export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** Checks the outputs, runs `job`, writes its mesh and prints its report. No output may replace one of `inputs`. */
export async function runAndWrite(
  flags: RunFlags,
  inputs: readonly string[],
  signal: AbortSignal,
  job: (options: RunOptions) => Promise<{ mesh: Mesh; report: Report }>,
): Promise<void> {
  const outputs = await planOutputs(flags.output, flags.format, inputs);
  const report = await withProgress(async (onProgress) => {
    onProgress({ stage: "read", fraction: 0 });
    const { mesh, report } = await job({ backend: flags.backend, strict: flags.strict, signal, onProgress });
    onProgress({ stage: "write", fraction: 1 });
    await writeOutputs(mesh, outputs, signal);
    return report;
  });
  if (flags.json) console.log(JSON.stringify(report, undefined, 2));
  else console.error(runSummary(flags.output, report));
  for (const warning of report.warnings) console.error(`warning: ${printable(warning)}`);
}
