import { gather } from "../../../host/base/arrays.js";
import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import { cellCount, SHAPES } from "../../../host/base/shapes.js";
import type { Block, DataArray, Group, Mesh } from "../../model/mesh.js";
import type { MeshReading } from "../mesh-formats.js";
import { quoted } from "../scanner.js";
import { asByteText } from "../text-encoding.js";
import { type CellArrays, toBlocks } from "./cells.js";
import {
  ATTACHMENT_DIMENSION,
  ATTACHMENT_ENTITY,
  CELL_IDS,
  GROUP,
  isReserved,
  POINT_IDS,
  REGION,
  REGION_NAME,
} from "./conventions.js";
import { type ArrayElement, parseDocument, type VtkDocument } from "./document.js";
import { holdsNumbers, ValueReader, type Values } from "./values.js";
import { orientWedges } from "./wedges.js";

/** Reads a VTK unstructured grid of one piece. */
export async function readVtu(bytes: Uint8Array, { name, task }: MeshReading): Promise<Mesh> {
  const document = parseDocument(asByteText(bytes), name);
  const { pointCount, rowCount } = countsOf(document);
  const reader = new ValueReader(document, task);
  const points = new Float64Array(await reader.read(required(document, "Points"), 3 * pointCount));
  const onPoints = await readSection(document, reader, "PointData", pointCount);
  const onRows = await readSection(document, reader, "CellData", rowCount);
  const regions = take(onRows, REGION, (value) => value === (value | 0));
  const { blocks, cells } = toBlocks({ ...(await readCells(document, reader, rowCount)), regions }, pointCount, name);
  const onCells = onRows.map((array) => ({ ...array, values: gather(array.values, array.components, cells) }));

  const groups = takeGroups(onCells, blocks);
  const attachment = takePair(onPoints, ATTACHMENT_DIMENSION, onPoints, ATTACHMENT_ENTITY);
  const ids = takePair(onPoints, POINT_IDS, onCells, CELL_IDS);
  return orientWedges({
    points,
    blocks,
    regionNames: await readRegionNames(document, reader),
    groups,
    pointData: withFreeNames(onPoints),
    cellData: withFreeNames(onCells),
    ...(attachment && {
      attachment: { dimension: new Uint8Array(attachment[0]), entity: new Int32Array(attachment[1]) },
    }),
    ...(ids && { globalIds: { points: new Float64Array(ids[0]), elements: new Float64Array(ids[1]) } }),
  });
}

function countsOf({ file, root, pieces }: VtkDocument): { pointCount: number; rowCount: number } {
  if (root.type !== "UnstructuredGrid" || pieces.length > 1) {
    const found = root.type === "UnstructuredGrid" ? `${pieces.length} pieces` : `a ${quoted(root.type ?? "")}`;
    const remedy = "Save it as one unstructured grid; in ParaView, use Clean to Grid first";
    throw new MeshwrightError("unsupported", `${file.name}: the file holds ${found}. ${remedy}.`);
  }
  const [pointCount, rowCount] = ["NumberOfPoints", "NumberOfCells"].map((key) => {
    const count = wholeNumber(pieces[0]?.[key]);
    if (count !== undefined) return count;
    throw new MeshwrightError("bad-input", `${file.name}: no <Piece> states its ${key}. Export the mesh again.`);
  });
  if (rowCount > MAX_ELEMENTS) {
    const cause = `${rowCount} cells are past the limit of ${MAX_ELEMENTS}`;
    throw new MeshwrightError("limit", `${file.name}: ${cause}. Export a part of the mesh.`);
  }
  return { pointCount, rowCount };
}

function wholeNumber(text: string | undefined): number | undefined {
  return text !== undefined && /^\s*\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
}

function required({ arrays, file }: VtkDocument, section: string, name?: string): ArrayElement {
  const found = arrays.find((array) => array.section === section && (!name || array.attributes.Name === name));
  if (found) return found;
  const missing = `<${section}> has no array${name ? ` "${name}"` : ""}`;
  throw new MeshwrightError("bad-input", `${file.name}: ${missing}. Export the mesh again.`);
}

async function readCells(
  document: VtkDocument,
  reader: ValueReader,
  count: number,
): Promise<Omit<CellArrays, "regions">> {
  const ends = required(document, "Cells", "offsets");
  const offsets = await reader.read(ends, count);
  const falling = offsets.findIndex((end, cell) => !Number.isInteger(end) || end < (cell > 0 ? offsets[cell - 1] : 0));
  if (falling >= 0) reader.fail(ends, `does not rise at cell ${falling}. It must give where each cell's nodes end`);
  return {
    offsets,
    connectivity: await reader.read(required(document, "Cells", "connectivity"), offsets.at(-1) ?? 0),
    types: await reader.read(required(document, "Cells", "types"), count),
  };
}

async function readSection(document: VtkDocument, reader: ValueReader, section: string, rows: number) {
  const arrays: DataArray[] = [];
  for (const array of document.arrays) {
    if (array.section !== section || !holdsNumbers(array)) continue;
    const { Name, NumberOfComponents } = array.attributes;
    const components = wholeNumber(NumberOfComponents || "1") || reader.fail(array, "has no valid NumberOfComponents");
    arrays.push({ name: Name || "unnamed", components, values: await reader.read(array, components * rows) });
  }
  return arrays;
}

async function readRegionNames(document: VtkDocument, reader: ValueReader): Promise<Record<number, string>> {
  const names: Record<number, string> = {};
  for (const array of document.arrays) {
    const { Name, NumberOfTuples } = array.attributes;
    if (array.section !== "FieldData" || !Name?.startsWith(REGION_NAME) || !holdsNumbers(array)) continue;
    for (const region of await reader.read(array, wholeNumber(NumberOfTuples) ?? 1)) {
      names[region] = Name.slice(REGION_NAME.length);
    }
  }
  return names;
}

function find(arrays: readonly DataArray[], name: string, allows: (value: number) => boolean): number {
  return arrays.findIndex((array) => array.name === name && array.components === 1 && array.values.every(allows));
}

/** Removes the scalar array of this name from the list, if all of its values are allowed. */
function take(arrays: DataArray[], name: string, allows: (value: number) => boolean): Values | undefined {
  const index = find(arrays, name, allows);
  return index < 0 ? undefined : arrays.splice(index, 1)[0].values;
}

/** Takes two arrays of whole numbers, or neither. */
function takePair(one: DataArray[], name: string, other: DataArray[], otherName: string): Values[] | undefined {
  if (find(one, name, Number.isInteger) < 0 || find(other, otherName, Number.isInteger) < 0) return undefined;
  return [take(one, name, Number.isInteger), take(other, otherName, Number.isInteger)] as Values[];
}

function takeGroups(arrays: DataArray[], blocks: readonly Block[]): Group[] {
  const names = arrays.map(({ name }) => name).filter((name) => name.startsWith(GROUP));
  return names.flatMap((name) => {
    const masks = take(arrays, name, (mask) => mask === (mask & 0xff));
    if (!masks) return [];
    const sides: number[] = [];
    let cell = 0;
    for (const [index, block] of blocks.entries()) {
      const sideCount = SHAPES[block.type].sides.length;
      for (let element = 0, count = cellCount(block); element < count; element++, cell++) {
        if (masks[cell] === 0) continue;
        for (let side = 0; side < sideCount; side++) if ((masks[cell] >> side) & 1) sides.push(index, element, side);
      }
    }
    return [{ name: name.slice(GROUP.length), sides: Uint32Array.from(sides) }];
  });
}

/** Puts "_" before a name that is reserved or repeated, so that the mesh can be written again. */
function withFreeNames(arrays: readonly DataArray[]): DataArray[] {
  const taken = new Set<string>();
  return arrays.map((array, index) => {
    let name = isReserved(array.name) ? `_${array.name}` : array.name;
    while (taken.has(name)) name += `_${index}`;
    taken.add(name);
    return { ...array, name };
  });
}
