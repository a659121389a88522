import { type Command, InvalidArgumentError, Option } from "commander";
import { type MeshOptions, mesh } from "../index.js";
import { GEOMETRY_FORMATS } from "../io/geometry-formats.js";
import { ELEMENTS, METHODS } from "../methods.js";
import { readGeometryFile } from "./inputs.js";
import { parseNumber } from "./numbers.js";
import { addRunOptions, type RunFlags, repeatable, runAndWrite } from "./run.js";
import { loadSelector, parseSelector, SELECTOR_FORMS, type Selector } from "./selector.js";

interface RefineFlag {
  readonly selector: Selector;
  readonly size: number;
}

interface MeshFlags extends RunFlags, Omit<MeshOptions, "refine"> {
  readonly refine?: readonly RefineFlag[];
  readonly scale?: number;
}

export function addMeshCommand(program: Command, signal: AbortSignal): void {
  const methods = METHODS.map(({ name }) => name);
  const side = new Option("--side <side>", "outside fills a box around the part (default: inside)");
  const command = program
    .command("mesh")
    .description("mesh a geometry")
    .argument("<input>", `a geometry file: ${GEOMETRY_FORMATS.map(({ name }) => name).join(", ")}`)
    .optionsGroup("What to mesh:")
    .addOption(new Option("--element <type>", "the type of every element; tri meshes the surface").choices(ELEMENTS))
    .addOption(new Option("--method <name>", "by default, the best for the job").choices(methods))
    .addOption(side.choices(["inside", "outside", "both"]))
    .option("--feature-angle <degrees>", "keep edges that turn by more; 180 keeps none", parseNumber)
    .option("--scale <factor>", "multiply the input; sizes and positions are in the output's unit", parseNumber)
    .optionsGroup("Sizes:")
    .option("--size <length>", "the edge length, where nothing asks for a smaller one", parseNumber)
    .option("--uniform", "no automatic refinement")
    .option("--count <number>", "about this many elements", parseNumber)
    .option("--tolerance <share>", "the largest distance from the geometry, as a share of its diagonal", parseNumber)
    .option("--min-size <length>", "the floor of automatic refinement", parseNumber)
    .option("--grading <ratio>", "the largest size ratio of neighbours", parseNumber)
    .option("--size-expr <formula>", 'the size as a formula of x, y and z, such as "0.1+0.2*abs(x)"')
    .option("--refine <selector=size>", `a local size in ${SELECTOR_FORMS}; may be repeated`, repeatable(parseRefine));
  addRunOptions(command).action((input: string, flags: MeshFlags) => meshFile(input, flags, signal));
}

function parseRefine(text: string): RefineFlag {
  // A name or a path may hold "=" too.
  const split = text.lastIndexOf("=");
  if (split < 0) throw new InvalidArgumentError("It needs a size after =, as in sphere:0,0,0,5=0.2.");
  return { selector: parseSelector(text.slice(0, split)), size: parseNumber(text.slice(split + 1)) };
}

function meshFile(input: string, flags: MeshFlags, signal: AbortSignal): Promise<void> {
  const { output, format, json, scale, refine: refineFlags, ...options } = flags;
  const selectorFiles = (refineFlags ?? []).flatMap(({ selector }) => ("file" in selector ? [selector.file] : []));
  const load = async ({ selector, size }: RefineFlag) => ({
    ...(await loadSelector(selector, { scale, signal })),
    size,
  });
  return runAndWrite(flags, [input, ...selectorFiles], signal, async (running) => {
    const geometry = await readGeometryFile(input, { scale, signal });
    const refine = refineFlags && (await Promise.all(refineFlags.map(load)));
    return mesh(geometry, { ...options, ...running, refine });
  });
}
