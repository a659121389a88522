/** Small meshes with names, of every kind of element, and a description of a mesh that does not depend on numbering. */
import { cellCount, type ElementType, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import type { Block, Group, Mesh } from "../../src/model/mesh.js";
import { grid, joined, moved, quadratic } from "./grids.js";

export const TYPES = ["tri", "quad", "tet", "pyramid", "wedge", "hex"] as const;
export const KINDS = TYPES.flatMap((type) => ([1, 2] as const).map((order) => ({ type, order })));

type Test = (x: number, y: number, z: number) => boolean;

const placeOf = ({ points }: Mesh, point: number) => [...points.subarray(3 * point, 3 * point + 3)];

/** The sides, in the chosen blocks, whose vertices all pass the test. */
export function groupWhere(mesh: Mesh, name: string, test: Test, chosen = (_: Block) => true): Group {
  const sides: number[] = [];
  for (const [index, block] of mesh.blocks.entries()) {
    for (let element = 0; chosen(block) && element < cellCount(block); element++) {
      for (const [side, slots] of SHAPES[block.type].sides.entries()) {
        const places = slots.map((slot) => placeOf(mesh, block.nodes[nodesPerCell(block) * element + slot]));
        if (places.every(([x, y, z]) => test(x, y, z))) sides.push(index, element, side);
      }
    }
  }
  return { name, sides: Uint32Array.from(sides) };
}

function inRegion(mesh: Mesh, region: number, dx: number, dz = 0): Mesh {
  return {
    ...moved(mesh, (x, y, z) => [x + dx, y, z + dz]),
    blocks: mesh.blocks.map((block) => ({ ...block, region })),
  };
}

function withNames(linear: Mesh, order: 1 | 2): Mesh {
  const mesh = order === 2 ? quadratic(linear) : linear;
  const groups: Group[] = [
    { ...groupWhere(mesh, "inlet", (x) => x === 0), type: "patch" },
    groupWhere(mesh, "front", (_, y) => y === 0),
    groupWhere(
      mesh,
      "seam",
      (x) => x === 1,
      ({ region }) => region === 1,
    ),
  ];
  return { ...mesh, regionNames: { 1: "steel", 2: "brass" }, groups };
}

/**
 * Two unit cubes or squares along x: the regions "steel" and "brass". The groups are "inlet" at x = 0, "front" at y = 0,
 * and "seam" between the regions.
 */
export function bar(type: ElementType, order: 1 | 2 = 1): Mesh {
  return withNames(joined([inRegion(grid(type, 1), 1, 0), inRegion(grid(type, 1), 2, 1)]), order);
}

/** A hex of steel, and then cubes of pyramids and wedges in brass, with one of tets on the last. It has a bar's groups. */
export function mixed(order: 1 | 2 = 1): Mesh {
  const brass = [
    inRegion(grid("pyramid", 1), 2, 1),
    inRegion(grid("wedge", 1), 2, 2),
    inRegion(grid("tet", 1), 2, 2, 1),
  ];
  return withNames(joined([grid("hex", 1), ...brass]), order);
}

/** With edges that curve, faces that warp, and coordinates that need all their digits. A planar mesh stays planar. */
export function warped(mesh: Mesh, amount = 0.07): Mesh {
  const lift = mesh.points.some((value, at) => at % 3 === 2 && value !== 0) ? amount : 0;
  return moved(mesh, (x, y, z) => [
    x + amount * Math.sin(1 + 2 * y + 3 * z * x),
    y + amount * Math.sin(2 + 3 * x + z * y),
    z + lift * Math.sin(3 + 2 * x * y + z),
  ]);
}

/** A place, to the digits that every format keeps. */
export function spelled(place: readonly number[]): string {
  return [0, 1, 2].map((axis) => ((place[axis] ?? 0) + 1e-7 * Math.PI).toFixed(5)).join();
}

/** A face by its corners in their order, from whichever comes first. */
export function loop(corners: readonly string[]): string {
  const first = corners.length > 2 ? corners.indexOf([...corners].sort()[0]) : 0;
  return [...corners.slice(first), ...corners.slice(0, first)].join(" ");
}

/** Each region's elements by the places of their nodes, and each group's sides by those of their corners. */
export function described(mesh: Mesh) {
  const at = (block: Block, element: number, slots: Iterable<number>) =>
    [...slots].map((slot) => spelled(placeOf(mesh, block.nodes[nodesPerCell(block) * element + slot])));
  const regions: Record<string, string[]> = {};
  for (const block of mesh.blocks) {
    const name = mesh.regionNames[block.region] ?? block.region;
    const slots = [...Array(nodesPerCell(block)).keys()];
    const elements = Array.from({ length: cellCount(block) }, (_, element) => at(block, element, slots).join(" "));
    regions[name] = [...(regions[name] ?? []), ...elements].sort();
  }
  const groups = mesh.groups.map(({ name, sides }) => {
    const loops = Array.from({ length: sides.length / 3 }, (_, row) => {
      const [block, element, side] = sides.subarray(3 * row);
      return loop(at(mesh.blocks[block], element, SHAPES[mesh.blocks[block].type].sides[side]));
    });
    return [name, loops.sort()] as const;
  });
  return { regions, groups: Object.fromEntries(groups) };
}
