import { nodesPerCell } from "../../../host/base/shapes.js";
import type { Mesh } from "../../model/mesh.js";
import { firstElements } from "../../model/runs.js";
import { encodeBase64 } from "../base64.js";
import { type Pieces, text } from "../writing/pieces.js";
import { arraysOf, type VtkArray } from "./arrays.js";
import { CELL_IDS, CELL_TYPES, POINT_IDS, REGION } from "./conventions.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A VTK unstructured grid, in pieces. Arrays are inline base64, so the file is exact, and well-formed XML. */
export function* writeVtu(mesh: Mesh): Pieces {
  const { onPoints, onCells, fields } = arraysOf(mesh);
  const firstCells = firstElements(mesh.blocks);
  const counts = { NumberOfPoints: mesh.points.length / 3, NumberOfCells: firstCells[mesh.blocks.length] };

  yield text('<?xml version="1.0" encoding="UTF-8"?>\n');
  yield open("VTKFile", {
    type: "UnstructuredGrid",
    version: "1.0",
    byte_order: "LittleEndian",
    header_type: "UInt64",
  });
  yield open("UnstructuredGrid");
  if (fields.length > 0) yield* element("FieldData", {}, fieldArrays(fields));
  yield open("Piece", counts);
  yield* element("Points", {}, array({ Name: "Points", NumberOfComponents: 3 }, mesh.points));
  yield* element("Cells", {}, cells(mesh, firstCells));
  yield* element("PointData", { GlobalIds: mesh.globalIds && POINT_IDS }, dataArrays(onPoints));
  yield* element("CellData", { Scalars: REGION, GlobalIds: mesh.globalIds && CELL_IDS }, dataArrays(onCells));
  yield text("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

function* cells({ blocks }: Mesh, firstCells: readonly number[]): Pieces {
  const ends = new Int32Array(firstCells[blocks.length]);
  const types = new Uint8Array(ends.length);
  let end = 0;
  for (const [index, block] of blocks.entries()) {
    const width = nodesPerCell(block);
    for (let cell = firstCells[index]; cell < firstCells[index + 1]; cell++) ends[cell] = end += width;
    types.fill(CELL_TYPES[block.type][block.order - 1], firstCells[index], firstCells[index + 1]);
  }
  // VTK takes signed indices without a copy, and these are all below 2³¹.
  const nodes = blocks.map((block) => block.nodes);
  yield* arrayOfParts({ type: "Int32", Name: "connectivity" }, nodes);
  yield* array({ Name: "offsets" }, ends);
  yield* array({ Name: "types" }, types);
}

function* fieldArrays(fields: readonly VtkArray[]): Pieces {
  for (const { name, values } of fields) yield* array({ Name: name, NumberOfTuples: values.length }, values);
}

function* dataArrays(arrays: Iterable<VtkArray>): Pieces {
  for (const { name, components, values } of arrays) {
    if (name === POINT_IDS || name === CELL_IDS) yield* idArray(name, values);
    else yield* array({ Name: name, NumberOfComponents: components > 1 ? components : undefined }, values);
  }
}

function idArray(name: string, ids: Iterable<number>): Pieces {
  return arrayOfParts({ type: "Int64", IdType: 1, Name: name }, [BigInt64Array.from(ids, (id) => BigInt(id))]);
}

function array(attributes: Attributes, values: VtkArray["values"]): Pieces {
  const type = values[Symbol.toStringTag].replace("Array", "").replace("Uint", "UInt");
  return arrayOfParts({ type, ...attributes }, [values]);
}

function* arrayOfParts(attributes: Attributes, parts: readonly ArrayBufferView[]): Pieces {
  const byteCount = BigUint64Array.of(BigInt(parts.reduce((sum, part) => sum + part.byteLength, 0)));
  yield open("DataArray", { ...attributes, format: "binary" });
  yield* encodeBase64([byteCount, ...parts]);
  yield text("\n</DataArray>\n");
}

function* element(name: string, attributes: Attributes, contents: Pieces): Pieces {
  yield open(name, attributes);
  yield* contents;
  yield text(`</${name}>\n`);
}

function open(name: string, attributes: Attributes = {}): Uint8Array {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return text(`<${name}${given.map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("")}>\n`);
}

/** XML has no spelling at all for most control characters. */
function escaped(value: string): string {
  return value
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}
