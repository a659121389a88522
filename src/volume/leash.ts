import type { Job } from "../../host/gpu/job.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../host/kernels/sweeps.js";
import { FIXED, SLIDES, type Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { inverted } from "./inverted.js";
import type { SizeAt } from "./layout.js";

/** The defect of a node that is one size from home, or as far as the tolerance allows. */
const PULL = 2.5;
const AT_TOLERANCE = 1.5;

/** Lets boundary nodes off the geometry, draws them towards where they belong on it, and takes them back. */
export class Leash {
  /** The draft's freedoms, with the axes that a node keeps to even while it is loose. */
  readonly locks: Uint8Array;
  private readonly piece: Workpiece;
  private readonly marks: Uint8Array;
  private readonly sizeAt: SizeAt;
  private readonly leastPull: number;
  /** Each node's freedom while it is on the geometry, and the places of those that do not slide. */
  private readonly tied: Uint8Array;
  private readonly pins = new Map<number, Float64Array>();
  private readonly closest: ClosestPoint | undefined;

  constructor(piece: Workpiece, { freedom }: Draft, sizeAt: SizeAt, tolerance: number, locks = freedom) {
    this.locks = locks;
    this.leastPull = AT_TOLERANCE / tolerance;
    this.piece = piece;
    this.marks = freedom;
    this.sizeAt = sizeAt;
    this.tied = piece.freedom.slice();
    this.closest = piece.surface && new ClosestPoint(piece.surface);
    for (let node = 0; node < freedom.length; node++) {
      if (freedom[node] === SLIDES && !(this.tied[node] & SLIDES))
        this.pins.set(node, piece.points.slice(3 * node, 3 * node + 3));
    }
  }

  /** Changes `place` to where a boundary node that is there belongs. False for any other node. */
  home(node: number, place: Float64Array): boolean {
    const { closest } = this;
    if (this.marks[node] !== SLIDES || !closest) return false;
    if (this.tied[node] & SLIDES) {
      closest.findAnywhere(place[0], place[1], place[2], Infinity, this.piece.roots?.[node]);
      place[0] = closest.x;
      place[1] = closest.y;
      place[2] = closest.z;
    } else {
      place.set(this.pins.get(node) ?? []);
    }
    return true;
  }

  /** Lets the boundary nodes among these go. With more `slack` than 1, they are drawn home that much less. */
  loosen(nodes: Uint32Array, slack: number): void {
    const { points, freedom, anchors } = this.piece;
    for (const node of nodes) {
      const place = points.slice(3 * node, 3 * node + 3);
      if (!this.home(node, place)) continue;
      anchors.set(node, [place[0], place[1], place[2], Math.max(this.leastPull, PULL / this.sizeAt(place, 0)) / slack]);
      freedom[node] = this.locks[node] & FIXED;
    }
  }

  /** Makes the place where a boundary node is now its home, and holds it there. */
  pin(node: number): void {
    const { points, freedom, anchors } = this.piece;
    const place = points.slice(3 * node, 3 * node + 3);
    this.pins.set(node, place);
    freedom[node] = this.tied[node] = FIXED;
    anchors.delete(node);
  }

  /** Puts loose nodes that are awake home, but for those of cells that this would invert, or make both worse and worse than `floor`. */
  async tighten(floor: number, job: Job): Promise<void> {
    const { piece } = this;
    const { points, anchors, quality } = piece;
    const nodes = Uint32Array.from(anchors.keys()).filter((node) => !piece.resting[node]);
    const loose = new Map(Array.from(nodes, (node) => [node, points.slice(3 * node, 3 * node + 3)]));
    for (const node of nodes) this.home(node, points.subarray(3 * node, 3 * node + 3));
    const bars = quality.map((before) => Math.min(floor, before - 1e-5));
    for (let moved: Uint32Array = nodes; moved.length > 0; ) {
      const cells = piece.cellsAround(moved);
      await measureCells(piece, SHAPE_PADDING, job, cells);
      for (const cell of inverted(piece, cells)) bars[cell] = Infinity;
      const harmed = cells.filter((cell) => quality[cell] < bars[cell]);
      moved = piece.nodesNear(harmed, 0).filter((node) => loose.has(node));
      for (const node of moved) {
        points.set(loose.get(node) ?? [], 3 * node);
        loose.delete(node);
      }
    }
    for (const node of loose.keys()) {
      anchors.delete(node);
      piece.freedom[node] = this.tied[node];
    }
  }
}
