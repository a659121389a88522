/** What the commands that make a mesh share: their options, and the way from a job to files and a report. */

import { availableParallelism } from "node:os";
import { type Command, Option } from "commander";
import type { Mesh, MeshOptions, Result, RunOptions } from "../index.js";
import { MESH_FORMATS } from "../io/mesh-formats.js";
import type { Input } from "../method-entry.js";
import { METHODS, methodFor } from "../methods.js";
import { printable } from "../model/text.js";
import { readMeshFile } from "./inputs.js";
import { parseNumber } from "./numbers.js";
import { Outputs } from "./outputs.js";
import { withProgress } from "./progress.js";
import { rankIn } from "./ranks.js";
import { runSummary } from "./summary.js";

export interface RunFlags extends Pick<RunOptions, "backend" | "threads" | "strict" | "renumber"> {
  readonly output: readonly string[];
  readonly format?: string;
  readonly elementName?: string;
  readonly json?: boolean;
  readonly saveTree?: string;
  readonly tree?: string;
}

/** The flags of `mesh` that settle the kind of element before there is any. */
interface ElementFlags extends Pick<MeshOptions, "element" | "method" | "extrude" | "sphere"> {
  readonly order?: 1 | 2;
}

const USUAL_THREADS = 8;

const MIXED_TYPES = {
  solid: ["hex", "wedge", "pyramid", "tet"],
  drawing: ["quad", "tri"],
  cad: ["quad", "tri"],
  image: [],
  slice: [],
  parts: [],
} as const;

export function addOutputOptions(command: Command): Command {
  const format = new Option("--format <format>", "the format of the outputs, whatever their extension");
  return command
    .optionsGroup("Output:")
    .requiredOption("-o, --output <file>", "where to write the mesh; may be repeated", repeatable(String))
    .addOption(format.choices(MESH_FORMATS.map(({ name }) => name)))
    .option("--element-name <name>", "for INP, such as C3D8I or C3D20R; one for each type, with commas between")
    .option("--renumber", "number the nodes and elements for a small bandwidth")
    .addOption(jsonOption());
}

export function addRunOptions(command: Command): Command {
  const backend = new Option(
    "--backend <backend>",
    "gpu takes any WebGPU adapter or fails; auto takes the CPU if none is at hand",
  );
  return addOutputOptions(command)
    .optionsGroup("Running:")
    .addOption(backend.choices(["auto", "gpu", "cpu"]).default("auto"))
    .option("--threads <number>", `for work on the CPU (default: one a core, up to ${USUAL_THREADS})`, parseNumber)
    .option("--strict", "make any warning an error");
}

export function jsonOption(): Option {
  return new Option("--json", "print the report, alone, as JSON on standard output");
}

/** Collects each use of an option. */
export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/**
 * Checks that the outputs can hold what the flags ask for, runs `job`, writes its mesh and prints its report.
 * Where the element depends on the input, `job` calls `expect` once it knows. No output may replace one of `inputs`.
 */
export async function runAndWrite(
  flags: RunFlags & ElementFlags,
  inputs: readonly string[],
  signal: AbortSignal,
  job: (options: RunOptions, expect: (input: Input) => void) => Promise<Result>,
): Promise<void> {
  const outputs = await Outputs.plan(flags, inputs);
  function expect(input?: Input): void {
    const { element, input: meshed } = methodFor({ ...flags, saveTree: undefined }, input);
    // Mixed elements differ between solids and drawings.
    if (element === "mixed" && !input) return;
    const made = element === "mixed" ? MIXED_TYPES[meshed] : [element];
    const types = flags.extrude === undefined ? made : made.map((type) => (type === "tri" ? "wedge" : "hex"));
    // Until the input is known, it may be a drawing, unless the method says otherwise.
    const isFlat = meshed === "drawing" || meshed === "slice";
    const isPlanar = !flags.sphere && ((isFlat && input !== "cad") || !(input ?? flags.method));
    const order = Number(flags.order) === 2 ? 2 : 1;
    outputs.expect(
      types.map((type) => ({ type, order })),
      isPlanar,
    );
  }
  // Methods for different inputs may share a name.
  const named = new Set(METHODS.filter(({ name }) => name === flags.method).map(({ element }) => element));
  if (flags.element || (flags.method && named.size < 2)) expect();
  await runInto(outputs, flags, signal, (options) => job(options, expect));
}

/** The same for a job on the mesh in a file, which an output may replace if all of it was read. */
export async function readRunAndWrite(
  path: string,
  flags: RunFlags,
  inputs: readonly string[],
  signal: AbortSignal,
  job: (mesh: Mesh, options: RunOptions) => Promise<Result>,
): Promise<void> {
  const outputs = await Outputs.plan(flags, inputs);
  await runInto(outputs, flags, signal, async (options) => {
    const { mesh, notes } = await readMeshFile(path, signal);
    outputs.expect(mesh);
    if (notes.length > 0) await outputs.spare(path, `, of which not all was read (${notes[0].message})`);
    const result = await job(mesh, options);
    return { mesh: result.mesh, report: { ...result.report, input: { path, notes } } };
  });
}

async function runInto(
  outputs: Outputs,
  flags: RunFlags,
  signal: AbortSignal,
  job: (options: RunOptions) => Promise<Result>,
): Promise<void> {
  const report = await withProgress(async (onProgress) => {
    onProgress({ stage: "read", fraction: 0 });
    const { mesh, report, tree } = await job({ ...runOptionsOf(flags), signal, onProgress });
    onProgress({ stage: "write", fraction: 1 });
    return { ...report, outputs: await outputs.write(mesh, signal, tree) };
  });
  printReport(report, flags);
}

export function runOptionsOf({ backend, threads, strict, renumber }: RunFlags): RunOptions {
  // A launcher has given the other cores to other ranks.
  const usual = rankIn(process.env).ranks > 1 ? 1 : Math.min(USUAL_THREADS, availableParallelism());
  return { backend, threads: threads ?? usual, strict, renumber };
}

export function printReport(report: Parameters<typeof runSummary>[0], { json }: RunFlags): void {
  if (json) console.log(JSON.stringify(report, undefined, 2));
  else console.error(runSummary(report));
  for (const warning of report.warnings) console.error(`warning: ${printable(warning)}`);
  if (!report.valid) process.exitCode = 1;
}
