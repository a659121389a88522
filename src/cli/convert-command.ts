import type { Command } from "commander";
import { verify } from "../quality/verify.js";
import { runJob } from "../run.js";
import { addRunOptions, type RunFlags, readRunAndWrite } from "./run.js";

export function addConvertCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("convert")
    .description("write a mesh from any tool in another format")
    .argument("<mesh>", "a mesh file");
  addRunOptions(command).action((path: string, flags: RunFlags) =>
    readRunAndWrite(path, flags, [], signal, (mesh, running) => {
      const job = { ...running, backend: "cpu" } as const;
      return runJob(job, async (task) => ({ mesh, report: { ...(await verify(mesh, task)), method: "convert" } }));
    }),
  );
}
