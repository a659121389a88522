import { cellCount, nodesPerCell } from "../../../host/base/shapes.js";
import type { Block, Group, Mesh } from "../../model/mesh.js";
import { Gauge } from "../../quality/gauge.js";

/** A wedge's nodes, and then its sides, with both triangles running the other way round. */
const MIRRORED_NODES = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13];
const MIRRORED_SIDES = [0, 1, 4, 3, 2];

/** Releases of VTK disagree on which way a wedge's triangles run, so the way of most wedges in a file is positive. */
export function orientWedges(mesh: Mesh): Mesh {
  let blocks = mesh.blocks;
  const isMirrored = new Set<number>();
  // The linear and the quadratic wedge have not always agreed with each other either.
  for (const order of [1, 2]) {
    const isWedge = (block: Block) => block.type === "wedge" && block.order === order;
    if (blocks.filter(isWedge).reduce((sum, block) => sum + votes(mesh.points, block), 0) >= 0) continue;
    for (const [index, block] of blocks.entries()) if (isWedge(block)) isMirrored.add(index);
    blocks = blocks.map((block) => (isWedge(block) ? mirrored(block) : block));
  }
  const regroup = ({ name, sides }: Group): Group => ({
    name,
    sides: sides.map((value, at) => (at % 3 === 2 && isMirrored.has(sides[at - 2]) ? MIRRORED_SIDES[value] : value)),
  });
  return { ...mesh, blocks, groups: mesh.groups.map(regroup) };
}

/** The wedges of positive volume, less those of negative. */
function votes(points: Float64Array, block: Block): number {
  const gauge = new Gauge(points, block, 0);
  let sum = 0;
  for (let element = 0, count = cellCount(block); element < count; element++) {
    gauge.load(element);
    sum += Math.sign(gauge.size()) || 0;
  }
  return sum;
}

function mirrored(block: Block): Block {
  const width = nodesPerCell(block);
  return { ...block, nodes: block.nodes.map((_, at) => block.nodes[at - (at % width) + MIRRORED_NODES[at % width]]) };
}
