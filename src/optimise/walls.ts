/** The faces of any mesh that smoothing must keep in place, and what that leaves each node free to do. */
import { bucketsOf } from "../../host/base/arrays.js";
import { Growing } from "../../host/base/growing.js";
import { cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { matchSides } from "../../host/base/sides.js";
import { FIXED } from "../../host/kernels/workpiece.js";
import type { Block, Mesh } from "../model/mesh.js";
import { SideCursor } from "../quality/side-cursor.js";

/** Boundaries, interfaces between regions, named faces, and surface elements. */
export interface Walls {
  /** Four vertices a face. A triangle repeats its last. */
  readonly quads: Uint32Array;
  /** One a face: equal for faces with the same regions and groups, and odd for surface elements. */
  readonly labels: Uint32Array;
  /** Three a face: its normal, as long as twice its area. */
  readonly normals: Float64Array;
  /** One a point: FIXED on the rims and inner borders of a surface mesh, else 0. */
  readonly pinned: Uint8Array;
}

/** The blocks that fill space, or else the surface elements. */
export function highestBlocks({ blocks }: Mesh): Block[] {
  const solids = blocks.filter(({ type, nodes }) => nodes.length > 0 && SHAPES[type].dimension === 3);
  return solids.length > 0 ? solids : blocks.filter(({ nodes }) => nodes.length > 0);
}

export function wallsOf(mesh: Mesh): Walls {
  const blocks = highestBlocks(mesh);
  const pinned = new Uint8Array(mesh.points.length / 3);
  const { first, partner } = matchSides(blocks, pinned.length);
  const quads = new Growing(new Uint32Array());
  const labels = new Growing(new Uint32Array());
  const numbers = new Map<string, number>();
  function add(vertices: Uint32Array, length: number, label: string): void {
    for (let corner = 0; corner < 4; corner++) quads.push(vertices[Math.min(corner, length - 1)]);
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    labels.push(numbers.get(label) ?? 0);
  }

  const names = new Map<number, string>();
  for (const [group, { sides }] of mesh.groups.entries()) {
    for (let at = 0; at < sides.length; at += 3) {
      const block = blocks.indexOf(mesh.blocks[sides[at]]);
      if (block < 0) continue;
      const side = first[block] + sides[at + 1] * SHAPES[blocks[block].type].sides.length + sides[at + 2];
      names.set(side, `${names.get(side) ?? ""} ${group}`);
    }
  }
  const [side, other] = [new SideCursor(blocks, first), new SideCursor(blocks, first)];
  for (let index = 0; index < partner.length; index++) {
    side.select(index);
    if (partner[index] >= 0) other.select(partner[index]);
    const here = (side.cells as Block).region;
    const there = partner[index] >= 0 ? (other.cells as Block).region : -1;
    if (!names.has(index) && here <= there) continue;
    if (side.length > 2) add(side.vertices, side.length, `${here} ${there}${names.get(index) ?? ""}`);
    else pinned[side.vertices[0]] = pinned[side.vertices[1]] = FIXED;
  }

  // Many tools name a boundary by listing its faces as elements. Those count apart from the sides that they lie on.
  for (const block of mesh.blocks.filter(({ type }) => SHAPES[type].dimension === 2)) {
    const stride = nodesPerCell(block);
    for (let cell = 0; cell < cellCount(block); cell++) {
      add(block.nodes.subarray(stride * cell), SHAPES[block.type].vertices, `element ${block.region}`);
    }
  }
  const isElement = Array.from(numbers.keys(), (label) => label.startsWith("element"));
  const kinds = labels.toArray().map((label) => 2 * label + Number(isElement[label]));
  return { quads: quads.toArray(), labels: kinds, normals: normalsOf(mesh.points, quads.toArray()), pinned };
}

function normalsOf(points: Float64Array, quads: Uint32Array): Float64Array {
  return new Float64Array((3 * quads.length) / 4).map((_, at) => {
    const first = 4 * Math.floor(at / 3);
    const across = (from: number, turn: number) =>
      points[3 * quads[first + from + 2] + ((at + turn) % 3)] - points[3 * quads[first + from] + ((at + turn) % 3)];
    return across(0, 1) * across(1, 2) - across(0, 2) * across(1, 1);
  });
}

/** How the walls lie around each node. */
export interface Bends {
  /** The sine of the largest angle between a face and the mean. -1 off the walls, and 1 where labels meet. */
  readonly sines: Float32Array;
  /** The axes that a node must keep, if that alone keeps it on its walls; else FIXED. */
  readonly locks: Uint8Array;
  /** The side of a square as large as the largest face at the node. */
  readonly sizes: Float64Array;
}

/** A face whose normal is this near an axis, or another normal, lies in that plane. */
export const FLAT = 1e-6;

export function bendsOf({ quads, labels, normals, pinned }: Walls): Bends {
  const { starts, items } = bucketsOf(quads, pinned.length);
  const sines = new Float32Array(pinned.length).fill(-1);
  const sizes = new Float64Array(pinned.length);
  const locks = pinned.slice();
  for (let node = 0; node < pinned.length; node++) {
    if (starts[node] === starts[node + 1]) continue;
    const faces = Array.from(items.subarray(starts[node], starts[node + 1]), (slot) => slot >> 2);
    const vectors = faces.map((face) => Array.from(normals.subarray(3 * face, 3 * face + 3)));
    const lengths = vectors.map((vector) => Math.hypot(...vector));
    const units = vectors.map((vector, at) => vector.map((value) => value / lengths[at]));
    sizes[node] = Math.sqrt(lengths.reduce((a, b) => Math.max(a, b)) / 2);
    sines[node] = largestSine(units.filter((_, at) => lengths[at] > 0));

    const axes = units.map((unit) => unit.findIndex((value) => Math.abs(value) > 1 - FLAT ** 2 / 2));
    const labelsSeen = new Map<number, number>();
    const differs = (key: number, label: number) => {
      if (!labelsSeen.has(key)) labelsSeen.set(key, label);
      return labelsSeen.get(key) !== label;
    };
    for (const [at, face] of faces.entries()) {
      const kind = labels[face] & 1;
      if (differs(kind, labels[face]) || pinned[node]) sines[node] = 1;
      locks[node] |= axes[at] < 0 || differs(2 + 2 * axes[at] + kind, labels[face]) ? FIXED : 1 << axes[at];
    }
  }
  return { sines, locks, sizes };
}

/** A face that is folded over, or listed the other way round, counts as lying in its plane. */
function largestSine(units: number[][]): number {
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const sum = [0, 1, 2].map((axis) =>
    units.reduce((total, unit) => total + unit[axis] * (dot(unit, units[0]) < 0 ? -1 : 1), 0),
  );
  const cosine = units.reduce((lowest, unit) => Math.min(lowest, Math.abs(dot(unit, sum)) / Math.hypot(...sum)), 1);
  return Math.sqrt(Math.max(0, 1 - cosine ** 2));
}
