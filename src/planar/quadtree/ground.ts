/** What the tree methods ask of a canvas: what is inside, what is near the boundary, and which cells cover it. */
import { Growing } from "../../../host/base/growing.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { locate } from "../../../host/recovery/walk.js";
import { type Bounds, boundsOf } from "../../../host/trees/hilbert.js";
import { LEAST_SIDE, type Quadtree, ROOT_SIDE } from "../../../host/trees/quadtree.js";
import { SegmentTree } from "../../../host/trees/segment-tree.js";
import { VOID } from "../../geometry/planar/outline.js";
import { constrained } from "../constrained.js";
import type { Boundary, Canvas } from "../model.js";

const CELLS_A_PAUSE = 4096;
/** No point of a cell is further from its centre than this, in sides. */
const CELL_RADIUS = 0.71;
/** The usual size is looked for at this many places along each axis. */
const SAMPLES = 32;

/** The boundary's edges under their own numbers, and then its lone nodes. */
export function segmentsOf(boundary: Pick<Boundary, "xy" | "edges">): SegmentTree {
  const { xy, edges } = boundary;
  const segments = new SegmentTree(boundary, boundsOf(xy));
  const isUsed = new Uint8Array(xy.length / 2);
  for (let at = 0; at < edges.length; at += 2) segments.add(edges[at], edges[at + 1]);
  for (const node of edges) isUsed[node] = 1;
  for (let node = 0; node < isUsed.length; node++) if (!isUsed[node]) segments.add(node, node);
  return segments;
}

export class Ground {
  readonly canvas: Canvas;
  readonly bounds: Bounds;
  readonly segments: SegmentTree;
  /** The triangulation of the boundary, in its frame. */
  readonly mesh: Triangulation;
  private lastFound = 0;

  constructor(canvas: Canvas) {
    this.canvas = canvas;
    this.bounds = boundsOf(canvas.boundary.xy);
    this.segments = segmentsOf(canvas.boundary);
    this.mesh = constrained(canvas.boundary, canvas.chart.outline);
  }

  isInBounds(x: number, y: number): boolean {
    const { bounds } = this;
    return x > bounds[0] && y > bounds[1] && x < bounds[2] && y < bounds[3];
  }

  isInside(x: number, y: number): boolean {
    if (!this.isInBounds(x, y)) return false;
    this.lastFound = locate(this.mesh, x, y, this.lastFound);
    return this.mesh.regions[triangleOf(this.lastFound)] !== VOID;
  }

  /** The median size over the area. A tree that has it as one of its levels fits a uniform size exactly. */
  usualSize(): number {
    const [x0, y0, x1, y1] = this.bounds;
    const { sizes, boundary } = this.canvas;
    const found: number[] = [];
    for (let at = 0; at < SAMPLES ** 2; at++) {
      const x = x0 + ((x1 - x0) * ((at % SAMPLES) + 0.5)) / SAMPLES;
      const y = y0 + ((y1 - y0) * (Math.floor(at / SAMPLES) + 0.5)) / SAMPLES;
      if (this.isInside(x, y)) found.push(sizes(x, y));
    }
    const median = found.sort((a, b) => a - b)[found.length >> 1] ?? sizes(boundary.xy[0], boundary.xy[1]);
    return Math.min(median, Math.max(x1 - x0, y1 - y0));
  }

  /** Whether a cell is nearer to half the least size in it than to that size, with sizes taken `share` times. */
  isTooLarge(tree: Quadtree, share: number, i: number, j: number, side: number): boolean {
    const allowed = (Math.abs(side) * tree.step * Math.SQRT1_2) / share;
    const middle = tree.toCentre(side);
    const places = [i + middle, j + middle, ...tree.cornersOf(i, j, side)];
    for (let at = 0; at < places.length; at += 2) {
      if (this.canvas.sizes(tree.x(places[at], places[at + 1]), tree.y(places[at + 1])) < allowed) return true;
    }
    return false;
  }

  /** i, j and side of each leaf that is not wholly outside. */
  async leaves(
    tree: Quadtree,
    splits: (i: number, j: number, side: number) => boolean,
    task: Task,
  ): Promise<Int32Array> {
    const leaves = new Growing(new Int32Array(0));
    const pending = [0, 0, ROOT_SIDE];
    // The cells from this place in `pending` on are known to be inside.
    let inner = Infinity;
    for (let visited = 0; pending.length > 0; visited++) {
      if (visited % CELLS_A_PAUSE === 0) await task.pause();
      const at = pending.length - 3;
      const [i, j, side] = pending.splice(at);
      if (at < inner) {
        const middle = tree.toCentre(side);
        const [x, y] = [tree.x(i + middle, j + middle), tree.y(j + middle)];
        const isCut = this.segments.nearest(x, y, CELL_RADIUS * Math.abs(side) * tree.step) >= 0;
        inner = isCut ? Infinity : at;
        if (!isCut && !this.isInside(x, y)) continue;
      }
      if (Math.abs(side) > LEAST_SIDE && splits(i, j, side)) pending.push(...tree.childrenOf(i, j, side));
      else for (const value of [i, j, side]) leaves.push(value);
    }
    return leaves.toArray();
  }
}
