import type { Command } from "commander";
import { improve } from "../index.js";
import { readGeometryFile } from "./inputs.js";
import { addRunOptions, type RunFlags, readRunAndWrite } from "./run.js";

interface ImproveFlags extends RunFlags {
  readonly geometry?: string;
}

export function addImproveCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("improve")
    .description("untangle and smooth a mesh from any tool")
    .argument("<mesh>", "a mesh file")
    .option("--geometry <file>", "the surface for boundary nodes to slide on");
  addRunOptions(command).action((path: string, flags: ImproveFlags) =>
    readRunAndWrite(path, flags, flags.geometry ? [flags.geometry] : [], signal, async (mesh, running) => {
      const geometry = flags.geometry === undefined ? undefined : await readGeometryFile(flags.geometry, { signal });
      return improve(mesh, { ...running, geometry });
    }),
  );
}
