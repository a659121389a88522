/**
 * The connections of a dual contour: a polygon for each cut edge, a mesh edge for each pair of samples on a face, and a
 * vertex for each cycle of polygons in a leaf. Corner 4e + k of polygon e lies in the leaf `around[4e + k]`, and the
 * side of the same number runs from it to the next corner.
 */
import { bucketsOf } from "../base/arrays.js";
import { Components } from "../base/components.js";
import type { Task } from "../base/task.js";
import { LatticeSet } from "../trees/lattice.js";
import type { CutEdges } from "./cut-edges.js";
import { pairSamples, type RimSample } from "./pairing.js";

/** For each cut edge, a point of the surface and the unit normal there. */
export interface Hermite {
  readonly points: Float64Array;
  readonly normals: Float64Array;
}

export interface Cycles {
  readonly count: number;
  /** The cycle of each corner. */
  readonly of: Uint32Array;
  /** The side that each is joined to; -1 for one that has both ends in one leaf. */
  readonly partner: Int32Array;
}

const BATCH = 1 << 16;

export function nextCorner(corner: number): number {
  return (corner & ~3) | ((corner + 1) & 3);
}

export async function findCycles(edges: CutEdges, hermite: Hermite, task: Task): Promise<Cycles> {
  const partner = await pairSides(edges, hermite, task);
  const cycles = new Components(partner.length);
  // Partners run in opposite directions.
  for (let side = 0; side < partner.length; side++) {
    cycles.join(side, nextCorner(partner[side] < 0 ? side : partner[side]));
  }
  const of = new Uint32Array(partner.length);
  let count = 0;
  for (let corner = 0; corner < of.length; corner++) {
    const root = cycles.root(corner);
    of[corner] = root === corner ? count++ : of[root];
  }
  return { count, of, partner };
}

async function pairSides(edges: CutEdges, hermite: Hermite, task: Task): Promise<Int32Array> {
  const { around } = edges;
  // Two leaves share one minimal face, so they name it.
  const faces = new LatticeSet();
  const faceOf = new Uint32Array(around.length).fill(around.length);
  await task.inBatches(around.length, BATCH, (from, to) => {
    for (let side = from; side < to; side++) {
      const [here, there] = [around[side], around[nextCorner(side)]];
      if (here !== there) faceOf[side] = faces.add(Math.min(here, there), Math.max(here, there), 0);
    }
  });

  const { starts, items } = bucketsOf(faceOf, faces.count);
  const partner = new Int32Array(around.length).fill(-1);
  function join(side: number, other: number): void {
    partner[side] = other;
    partner[other] = side;
  }
  await task.inBatches(faces.count, BATCH, (from, to) => {
    for (let face = from; face < to; face++) {
      const [first, end] = [starts[face], starts[face + 1]];
      if (end - first === 2) {
        join(items[first], items[first + 1]);
        continue;
      }
      const rim = rimOf(items.subarray(first, end), edges, hermite);
      for (const [one, other] of pairSamples(rim)) join(rim[one].side, rim[other].side);
    }
  });
  return partner;
}

/** The samples of the `sides` that cross one face, in that face's coordinates and in order round it. */
function rimOf(sides: Uint32Array, edges: CutEdges, { points, normals }: Hermite): (RimSample & { side: number })[] {
  const { around, boxes, inner, outer } = edges;
  const [a, b] = [4 * around[sides[0]], 4 * around[nextCorner(sides[0])]];
  const low = [0, 1, 2].map((axis) => Math.max(boxes[a + axis], boxes[b + axis]));
  const width = Math.min(boxes[a + 3], boxes[b + 3]);
  const across = low.findIndex(
    (start, axis) => Math.min(boxes[a + axis] + boxes[a + 3], boxes[b + axis] + boxes[b + 3]) - start < width / 2,
  );
  const axes = [(across + 1) % 3, (across + 2) % 3];

  const samples = Array.from(sides, (side) => {
    const at = 3 * (side >> 2);
    const [x, y] = axes.map((axis) => (points[at + axis] - low[axis]) / width);
    const [middleX, middleY] = axes.map(
      (axis) => ((inner[at + axis] + outer[at + axis]) / 2 - low[axis]) / width - 0.5,
    );
    const [normalX, normalY] = axes.map((axis) => normals[at + axis]);
    const outwards = Math.abs(middleX) > Math.abs(middleY) ? -normalY * middleX : normalX * middleY;
    const scale = (outwards > 0 ? -1 : 1) / (Math.hypot(normalX, normalY) || 1);
    return { side, x, y, dx: -normalY * scale, dy: normalX * scale, angle: Math.atan2(middleY, middleX) };
  });
  return samples.sort((one, other) => one.angle - other.angle);
}
