import { MeshwrightError } from "../../host/base/errors.js";
import { cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { matchSides } from "../../host/base/sides.js";
import type { Block, Mesh } from "../model/mesh.js";
import { assertMeshLayout } from "../quality/mesh-layout.js";

/** What drawing needs of a mesh, whatever the cut and wherever the points are. */
export interface Topology {
  /** The number of each block's first element, and then the count of all. */
  readonly firstElement: readonly number[];
  /** The number of each block's first side. Surface elements have no sides here. */
  readonly firstSide: readonly number[];
  /** One a side: the element beyond it, or -1. */
  readonly beyond: Int32Array;
  /** The last group of each side that is in one. Both sides of an interface are. */
  readonly sideGroups: ReadonlyMap<number, number>;
  /** The last group of each surface element that is in one. */
  readonly elementGroups: ReadonlyMap<number, number>;
  /** Surface elements that have only points of solids. Many tools list boundary faces so. */
  readonly covered: ReadonlySet<number>;
}

const known = new WeakMap<Mesh, Topology>();

export function isSolid({ type }: Block): boolean {
  return SHAPES[type].dimension === 3;
}

/** It is found once for each mesh object. */
export function topologyOf(mesh: Mesh): Topology {
  const topology = known.get(mesh) ?? findTopology(mesh);
  known.set(mesh, topology);
  return topology;
}

function findTopology(mesh: Mesh): Topology {
  assertMeshLayout(mesh);
  const { blocks, points } = mesh;
  const firstElement = [0];
  for (const [index, block] of blocks.entries()) firstElement.push(firstElement[index] + cellCount(block));
  const covered = coveredElements(mesh, firstElement);
  const solids = blocks.map((block) => (isSolid(block) ? block : { ...block, nodes: new Uint32Array() }));
  const { first, partner } = matchSides(solids, points.length / 3);
  const groups = groupsOf(mesh, firstElement, first, partner);

  // The pairs of sides become neighbours in place. A pair is done when the later of its sides is reached.
  const beyond = partner;
  for (const [index, block] of solids.entries()) {
    const width = SHAPES[block.type].sides.length;
    for (let element = firstElement[index], side = first[index], left = cellCount(block); left > 0; left--, element++) {
      for (const end = side + width; side < end; side++) {
        const other = partner[side];
        if (other < 0) {
          beyond[side] = -1;
        } else if (other > side) {
          beyond[side] = element;
        } else {
          beyond[side] = beyond[other];
          beyond[other] = element;
        }
      }
    }
  }
  return { firstElement, firstSide: first, beyond, ...groups, covered };
}

/** It also refuses nodes that are no points. */
function coveredElements({ blocks, points }: Mesh, firstElement: readonly number[]): Set<number> {
  const inSolid = new Uint8Array(points.length / 3);
  for (const block of blocks) {
    const { nodes } = block;
    const mark = Number(isSolid(block));
    for (let at = 0; at < nodes.length; at++) {
      if (nodes[at] >= inSolid.length) {
        throw new MeshwrightError("bad-input", `an element uses point ${nodes[at]}, which the mesh does not have.`);
      }
      inSolid[nodes[at]] |= mark;
    }
  }
  const covered = new Set<number>();
  for (const [index, block] of blocks.entries()) {
    if (isSolid(block)) continue;
    const stride = nodesPerCell(block);
    for (let at = 0; at < block.nodes.length; at += stride) {
      const isCovered = block.nodes.subarray(at, at + stride).every((node) => inSolid[node] === 1);
      if (isCovered) covered.add(firstElement[index] + at / stride);
    }
  }
  return covered;
}

/** A group holds a surface element by listing all of its sides. */
function groupsOf(
  { blocks, groups }: Mesh,
  firstElement: readonly number[],
  firstSide: readonly number[],
  partner: Int32Array,
): Pick<Topology, "sideGroups" | "elementGroups"> {
  const sideGroups = new Map<number, number>();
  const elementGroups = new Map<number, number>();
  for (const [group, { sides }] of groups.entries()) {
    const listed = new Map<number, number>();
    for (let at = 0; at < sides.length; at += 3) {
      const [block, element, side] = sides.subarray(at, at + 3);
      const width = SHAPES[blocks[block].type].sides.length;
      if (isSolid(blocks[block])) {
        const number = firstSide[block] + width * element + side;
        sideGroups.set(number, group);
        if (partner[number] >= 0) sideGroups.set(partner[number], group);
      } else {
        const number = firstElement[block] + element;
        listed.set(number, (listed.get(number) ?? 0) | (1 << side));
        if (listed.get(number) === 2 ** width - 1) elementGroups.set(number, group);
      }
    }
  }
  return { sideGroups, elementGroups };
}
