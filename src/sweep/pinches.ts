import { gather } from "../../host/base/arrays.js";
import { nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { matchSides, OPEN } from "../../host/base/sides.js";
import { minus, norm, plus, scaled, type Vector, vectorAt } from "../../host/base/vectors.js";
import type { Mesh } from "../model/mesh.js";
import { groupBy, isPlanar } from "../model/runs.js";

/** Each copy of a node moves this share of the way to the middle of its neighbours. */
const RETREAT = 0.01;

/**
 * Where a flat mesh touches itself at a node, layers would meet along an edge. Each fan of elements there gets a node
 * of its own. `pinches` are the nodes that were parted. All blocks must be of one type and order.
 */
export function unpinched(mesh: Mesh): { mesh: Mesh; pinches: number[] } {
  const count = mesh.points.length / 3;
  const [corners, width] = [SHAPES[mesh.blocks[0].type].vertices, nodesPerCell(mesh.blocks[0])];
  const { first, partner } = matchSides(mesh.blocks, count);
  const blocks = mesh.blocks.map((block) => ({ ...block, nodes: block.nodes.slice() }));
  // A side stands for the corner that it leaves.
  const onwards = (side: number, steps: number) => side - (side % corners) + ((side + steps) % corners);
  const slotOf = (side: number) => {
    const block = first.findLastIndex((start) => start <= side);
    return { nodes: blocks[block].nodes, at: width * Math.floor((side - first[block]) / corners) + (side % corners) };
  };
  const nodeOf = (side: number) => slotOf(side).nodes[slotOf(side).at];
  const open = [...partner.keys()].filter((side) => partner[side] === OPEN);
  const shared = [...groupBy(open, nodeOf)].filter(([, sides]) => sides.length > 1);
  if (shared.length === 0) return { mesh, pinches: [] };

  const isFlat = isPlanar(mesh);
  const copies = shared.flatMap(([node, sides]) => sides.map((side, at) => ({ node, side, isNew: at > 0 })));
  const added = copies.filter(({ isNew }) => isNew).map(({ node }) => node);
  const sources = Uint32Array.from([...Array(count).keys(), ...added]);
  const points = gather(mesh.points, 3, sources);
  let next = count;
  for (const { node, side, isNew } of copies) {
    const copy = isNew ? next++ : node;
    const here = vectorAt(mesh.points, node);
    const ways: Vector[] = [];
    for (let corner = side; corner !== OPEN; corner = partner[onwards(corner, corners - 1)]) {
      for (const steps of [1, corners - 1]) ways.push(minus(vectorAt(points, nodeOf(onwards(corner, steps))), here));
      slotOf(corner).nodes[slotOf(corner).at] = copy;
    }
    const moved = ways.reduce((sum, way) => plus(sum, way, RETREAT / ways.length), here);
    points.set(isFlat ? moved : scaled(moved, norm(here) / norm(moved)), 3 * copy);
  }
  const pointData = mesh.pointData.map((array) => ({
    ...array,
    values: gather(array.values, array.components, sources),
  }));
  return { mesh: { ...mesh, points, blocks, pointData }, pinches: shared.map(([node]) => node) };
}
