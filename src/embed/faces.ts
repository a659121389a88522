/** Which faces of a mesh can be seen, once some of its elements are left out. */
import { Growing } from "../../host/base/growing.js";
import { cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import type { Mesh } from "../model/mesh.js";
import { isSolid, type Topology } from "./topology.js";

/** a, b, c and d of the plane ax + by + cz + d = 0. */
export type Plane = ArrayLike<number>;

/** One an element: 1 if its centre is on or above the plane, and it passes the test. */
export function shownElements(
  { points, blocks }: Mesh,
  { firstElement }: Topology,
  plane: Plane | undefined,
  only: ((element: number) => boolean) | undefined,
): Uint8Array {
  const shown = new Uint8Array(firstElement[blocks.length]).fill(1);
  if (plane) {
    const heights = heightsOver(plane, points);
    for (const [index, block] of blocks.entries()) {
      const { nodes } = block;
      const { vertices } = SHAPES[block.type];
      const stride = nodesPerCell(block);
      for (let start = 0, element = firstElement[index]; start < nodes.length; start += stride, element++) {
        let sum = 0;
        for (let at = start; at < start + vertices; at++) sum += heights[nodes[at]];
        if (sum < 0) shown[element] = 0;
      }
    }
  }
  if (only) {
    for (let element = 0; element < shown.length; element++) if (shown[element] && !only(element)) shown[element] = 0;
  }
  return shown;
}

function heightsOver(plane: Plane, points: Float64Array): Float64Array {
  const [a, b, c, d] = Array.from(plane);
  const heights = new Float64Array(points.length / 3);
  for (let point = 0; point < heights.length; point++) {
    heights[point] = a * points[3 * point] + b * points[3 * point + 1] + c * points[3 * point + 2] + d;
  }
  return heights;
}

/** For each block, pairs of an element of it and a side that has nothing shown beyond. A surface element has side 0. */
export function visibleFaces({ blocks }: Mesh, topology: Topology, shown: Uint8Array): Uint32Array[] {
  const { firstElement, firstSide, beyond, covered } = topology;
  return blocks.map((block, index) => {
    const faces = new Growing(new Uint32Array());
    const add = (element: number, side: number) => {
      faces.push(element);
      faces.push(side);
    };
    const first = firstElement[index];
    const width = isSolid(block) ? SHAPES[block.type].sides.length : 0;
    for (let element = 0, count = cellCount(block); element < count; element++) {
      if (!shown[first + element]) continue;
      if (width === 0 && !covered.has(first + element)) add(element, 0);
      const start = firstSide[index] + width * element;
      for (let side = 0; side < width; side++) {
        const neighbour = beyond[start + side];
        if (neighbour < 0 || !shown[neighbour]) add(element, side);
      }
    }
    return faces.toArray();
  });
}
