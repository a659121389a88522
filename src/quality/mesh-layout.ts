import { MeshwrightError } from "../../host/base/errors.js";
import { cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import type { Block, DataArray, Group, Mesh } from "../model/mesh.js";

const VALUE_TYPES = ["Float64Array", "Float32Array", "Int32Array", "Uint32Array"];

/** Throws "bad-input" unless a user's object has the fields, array types and lengths of a Mesh. */
export function assertMeshLayout(mesh: Mesh): void {
  need(isObject(mesh), "mesh", "an object with points and blocks");
  need(!("mesh" in mesh && !("points" in mesh)), "mesh", "the mesh itself: pass result.mesh, not the whole result");
  needRows(mesh.points, "mesh.points", ["Float64Array"], 3);
  const points = mesh.points.length / 3;
  eachOf(mesh.blocks, "mesh.blocks", checkBlock);
  const elements = mesh.blocks.reduce((sum, block) => sum + cellCount(block), 0);

  const { regionNames, attachment, globalIds } = mesh;
  const named = isObject(regionNames) && Object.values(regionNames).every((name) => typeof name === "string");
  need(named, "mesh.regionNames", "an object of names by region number, or {}");
  eachOf(mesh.groups, "mesh.groups", (group, path) => checkGroup(group, path, mesh.blocks));
  eachOf(mesh.pointData, "mesh.pointData", (array, path) => checkData(array, path, points));
  eachOf(mesh.cellData, "mesh.cellData", (array, path) => checkData(array, path, elements));
  if (attachment) {
    needRows(attachment.dimension, "mesh.attachment.dimension", ["Uint8Array"], 1, points);
    needRows(attachment.entity, "mesh.attachment.entity", ["Int32Array"], 1, points);
  }
  if (globalIds) {
    needRows(globalIds.points, "mesh.globalIds.points", ["Float64Array"], 1, points);
    needRows(globalIds.elements, "mesh.globalIds.elements", ["Float64Array"], 1, elements);
  }
}

function checkBlock(block: Block, path: string): void {
  need(Object.hasOwn(SHAPES, block.type), `${path}.type`, `one of ${Object.keys(SHAPES).join(", ")}`);
  need(block.order === 1 || block.order === 2, `${path}.order`, "1 or 2");
  need(block.region === (block.region | 0), `${path}.region`, "a whole number of 32 bits");
  needRows(block.nodes, `${path}.nodes`, ["Uint32Array"], nodesPerCell(block));
}

function checkGroup({ name, sides }: Group, path: string, blocks: readonly Block[]): void {
  need(typeof name === "string", `${path}.name`, "a string");
  needRows(sides, `${path}.sides`, ["Uint32Array"], 3);
  for (let at = 0; at < sides.length; at += 3) {
    const block = blocks[sides[at]];
    if (block && sides[at + 1] < cellCount(block) && sides[at + 2] < SHAPES[block.type].sides.length) continue;
    const triple = sides.subarray(at, at + 3).join(", ");
    need(false, `${path}.sides`, `triples of a block, an element and a side that exist, unlike ${triple}`);
  }
}

function checkData({ name, components, values }: DataArray, path: string, rows: number): void {
  need(typeof name === "string" && name !== "", `${path}.name`, "a string that is not empty");
  need(Number.isInteger(components) && components > 0, `${path}.components`, "a whole number above 0");
  needRows(values, `${path}.values`, VALUE_TYPES, components, rows);
}

function eachOf<T>(list: readonly T[], path: string, checkItem: (item: T, path: string) => void): void {
  need(Array.isArray(list), path, "an array, which may be empty");
  for (const [index, item] of list.entries()) {
    need(isObject(item), `${path}[${index}]`, "an object");
    checkItem(item, `${path}[${index}]`);
  }
}

/** The tag also knows an array from another frame, which instanceof does not. */
function needRows(values: ArrayLike<number>, path: string, types: string[], width: number, rows?: number): void {
  need(types.includes(Object.prototype.toString.call(values).slice(8, -1)), path, `of type ${types.join(" or ")}`);
  const { length } = values;
  if (rows === undefined) need(length % width === 0, path, `a multiple of ${width} long, not ${length}`);
  else need(length === width * rows, path, `${width * rows} long, not ${length}`);
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

function need(holds: boolean, path: string, wanted: string): void {
  if (!holds) throw new MeshwrightError("bad-input", `${path} must be ${wanted}.`);
}
