import { type Mesh, MeshwrightError } from "../index.js";
import { checkTakes, checkWritable, meshFormatOf, type OutputFile, writeFiles } from "../io/mesh-formats.js";
import type { FormatNote } from "../io/notes.js";
import type { Kind } from "../model/node-orders.js";
import { namesPolyMesh, StagedCase } from "./staged-case.js";
import { StagedFile } from "./staged-file.js";

interface OutputFlags {
  readonly output: readonly string[];
  readonly format?: string;
  readonly elementName?: string;
}

/** An output, as the report lists it. */
interface Written {
  readonly path: string;
  readonly format: string;
  readonly notes: readonly FormatNote[];
}

interface Output {
  readonly path: string;
  readonly format: string;
  readonly place: StagedFile | StagedCase;
}

/** The files that a command is to write. */
export class Outputs {
  private constructor(
    private readonly outputs: readonly Output[],
    private readonly elementName: string | undefined,
  ) {}

  /** Fails, before any work is done, if an output has no format, cannot be written, or is one of `inputs`. */
  static async plan({ output: paths, format: given, elementName }: OutputFlags, inputs: readonly string[]) {
    const outputs: Output[] = [];
    for (const path of paths) {
      const format = given ?? (namesPolyMesh(path) ? "openfoam" : meshFormatOf(path));
      checkWritable(format, [], { elementName });
      const place = format === "openfoam" ? await StagedCase.at(path) : await StagedFile.at(path);
      outputs.push({ path, format, place });
    }
    if (elementName !== undefined && !outputs.some(({ format }) => format === "inp")) {
      throw new MeshwrightError("bad-option", "--element-name is for INP files. Add -o mesh.inp, or leave it out.");
    }
    const planned = new Outputs(outputs, elementName);
    for (const input of inputs) await planned.spare(input);
    return planned;
  }

  /** Fails if an output would replace this file. `detail` goes on from "the input". */
  async spare(input: string, detail = ""): Promise<void> {
    for (const { path, place } of this.outputs) {
      if (!(place instanceof StagedFile && (await place.replaces(input)))) continue;
      const cause = `the output would replace the input${detail}`;
      throw new MeshwrightError("bad-option", `${path}: ${cause}. Choose another path.`);
    }
  }

  /** Fails if a format could not hold the mesh, or one of this kind of element. */
  expect(subject: Mesh | Kind, isPlanar = false): void {
    const options = { elementName: this.elementName };
    for (const { format } of this.outputs) {
      if ("blocks" in subject) checkTakes(format, subject, options);
      else checkWritable(format, [subject], { ...options, isPlanar });
    }
  }

  /** No file is replaced until all are complete. */
  async write(mesh: Mesh, signal: AbortSignal): Promise<Written[]> {
    const { outputs, elementName } = this;
    const written: Written[] = [];
    try {
      for (const { path, format, place } of outputs) {
        const notes: FormatNote[] = [];
        const onNote = (note: FormatNote) => notes.push(note);
        for await (const file of writeFiles(mesh, format, { elementName, onNote })) await stage(place, file, signal);
        written.push({ path, format, notes });
      }
      for (const { place } of outputs) await place.commit();
    } finally {
      await Promise.all(outputs.map(({ place }) => place.discard()));
    }
    return written;
  }
}

function stage(place: Output["place"], file: OutputFile, signal: AbortSignal): Promise<void> {
  return place instanceof StagedCase ? place.write(file, signal) : place.write(file.stream, signal);
}
