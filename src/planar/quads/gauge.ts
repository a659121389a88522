import { Ring } from "../../../host/kernels/ring.js";
import { ASPECT_SHARE } from "../../../shaders/ring.js";
import type { Canvas } from "../model.js";
import { GONE, type QuadMesh } from "./quad-mesh.js";

/** A corner whose sine is below this counts as flat. */
const FLAT_SINE = 1e-10;
/** Past this defect the cost rises slowly, so that a sliver does not drown the sums; a flat corner costs the second. */
const [STEEP, FLAT_COST] = [10, 1e7];
/** A node with a defect over this starts afresh from the mean of its neighbours, if that is better. */
const ASTRAY = 2;
/** A node with a defect over the first is untangled, with the second share of its quads' mean area as the softness. */
const [TANGLED, SOFTNESS] = [20, 0.1];

/** Measures quads in the chart's metric, and moves their nodes. */
export class Gauge {
  /** Of the quad that was last measured. */
  worst = 0;
  area = 0;
  private readonly ring = new Ring(4);
  /** x, y and length of each side. */
  private readonly sides = new Float64Array(12);

  constructor(
    readonly mesh: QuadMesh,
    readonly canvas: Canvas,
  ) {}

  /** The sum over its corners of defect⁴ − 1. A corner between two fixed edges that is convex is as good as it can be. */
  cost(quad: number): number {
    const { mesh, sides } = this;
    const [xy, nodes] = [mesh.xy.data, mesh.nodes.data];
    const stretch = this.canvas.chart.stretch?.(xy[2 * nodes[4 * quad]], xy[2 * nodes[4 * quad] + 1]);
    for (let side = 0; side < 4; side++) {
      const from = 2 * nodes[4 * quad + side];
      const to = 2 * nodes[4 * quad + ((side + 1) & 3)];
      const dx = xy[to] - xy[from];
      const dy = xy[to + 1] - xy[from + 1];
      const x = stretch ? stretch[0] * dx + stretch[1] * dy : dx;
      const y = stretch ? stretch[1] * dx + stretch[2] * dy : dy;
      sides[3 * side] = x;
      sides[3 * side + 1] = y;
      sides[3 * side + 2] = Math.sqrt(x * x + y * y);
    }
    let sum = 0;
    this.worst = 1;
    this.area = 0;
    for (let corner = 0, before = 9; corner < 4; before = 3 * corner++) {
      const a = sides[before + 2];
      const b = sides[3 * corner + 2];
      const area = sides[before] * sides[3 * corner + 1] - sides[before + 1] * sides[3 * corner];
      const sine = area / (a * b) || 0;
      this.area += area / 4;
      const isOpen = sides[before] * sides[3 * corner] + sides[before + 1] * sides[3 * corner + 1] > 0;
      if (sine > 0 && !isOpen && this.isPinched(4 * quad + corner)) continue;
      const defect = sine > FLAT_SINE ? (a * b + (ASPECT_SHARE / 2) * (a - b) * (a - b)) / area : Infinity;
      this.worst = Math.max(this.worst, defect);
      if (defect < STEEP) sum += defect * defect * defect * defect - 1;
      else sum += defect < Infinity ? STEEP ** 4 * (1 + Math.log(defect / STEEP)) : FLAT_COST * (1 - sine);
    }
    return sum;
  }

  defect(quad: number): number {
    this.cost(quad);
    return this.worst;
  }

  /** One a quad: 0 for one that is gone. */
  defects(): Float32Array {
    return new Float32Array(this.mesh.quadCount).map((_, quad) => (this.mesh.isLive(quad) ? this.defect(quad) : 0));
  }

  /** Moves a free node one step down the sum of its corners' defects, each to this power. It may untangle them. */
  nudge(node: number, power: number): void {
    const { mesh, ring } = this;
    const xy = mesh.xy.data;
    const x = xy[2 * node];
    const y = xy[2 * node + 1];
    ring.clear(this.canvas.chart.stretch?.(x, y));
    for (let corner = mesh.firstCorner(node); corner !== GONE; corner = mesh.nextCorner(corner)) {
      for (let step = 1; step < 4; step++) {
        const other = 2 * mesh.nodeAt(corner, step);
        ring.add(xy[other] - x, xy[other + 1] - y);
      }
    }
    ring.softness = 0;
    if (!ring.step("shape", power)) {
      if (ring.worst < TANGLED) return;
      ring.softness = SOFTNESS * ring.meanArea();
      if (!ring.step("shape", 1)) return;
    }
    xy[2 * node] += ring.x;
    xy[2 * node + 1] += ring.y;
  }

  /** A cheap first guess for a node whose quads have just changed. */
  recentre(node: number): void {
    const { mesh } = this;
    const xy = mesh.xy.data;
    const x = xy[2 * node];
    const y = xy[2 * node + 1];
    let [dx, dy, count, before, worst] = [0, 0, 0, 0, 0];
    for (let corner = mesh.firstCorner(node); corner !== GONE; corner = mesh.nextCorner(corner), count++) {
      dx += xy[2 * mesh.nodeAt(corner, 1)] - x;
      dy += xy[2 * mesh.nodeAt(corner, 1) + 1] - y;
      before += this.cost(corner >> 2);
      worst = Math.max(worst, this.worst);
    }
    if (worst < ASTRAY) return;
    xy[2 * node] += dx / count;
    xy[2 * node + 1] += dy / count;
    for (let corner = mesh.firstCorner(node); corner !== GONE; corner = mesh.nextCorner(corner))
      before -= this.cost(corner >> 2);
    if (before > 0) return;
    xy[2 * node] = x;
    xy[2 * node + 1] = y;
  }

  private isPinched(corner: number): boolean {
    const { mesh } = this;
    const node = mesh.nodeAt(corner);
    return (
      node < mesh.firstFree && mesh.isFixed(node, mesh.nodeAt(corner, 1)) && mesh.isFixed(node, mesh.nodeAt(corner, 3))
    );
  }
}
