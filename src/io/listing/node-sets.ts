/** Sets of nodes as groups, where they are just the nodes of some boundary faces. */
import { indicesWhere } from "../../../host/base/arrays.js";
import { nodesPerCell, SHAPES } from "../../../host/base/shapes.js";
import { matchSides, OPEN } from "../../../host/base/sides.js";
import type { Task } from "../../../host/base/task.js";
import type { Block, Group, Mesh } from "../../model/mesh.js";
import { sideOf } from "../../model/node-orders.js";
import { dimensionOf, pointsOf, sideSetsOf } from "../../model/runs.js";
import type { NodeSet } from "./listing.js";

interface BoundarySide {
  /** As a group lists it. */
  readonly triple: readonly number[];
  readonly points: readonly number[];
}

/** The new groups, and the sets that stay. A set that only repeats the nodes of a group of its name is neither. */
export async function sortNodeSets(mesh: Mesh, sets: readonly NodeSet[], task: Task) {
  const named = new Map(sideSetsOf(mesh).map(({ name, runs }) => [name.toLowerCase(), runs]));
  const groups: Group[] = [];
  const others: NodeSet[] = [];
  let boundary: Map<number, BoundarySide[]> | undefined;
  for (const set of sets) {
    await task.pause();
    const members = new Set(set.points);
    const namesake = named.get(set.name.toLowerCase());
    if (namesake) {
      const points = pointsOf(namesake);
      if (points.length !== members.size || !points.every((point) => members.has(point))) others.push(set);
      continue;
    }
    boundary ??= boundaryOf(mesh);
    const near = [...members].flatMap((point) => boundary?.get(point) ?? []);
    const covered = near.filter(({ points }) => points.every((point) => members.has(point)));
    if (new Set(covered.flatMap(({ points }) => points)).size < members.size) others.push(set);
    else groups.push({ name: set.name, sides: Uint32Array.from(covered.flatMap(({ triple }) => triple)) });
  }
  return { groups, others };
}

/** By their first point. */
function boundaryOf(mesh: Mesh): Map<number, BoundarySide[]> {
  const dimension = dimensionOf(mesh);
  const emptied = (block: Block) => ({ ...block, nodes: new Uint32Array() });
  const blocks = mesh.blocks.map((block) => (SHAPES[block.type].dimension === dimension ? block : emptied(block)));
  const { first, partner } = matchSides(blocks, mesh.points.length / 3);
  const boundary = new Map<number, BoundarySide[]>();
  for (const [index, block] of blocks.entries()) {
    const slots = SHAPES[block.type].sides.map((_, side) => sideOf(block, side).slots);
    const count = (first[index + 1] ?? partner.length) - first[index];
    for (const at of indicesWhere(count, (side) => partner[first[index] + side] === OPEN)) {
      const [element, side] = [Math.floor(at / slots.length), at % slots.length];
      const points = slots[side].map((slot) => block.nodes[nodesPerCell(block) * element + slot]);
      const list = boundary.get(points[0]) ?? [];
      list.push({ triple: [index, element, side], points });
      boundary.set(points[0], list);
    }
  }
  return boundary;
}
