import { gather } from "../../host/base/arrays.js";
import { compact } from "../../host/base/compact.js";
import { type Cells, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { matchSides, OVERSHARED } from "../../host/base/sides.js";
import type { Task } from "../../host/base/task.js";
import { PointTree } from "../../host/trees/point-tree.js";
import { boundsOf, Frame } from "../geometry/frame.js";
import type { FaultList } from "./faults.js";
import { overlappingFaces } from "./overlaps.js";
import { Patch } from "./patch.js";
import { SideCursor } from "./side-cursor.js";

/** A gap narrower than this share of the thickness of the element beside it is a crack, and not a slot in the part. */
const CRACK_WIDTH = 1e-3;
/** An overlap is looked for this share of a face's width beyond it. */
const OVERLAP_DEPTH = 1e-4;
const BATCH = 8192;

/**
 * Lists the `open` sides whose centre lies on another. Hanging nodes and unmerged points leave a boundary that is
 * closed as far as indices go, so only the coordinates can show them.
 */
export async function findCracks(
  points: Float64Array,
  side: SideCursor,
  open: Uint32Array,
  faults: FaultList,
  task: Task,
): Promise<void> {
  const patch = new Patch(points);
  const centres = new Float64Array(3 * open.length);
  const widths = new Float64Array(open.length);
  const middle = new Float64Array(3);
  await task.inBatches(open.length, BATCH, (from, to) => {
    for (let k = from; k < to; k++) {
      side.select(open[k]);
      const { cells, element } = side;
      mean(points, side.vertices, 0, side.length, centres, 3 * k);
      mean(points, cells.nodes, element * nodesPerCell(cells), SHAPES[cells.type].vertices, middle, 0);
      patch.load(side, 0);
      widths[k] = CRACK_WIDTH * Math.min(patch.distance(middle, 0), patch.breadth());
    }
  });

  const tree = new PointTree(centres);
  const cracked = new Uint8Array(open.length);
  let current = 0;
  const test = (k: number) => {
    if (k !== current && !cracked[k] && patch.distance(centres, 3 * k) < widths[k]) cracked[k] = 1;
  };
  await task.inBatches(open.length, BATCH, (from, to) => {
    for (current = from; current < to; current++) {
      side.select(open[current]);
      patch.load(side, CRACK_WIDTH);
      tree.within(patch.box, test);
    }
  });
  for (let k = cracked.indexOf(1); k >= 0; k = cracked.indexOf(1, k + 1)) {
    side.select(open[k]);
    faults.addElement("crack", side.cells, side.element);
  }
}

/** Lists the `open` faces of a solid mesh that lie inside it. Its boundary must be closed and oriented. */
export async function findOverlaps(
  points: Float64Array,
  side: SideCursor,
  open: Uint32Array,
  faults: FaultList,
  task: Task,
): Promise<void> {
  const quads = new Uint32Array(4 * open.length);
  for (let k = 0; k < open.length; k++) {
    side.select(open[k]);
    for (let corner = 0; corner < 4; corner++) quads[4 * k + corner] = side.vertices[Math.min(corner, side.length - 1)];
  }
  const corners = gather(points, 3, compact(quads, points.length / 3));
  const local = new Frame(boundsOf(corners)).toLocal(corners);
  for (const face of await overlappingFaces(local, quads, OVERLAP_DEPTH, task)) {
    side.select(open[face]);
    faults.addElement("overlap", side.cells, side.element);
  }
}

/** Lists the edges that more than two of a solid mesh's `open` faces share. */
export function findPinches(pointCount: number, side: SideCursor, open: Uint32Array, faults: FaultList): void {
  // For the triangles and the quads of the skin, the side that each is.
  const owners: number[][] = [[], []];
  const skin = (["tri", "quad"] as const).map((type, index): Cells => {
    const width = SHAPES[type].vertices;
    const nodes = new Uint32Array(width * open.length);
    let length = 0;
    for (let k = 0; k < open.length; k++) {
      side.select(open[k]);
      if (side.length !== width) continue;
      for (let corner = 0; corner < width; corner++) nodes[length++] = side.vertices[corner];
      owners[index].push(open[k]);
    }
    return { type, order: 1, nodes: nodes.subarray(0, length) };
  });

  const { first, partner } = matchSides(skin, pointCount);
  const edge = new SideCursor(skin, first);
  const seen = new Set<number>();
  for (let k = partner.indexOf(OVERSHARED); k >= 0; k = partner.indexOf(OVERSHARED, k + 1)) {
    edge.select(k);
    side.select(owners[skin.indexOf(edge.cells)][edge.element]);
    faults.onFault?.("pinched", side.cells, side.element);
    const low = Math.min(edge.vertices[0], edge.vertices[1]);
    const high = Math.max(edge.vertices[0], edge.vertices[1]);
    if (seen.has(low * pointCount + high)) continue;
    seen.add(low * pointCount + high);
    faults.add("pinched", () => `the edge from point ${low} to ${high}${faults.near([low, high])}`);
  }
}

function mean(points: Float64Array, nodes: Uint32Array, first: number, count: number, out: Float64Array, at: number) {
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    for (let k = first; k < first + count; k++) sum += points[3 * nodes[k] + axis];
    out[at + axis] = sum / count;
  }
}
