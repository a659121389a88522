import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import type { DataArray, Mesh } from "../../model/mesh.js";
import type { MeshReading } from "../mesh-formats.js";
import { quoted, Scanner } from "../scanner.js";
import { asByteText } from "../text-encoding.js";
import { assemble, type Grid } from "../vtu/assemble.js";
import type { Values } from "../vtu/values.js";
import { LegacyArrays } from "./arrays.js";

/** A legacy unstructured grid of version 1 to 5.1, in text or binary. */
export async function readVtk(source: Uint8Array, { name, task }: MeshReading): Promise<Mesh> {
  const file = new Scanner(asByteText(source), name);
  const arrays = new LegacyArrays(file, readHeader(file), task);
  const [onPoints, onRows, fields]: DataArray[][] = [[], [], []];
  let [points, cells, types]: [Values?, Omit<Grid["rows"], "types">?, Values?] = [];
  let section = { arrays: fields, rows: 0 };

  while (!file.atEnd()) {
    if (file.accept("points")) {
      const count = arrays.count();
      points = await arrays.values(file.word(), 3 * count);
    } else if (file.accept("cells")) {
      cells = await readCells(file, arrays);
    } else if (file.accept("cell_types")) {
      types = await arrays.values("int", arrays.count());
    } else if (file.accept("point_data")) {
      section = { arrays: onPoints, rows: arrays.count() };
    } else if (file.accept("cell_data")) {
      section = { arrays: onRows, rows: arrays.count() };
    } else {
      for (const array of await arrays.attribute(section.rows)) section.arrays.push(array);
    }
  }

  const fail = (cause: string): never => {
    throw new MeshwrightError("bad-input", `${name}: ${cause}. Export the mesh again.`);
  };
  if (!points || !cells || !types) return fail("it lacks POINTS, CELLS or CELL_TYPES, and may be cut off");
  if (types.length !== cells.offsets.length) fail(`it has ${cells.offsets.length} cells, but ${types.length} types`);
  for (const [list, rows] of [[onPoints, points.length / 3] as const, [onRows, types.length] as const]) {
    const misfit = list.find(({ components, values }) => values.length !== components * rows);
    if (misfit) fail(`the array ${quoted(misfit.name)} does not have ${rows} rows`);
  }
  return assemble({ points: new Float64Array(points), rows: { ...cells, types }, onPoints, onRows, fields }, name);
}

/** Whether the file is binary. */
function readHeader(file: Scanner): boolean {
  file.skipSpace();
  if (!/^#\s*vtk\s+DataFile/i.test(file.restOfLine())) {
    file.fail('a legacy VTK file starts with "# vtk DataFile". If this one is XML, name it .vtu.');
  }
  file.skipLine();
  file.skipLine();
  file.skipSpace();
  const isBinary = file.accept("binary");
  if (!isBinary && !file.accept("ascii")) file.expected("ASCII or BINARY");
  file.skipSpace();
  if (!file.accept("dataset")) file.expected("DATASET");
  if (file.accept("unstructured_grid")) return isBinary;
  const remedy = "Save it as an unstructured grid; in ParaView, use Clean to Grid first";
  throw new MeshwrightError("unsupported", `${file.name}: the file holds a ${quoted(file.word())}. ${remedy}.`);
}

/** Before version 5, each cell's nodes follow their count. From then on, the offsets are an array of their own. */
async function readCells(file: Scanner, arrays: LegacyArrays): Promise<Omit<Grid["rows"], "types">> {
  const [count, size] = [arrays.count(), arrays.count()];
  if (count > MAX_ELEMENTS) {
    const cause = `${count} cells are past the limit of ${MAX_ELEMENTS}`;
    throw new MeshwrightError("limit", `${file.name}: ${cause}. Export a part of the mesh.`);
  }
  const start = file.position;
  const miscounted = () => file.fail("the cells do not agree with their counts. Export the mesh again.", start);
  if (arrays.nextLineIs("offsets")) {
    const offsets = await arrays.values(file.word(), count);
    file.skipSpace();
    if (!file.accept("connectivity")) file.expected("CONNECTIVITY");
    const isSound = offsets.every((offset, at) => offset >= (at > 0 ? offsets[at - 1] : 0) && Number.isInteger(offset));
    if (!isSound || (count > 0 && (offsets[0] !== 0 || offsets[count - 1] !== size))) miscounted();
    return { offsets: offsets.subarray(1), connectivity: await arrays.values(file.word(), size) };
  }

  const connectivity = await arrays.values("int", size);
  if (count > size) miscounted();
  const offsets = new Int32Array(count);
  let from = 0;
  for (let cell = 0, to = 0; cell < count; cell++) {
    const length = connectivity[from++];
    if (!(length >= 0 && from + length <= size)) miscounted();
    for (let k = 0; k < length; k++) connectivity[to++] = connectivity[from++];
    offsets[cell] = to;
  }
  if (from !== size) miscounted();
  return { offsets, connectivity };
}
