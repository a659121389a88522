/**
 * Delquad (Remacle et al., 2013): frontal Delaunay insertion in the L∞ norm of a cross field, in which half a square is
 * equilateral, and then a perfect matching. Layer by layer, each edge of the front gets the point that makes such a
 * triangle on it.
 */
import { Growing } from "../../../host/base/growing.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { insert } from "../../../host/recovery/delaunay.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import { locate, trace } from "../../../host/recovery/walk.js";
import type { Point } from "../../geometry/planar/curve.js";
import { VOID } from "../../geometry/planar/outline.js";
import { baseMeshOf } from "../base-mesh.js";
import { constrainedOn, tilingOf } from "../constrained.js";
import { Directions } from "../directions.js";
import type { Canvas, Tiler } from "../model.js";
import { refine } from "../triangles/delaunay.js";
import { recombined } from "./recombine.js";

/** A triangle is resolved if its circumsquare has a side of at most so many sizes. */
const RESOLVED = 4 / 3;
/** No point is put within so many sizes of another. */
const NEAREST = 0.6;
const WIDEST_HOLE = 1.1;
const BATCH = 1 << 12;

export const delquad: Tiler = async (canvas, job) => {
  const field = await Directions.on((await baseMeshOf(canvas, job)).mesh, canvas, 4, job);
  const mesh = constrainedOn(canvas);
  const front = new Front(mesh, canvas, field);
  for (let turn = 1; front.advance(); turn++) if (turn % BATCH === 0) await job.pause();
  await refine(mesh, canvas, WIDEST_HOLE, job);
  return recombined(tilingOf(mesh, canvas.boundary), canvas.chart, job);
};

/** A vertex's frame: the matrix from a step in the chart to one along the cross, in sizes. */
const FRAME = 4;

class Front {
  /** The two ends of each edge that has a resolved triangle, or the boundary, on its right. */
  private readonly queue = new Growing(new Int32Array());
  private taken = 0;
  private readonly frames = new Growing(new Float64Array());
  /** An edge of each vertex's triangle in the base mesh. */
  private readonly homes = new Growing(new Int32Array());

  constructor(
    private readonly mesh: Triangulation,
    private readonly canvas: Canvas,
    private readonly field: Directions,
  ) {
    const { edges } = canvas.boundary;
    for (let vertex = 0; vertex < mesh.pointCount; vertex++) this.addFrame(vertex, field.base.leaving[vertex]);
    for (let end = 0; end < edges.length; end++) this.enqueue(edges[end], edges[end ^ 1]);
  }

  /** Takes the next edge; false if there is none. */
  advance(): boolean {
    const { mesh, queue } = this;
    if (this.taken === queue.length) return false;
    const [from, to] = [queue.data[this.taken++], queue.data[this.taken++]];
    const edge = mesh.edgeBetween(from, to);
    if (edge === NONE || mesh.regions[triangleOf(edge)] === VOID || this.isResolved(edge)) return true;
    const vertex = this.place(edge, ...this.bestPoint(from, to));
    if (vertex === NONE) return true;
    const first = mesh.leaving[vertex];
    let spoke = first;
    do {
      if (this.isResolved(spoke)) {
        for (const side of [spoke, nextEdge(spoke), previousEdge(spoke)]) {
          if (!mesh.fixed[side] && !this.isResolved(mesh.twins[side]))
            this.enqueue(mesh.corners[nextEdge(side)], mesh.corners[side]);
        }
      } else if (
        this.isResolved(mesh.twins[nextEdge(spoke)]) &&
        mesh.regions[triangleOf(mesh.twins[nextEdge(spoke)])] !== VOID
      ) {
        this.enqueue(mesh.corners[nextEdge(spoke)], mesh.corners[previousEdge(spoke)]);
      }
      spoke = mesh.around(spoke);
    } while (spoke !== first);
    return true;
  }

  /** In the frame in which the edge runs most nearly along x, the point is straight above its lower end. */
  private bestPoint(from: number, to: number): Point {
    const { xy } = this.mesh;
    const at = FRAME * Math.max(from, to);
    const { data } = this.frames;
    const [a, b, c, d] = [data[at], data[at + 1], data[at + 2], data[at + 3]];
    const [dx, dy] = [xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]];
    const [u, v] = [a * dx + b * dy, c * dx + d * dy];
    const [upU, upV] = Math.abs(u) >= Math.abs(v) ? [0, Math.sign(u)] : [-Math.sign(v), 0];
    const rise = u * upU + v * upV;
    const foot = rise >= 0 ? from : to;
    // On a diagonal, it completes the square that the edge is half of.
    const slant = (rise / Math.max(Math.abs(u), Math.abs(v))) ** 2;
    const height = (1 + (slant * (Math.abs(rise) - 1)) / 2) / (a * d - b * c);
    const [x, y, stepX, stepY] = [
      xy[2 * foot],
      xy[2 * foot + 1],
      height * (d * upU - b * upV),
      height * (a * upV - c * upU),
    ];
    // The step is as long as the size half way along it. The frame's determinant is 1 / size².
    const share = Math.min(2, this.canvas.sizes(x + stepX / 2, y + stepY / 2) * Math.sqrt(a * d - b * c));
    return [x + share * stepX, y + share * stepY];
  }

  /** NONE if the point is behind the boundary, or too near another. */
  private place(edge: number, x: number, y: number): number {
    const { mesh } = this;
    const { xy, corners, twins, fixed } = mesh;
    const [from, to] = [corners[edge], corners[nextEdge(edge)]];
    const reached = trace(mesh, edge, (xy[2 * from] + xy[2 * to]) / 2, (xy[2 * from + 1] + xy[2 * to + 1]) / 2, x, y);
    if (reached < 0) return NONE;
    const frame = Math.max(from, to);
    const isNear = (vertex: number) => this.span(frame, xy[2 * vertex] - x, xy[2 * vertex + 1] - y) < NEAREST;
    for (const side of [reached, nextEdge(reached), previousEdge(reached)]) {
      if (isNear(corners[side]) || (!fixed[side] && isNear(corners[previousEdge(twins[side])]))) return NONE;
    }
    const vertex = mesh.addPoint(x, y);
    this.addFrame(vertex, locate(this.field.base, x, y, this.homes.data[frame]));
    return insert(mesh, vertex, reached) === vertex ? vertex : NONE;
  }

  private isResolved(edge: number): boolean {
    const { xy, corners } = this.mesh;
    const frame = Math.max(corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]);
    for (let side = edge, done = 0; done < 3; done++, side = nextEdge(side)) {
      const from = 2 * corners[side];
      const to = 2 * corners[nextEdge(side)];
      if (this.span(frame, xy[to] - xy[from], xy[to + 1] - xy[from + 1]) > RESOLVED) return false;
    }
    return true;
  }

  /** The L∞ length of a step, in the frame of a vertex. */
  private span(vertex: number, dx: number, dy: number): number {
    const { data } = this.frames;
    const at = FRAME * vertex;
    return Math.max(Math.abs(data[at] * dx + data[at + 1] * dy), Math.abs(data[at + 2] * dx + data[at + 3] * dy));
  }

  private addFrame(vertex: number, home: number): void {
    const [x, y] = [this.mesh.xy[2 * vertex], this.mesh.xy[2 * vertex + 1]];
    const angle = this.field.angleAt(home, x, y);
    const size = this.canvas.sizes(x, y);
    const [cosine, sine] = [Math.cos(angle) / size, Math.sin(angle) / size];
    const [p, q, r] = this.canvas.chart.stretch?.(x, y) ?? [1, 0, 1];
    for (const value of [cosine * p + sine * q, cosine * q + sine * r, cosine * q - sine * p, cosine * r - sine * q])
      this.frames.push(value);
    this.homes.push(home);
  }

  private enqueue(from: number, to: number): void {
    this.queue.push(from);
    this.queue.push(to);
  }
}
