import type { Command } from "commander";
import { verify } from "../quality/verify.js";
import { runJob } from "../run.js";
import { readMeshFile } from "./inputs.js";
import { addRunOptions, type RunFlags, runAndWrite } from "./run.js";

export function addConvertCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("convert")
    .description("write a mesh from any tool in another format")
    .argument("<mesh>", "a mesh file");
  addRunOptions(command).action((path: string, flags: RunFlags) =>
    runAndWrite(flags, [], signal, async (running) => {
      const mesh = await readMeshFile(path, signal);
      const job = { ...running, backend: "cpu" } as const;
      return runJob(job, async (task) => ({ mesh, report: { ...(await verify(mesh, task)), method: "convert" } }));
    }),
  );
}
