import type { Command } from "commander";
import { Frame } from "../geometry/frame.js";
import { type Inspection, inspect } from "../index.js";
import { GEOMETRY_FORMATS } from "../io/geometry-formats.js";
import { readGeometryFile } from "./inputs.js";
import { parseNumber } from "./numbers.js";
import { withProgress } from "./progress.js";
import { jsonOption } from "./run.js";
import { printable, significant, table, wholeNumber } from "./text.js";

/** The summary shows no more than this; the JSON has all. */
const MOST_PATCHES = 12;
const MOST_POSITIONS = 4;

export function addInspectCommand(program: Command, signal: AbortSignal): void {
  program
    .command("inspect")
    .description("say what a geometry holds, where it is faulty, and what meshing will assume")
    .argument("<input>", `a geometry file: ${GEOMETRY_FORMATS.map(({ name }) => name).join(", ")}`)
    .option("--scale <factor>", "multiply the input", parseNumber)
    .addOption(jsonOption())
    .action(async (path: string, { json, scale }: { json?: boolean; scale?: number }) => {
      const report = await withProgress(async (onProgress) => {
        onProgress({ stage: "read", fraction: 0 });
        return inspect(await readGeometryFile(path, { scale, signal }), { signal, onProgress });
      });
      console.log(json ? JSON.stringify(report, undefined, 2) : summary(path, report));
    });
}

function summary(path: string, report: Inspection): string {
  const { shape, faults } = report;
  const verdict = faults.length === 0 ? "no faults" : counted(faults.length, "kind of fault", "kinds of fault");
  const what = shape === "solid" ? "a solid" : "a sheet, which has no inside";
  return `${printable(path)}: ${what}; ${verdict}\n${table([...contentRows(report), ...faultRows(report)])}`;
}

function contentRows(report: Inspection): string[][] {
  const { triangles, bounds, unit, area, volume, shells, cavities = 0, genus, patches, features } = report;
  const corner = (first: number) =>
    `(${bounds
      .slice(first, first + 3)
      .map((value) => significant(value, 6))
      .join(", ")})`;
  const size = [0, 1, 2].map((axis) => significant(bounds[axis + 3] - bounds[axis], 6)).join(" × ");
  const names = patches.slice(0, MOST_PATCHES).map(({ name }) => name);
  if (patches.length > names.length) names.push(`and ${wholeNumber(patches.length - names.length)} more`);
  const rows = {
    triangles: triangles && wholeNumber(triangles),
    size: `${size}, from ${corner(0)} to ${corner(3)}`,
    unit,
    area: significant(area, 6),
    volume: volume && significant(volume, 6),
    topology: shells && `${counted(shells, "shell")}, ${counted(cavities, "cavity", "cavities")}, genus ${genus}`,
    features:
      features &&
      `${counted(features.pieces, "smooth piece")}, ${counted(features.creases, "crease")}, ${counted(features.corners, "corner")}`,
    patches: names.join(", "),
  };
  return Object.entries(rows).flatMap(([label, value]) => (value ? [[label, value]] : []));
}

function faultRows({ faults, bounds }: Inspection): string[][] {
  const frame = new Frame(bounds);
  return faults.flatMap(({ kind, message, positions }) => {
    const others = positions
      .slice(1, MOST_POSITIONS)
      .map((at) => frame.placeText(frame.toLocal(Float64Array.from(at))));
    return [[kind, message], ...(others.length > 0 ? [["", `also at ${others.join(", ")}`]] : [])];
  });
}

function counted(count: number, one: string, several = `${one}s`): string {
  return `${wholeNumber(count)} ${count === 1 ? one : several}`;
}
