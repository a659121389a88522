import { MeshwrightError } from "../../../host/base/errors.js";
import { nodesPerCell } from "../../../host/base/shapes.js";
import type { DataArray, Mesh } from "../../model/mesh.js";
import { encodeBase64 } from "../base64.js";
import { quoted } from "../scanner.js";
import { type Pieces, text } from "../writing/pieces.js";
import { firstElements, groupBy } from "../writing/sets.js";
import {
  ATTACHMENT_DIMENSION,
  ATTACHMENT_ENTITY,
  CELL_IDS,
  CELL_TYPES,
  GROUP,
  isReserved,
  POINT_IDS,
  REGION,
  REGION_NAME,
} from "./conventions.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A VTK unstructured grid, in pieces. Arrays are inline base64, so the file is exact, and well-formed XML. */
export function* writeVtu(mesh: Mesh): Pieces {
  checkNames(mesh.pointData, "point");
  checkNames(mesh.cellData, "cell");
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
  yield* regionNames(mesh);
  yield open("Piece", counts);
  yield* element("Points", {}, array({ Name: "Points", NumberOfComponents: 3 }, mesh.points));
  yield* element("Cells", {}, cells(mesh, firstCells));
  yield* element("PointData", { GlobalIds: mesh.globalIds && POINT_IDS }, pointArrays(mesh));
  yield* element("CellData", { Scalars: REGION, GlobalIds: mesh.globalIds && CELL_IDS }, cellArrays(mesh, firstCells));
  yield text("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

function checkNames(arrays: readonly DataArray[], kind: string): void {
  const seen = new Set<string>();
  for (const { name } of arrays) {
    if (seen.has(name) || isReserved(name)) {
      throw new MeshwrightError("bad-input", `the name of the ${kind} array ${quoted(name)} is taken. Rename it.`);
    }
    seen.add(name);
  }
}

function* regionNames(mesh: Mesh): Pieces {
  const byName = groupBy(Object.entries(mesh.regionNames), ([, name]) => name);
  if (byName.size === 0) return;
  yield open("FieldData");
  for (const [name, entries] of byName) {
    const regions = Int32Array.from(entries, ([region]) => Number(region));
    yield* array({ Name: REGION_NAME + name, NumberOfTuples: regions.length }, regions);
  }
  yield text("</FieldData>\n");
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

function* pointArrays({ pointData, attachment, globalIds }: Mesh): Pieces {
  yield* dataArrays(pointData);
  if (attachment) {
    yield* array({ Name: ATTACHMENT_DIMENSION }, attachment.dimension);
    yield* array({ Name: ATTACHMENT_ENTITY }, attachment.entity);
  }
  if (globalIds) yield* idArray(POINT_IDS, globalIds.points);
}

function* cellArrays({ blocks, cellData, groups, globalIds }: Mesh, firstCells: readonly number[]): Pieces {
  const regions = new Int32Array(firstCells[blocks.length]);
  for (const [index, { region }] of blocks.entries()) regions.fill(region, firstCells[index], firstCells[index + 1]);
  yield* array({ Name: REGION }, regions);
  yield* dataArrays(cellData);
  for (const [name, namesakes] of groupBy(groups, (group) => group.name)) {
    const masks = new Uint8Array(regions.length);
    for (const { sides } of namesakes) {
      for (let at = 0; at < sides.length; at += 3) masks[firstCells[sides[at]] + sides[at + 1]] |= 1 << sides[at + 2];
    }
    yield* array({ Name: GROUP + name }, masks);
  }
  if (globalIds) yield* idArray(CELL_IDS, globalIds.elements);
}

function* dataArrays(arrays: readonly DataArray[]): Pieces {
  for (const { name, components, values } of arrays) {
    yield* array({ Name: name, NumberOfComponents: components > 1 ? components : undefined }, values);
  }
}

function idArray(name: string, ids: Float64Array): Pieces {
  return arrayOfParts({ type: "Int64", IdType: 1, Name: name }, [BigInt64Array.from(ids, (id) => BigInt(id))]);
}

function array(attributes: Attributes, values: DataArray["values"] | Uint8Array): Pieces {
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
