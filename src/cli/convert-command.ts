import type { Command } from "commander";
import { MeshwrightError } from "../index.js";
import { verify } from "../quality/verify.js";
import { runJob } from "../run.js";
import { addOutputOptions, type RunFlags, readRunAndWrite } from "./run.js";

interface ConvertFlags extends RunFlags {
  readonly keepInvalid?: boolean;
}

export function addConvertCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("convert")
    .description("verify a mesh from any tool, and write it in another format")
    .argument("<mesh>", "a mesh file")
    .option("--keep-invalid", "write the mesh even if it is invalid; the exit status is then still 1");
  addOutputOptions(command).action((path: string, flags: ConvertFlags) =>
    readRunAndWrite(path, flags, [], signal, (mesh, running) =>
      runJob({ ...running, backend: "cpu" }, async (job) => {
        await job.stage("verify", 0.3);
        const report = await verify(mesh, job);
        if (report.valid || flags.keepInvalid) return { mesh, report: { ...report, method: "convert" } };
        const remedy = "Run check to see all faults, or add --keep-invalid to write it as it is";
        throw new MeshwrightError("bad-input", `${path}: the mesh is invalid: ${report.faults[0].message} ${remedy}.`);
      }),
    ),
  );
}
