import { gather } from "../../host/base/arrays.js";
import { cellCount, nodesPerCell } from "../../host/base/shapes.js";
import type { DataArray, Group, Mesh } from "./mesh.js";
import { firstElements } from "./runs.js";

const GONE = 2 ** 32 - 1;

/**
 * The mesh with these points, and for each block these elements, in the order given. Groups, arrays, attachment and
 * ids go with them. The points must include all that the elements use.
 */
export function rearranged(mesh: Mesh, points: Uint32Array, elements: readonly Uint32Array[]): Mesh {
  const { blocks, attachment, globalIds } = mesh;
  const pointNumbers = inverse(points, mesh.points.length / 3);
  const elementNumbers = blocks.map((block, index) => inverse(elements[index], cellCount(block)));
  const rows = rowsOf(mesh, elements);
  const chosen = (arrays: readonly DataArray[], order: Uint32Array) =>
    arrays.map((array) => ({ ...array, values: gather(array.values, array.components, order) }));
  return {
    points: gather(mesh.points, 3, points),
    blocks: blocks.map((block, index) => ({
      ...block,
      nodes: gather(pointNumbers, 1, gather(block.nodes, nodesPerCell(block), elements[index])),
    })),
    regionNames: mesh.regionNames,
    groups: mesh.groups.map((group) => regrouped(group, elementNumbers)),
    pointData: chosen(mesh.pointData, points),
    cellData: chosen(mesh.cellData, rows),
    ...(attachment && {
      attachment: { dimension: gather(attachment.dimension, 1, points), entity: gather(attachment.entity, 1, points) },
    }),
    ...(globalIds && {
      globalIds: { points: gather(globalIds.points, 1, points), elements: gather(globalIds.elements, 1, rows) },
    }),
  };
}

/** The numbers in the whole mesh of each block's chosen elements. */
export function rowsOf({ blocks }: Mesh, elements: readonly Uint32Array[]): Uint32Array {
  const first = firstElements(blocks);
  const rows = new Uint32Array(elements.reduce((sum, { length }) => sum + length, 0));
  let row = 0;
  for (const [index, list] of elements.entries()) for (const element of list) rows[row++] = first[index] + element;
  return rows;
}

/** The place in `order` of each number below `count`. */
export function inverse(order: Uint32Array, count: number): Uint32Array {
  const places = new Uint32Array(count).fill(GONE);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  return places;
}

function regrouped(group: Group, elementNumbers: readonly Uint32Array[]): Group {
  const sides = group.sides.slice();
  for (let at = 0; at < sides.length; at += 3) sides[at + 1] = elementNumbers[sides[at]][sides[at + 1]];
  return { ...group, sides: sides.filter((_, at) => sides[at - (at % 3) + 1] !== GONE) };
}
