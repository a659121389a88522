import { cellCount } from "../../../host/base/shapes.js";
import type { Mesh } from "../../model/mesh.js";
import { nodeSlots } from "../../model/node-orders.js";
import type { Notes } from "../notes.js";
import { arraysOf, type VtkArray } from "../vtu/arrays.js";
import { CELL_TYPES } from "../vtu/conventions.js";
import { bigEndian, bigEndianNodes } from "../writing/big-endian.js";
import { type NameRule, renamed } from "../writing/names.js";
import { lines, type Pieces, text } from "../writing/pieces.js";

const TYPE_NAMES = {
  Uint8Array: "unsigned_char",
  Int32Array: "int",
  Uint32Array: "unsigned_int",
  Float32Array: "float",
  Float64Array: "double",
};

/** VTK reads a word into 256 bytes, and an escaped byte takes three. */
const NAMES: NameRule = { clean: (name) => name, longest: 85 };

/** A binary unstructured grid of version 4.2, which old readers take as well as new. It has the arrays of a VTU file. */
export function* writeVtk(mesh: Mesh, notes: Notes): Pieces {
  const { points, blocks } = mesh;
  const { onPoints, onCells, fields } = arraysOf(mesh);
  const cells = blocks.reduce((sum, block) => sum + cellCount(block), 0);
  const entries = blocks.reduce((sum, { nodes }) => sum + nodes.length, cells);

  yield lines(["# vtk DataFile Version 4.2", "Written by meshwright", "BINARY", "DATASET UNSTRUCTURED_GRID"]);
  yield text(`POINTS ${points.length / 3} double\n`);
  yield* bigEndian(points);
  yield text(`\nCELLS ${cells} ${entries}\n`);
  for (const block of blocks) yield* bigEndianNodes(block, nodeSlots(block), 0, true);
  yield text(`\nCELL_TYPES ${cells}\n`);
  for (const block of blocks) {
    yield* bigEndian(new Int32Array(cellCount(block)).fill(CELL_TYPES[block.type][block.order - 1]));
  }
  yield text("\n");
  yield* field(fields, notes);

  const [regions, ...others] = onCells;
  yield lines([`CELL_DATA ${cells}`, `SCALARS ${regions.name} int 1`, "LOOKUP_TABLE default"]);
  yield* contents(regions.values);
  yield* field(others, notes);
  if (onPoints.length > 0) yield text(`POINT_DATA ${points.length / 3}\n`);
  yield* field(onPoints, notes);
}

function* field(arrays: readonly VtkArray[], notes: Notes): Pieces {
  if (arrays.length > 0) yield text(`FIELD FieldData ${arrays.length}\n`);
  const named = arrays.map((array) => ({ subject: "array" as const, name: array.name, array }));
  for (const { name, array } of renamed(named, NAMES, notes)) {
    const { components, values } = array;
    yield text(
      `${escaped(name)} ${components} ${values.length / components} ${TYPE_NAMES[values[Symbol.toStringTag]]}\n`,
    );
    yield* contents(values);
  }
}

function* contents(values: VtkArray["values"]): Pieces {
  if (values.BYTES_PER_ELEMENT === 1) yield new Uint8Array(values);
  else yield* bigEndian(values as Exclude<typeof values, Uint8Array>);
  yield text("\n");
}

/** As VTK spells a name in one word. */
function escaped(name: string): string {
  const spell = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return name.replace(/[^!#$&-~]+/g, (characters) => Array.from(text(characters), spell).join(""));
}
