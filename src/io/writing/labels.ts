import type { Mesh } from "../../model/mesh.js";
import { firstElements } from "../../model/runs.js";
import type { Notes } from "../notes.js";

/** The number that a file gives each point and each element. */
export interface Labels {
  readonly points: Uint32Array;
  readonly elements: Uint32Array;
}

/**
 * The mesh's global ids, which the rest of a solver's input may refer to, or else 1, 2, 3 and so on.
 * Ids serve if they run from 1 to `greatest`, and if those of the points ascend, which they do not after renumbering.
 */
export function labelsOf({ points, blocks, globalIds }: Mesh, greatest: number, notes: Notes): Labels {
  if (globalIds && ascends(globalIds.points, greatest) && ascends(globalIds.elements.slice().sort(), greatest)) {
    return { points: new Uint32Array(globalIds.points), elements: new Uint32Array(globalIds.elements) };
  }
  if (globalIds) notes.omitted("the nodes and elements do not keep their numbers");
  return { points: counted(points.length / 3), elements: counted(firstElements(blocks)[blocks.length]) };
}

function ascends(ids: Float64Array, greatest: number): boolean {
  return ids.every((id, at) => Number.isInteger(id) && id > (at > 0 ? ids[at - 1] : 0) && id <= greatest);
}

function counted(count: number): Uint32Array {
  const labels = new Uint32Array(count);
  for (let at = 0; at < count; at++) labels[at] = at + 1;
  return labels;
}
