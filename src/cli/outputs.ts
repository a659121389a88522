import { type Mesh, MeshwrightError, writeFiles } from "../index.js";
import { meshFormatOf } from "../io/mesh-formats.js";
import { StagedFile } from "./staged-file.js";

interface Output {
  readonly file: StagedFile;
  readonly format: string;
}

/** Fails, before any work is done, if an output has no format, cannot be written, or is one of `inputs`. */
export async function planOutputs(
  paths: readonly string[],
  format: string | undefined,
  inputs: readonly string[],
): Promise<Output[]> {
  const outputs: Output[] = [];
  for (const path of paths) {
    const output = { format: format ?? meshFormatOf(path), file: await StagedFile.at(path) };
    for (const input of inputs) {
      if (!(await output.file.replaces(input))) continue;
      throw new MeshwrightError("bad-option", `${path}: the output would replace the input. Choose another path.`);
    }
    outputs.push(output);
  }
  return outputs;
}

/** No file is replaced until all are complete. */
export async function writeOutputs(mesh: Mesh, outputs: readonly Output[], signal: AbortSignal): Promise<void> {
  try {
    for (const { file, format } of outputs) {
      for await (const { stream } of writeFiles(mesh, format)) await file.write(stream, signal);
    }
    for (const { file } of outputs) await file.commit();
  } finally {
    await Promise.all(outputs.map(({ file }) => file.discard()));
  }
}
