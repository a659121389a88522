/** Delaunay refinement (Jurczyk and Głut): the triangle that is largest for its place gets its circumcentre. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { Heap } from "../../../host/base/heap.js";
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import type { Task } from "../../../host/base/task.js";
import { insert } from "../../../host/recovery/delaunay.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { trace } from "../../../host/recovery/walk.js";
import { VOID } from "../../geometry/planar/outline.js";
import { constrainedOn, tilingOf } from "../constrained.js";
import type { Canvas, Tiler } from "../model.js";
import { stretched } from "../spacing/track.js";

/** Circles up to this radius, in sizes, leave a median edge of one size. */
const RADIUS = 0.77;
const BATCH = 1 << 12;

export const delaunayTiler: Tiler = async (canvas, job) => {
  const mesh = constrainedOn(canvas);
  await refine(mesh, canvas, RADIUS, job);
  return tilingOf(mesh, canvas.boundary);
};

/** Until no circumcircle's radius is over so many sizes, except where the boundary hides the centre. */
export async function refine(mesh: Triangulation, canvas: Canvas, radius: number, task: Task): Promise<void> {
  const circle = new Circle(mesh, canvas);
  const heap = new Heap();
  // Each new point stands for two triangles, and for more if they are coarser than the final ones.
  const mostPoints = mesh.pointCount + (MAX_ELEMENTS / 2) * (RADIUS / radius) ** 2;
  const consider = (triangle: number) => {
    if (mesh.regions[triangle] !== VOID && circle.load(triangle) > radius) heap.push(triangle, -circle.excess);
  };
  for (let triangle = 0; 3 * triangle < mesh.edgeCount; triangle++) consider(triangle);
  for (let turn = 1; heap.size > 0; turn++) {
    if (turn % BATCH === 0) await task.pause();
    const excess = -heap.leastKey;
    const triangle = heap.pop();
    // A triangle that has changed since was considered anew.
    if (circle.load(triangle) !== excess) continue;
    const { x, y } = circle;
    const reached = trace(mesh, 3 * triangle, circle.middleX, circle.middleY, x, y);
    if (reached < 0) continue;
    const vertex = mesh.addPoint(x, y);
    if (insert(mesh, vertex, reached) !== vertex) continue;
    if (mesh.pointCount > mostPoints) refuseCount();
    mesh.findLeaving(vertex, (edge) => {
      consider(triangleOf(edge));
      return false;
    });
  }
}

function refuseCount(): never {
  throw new MeshwrightError(
    "limit",
    `the sizes ask for over ${MAX_ELEMENTS / 1e6} million elements. Raise the smallest.`,
  );
}

class Circle {
  x = 0;
  y = 0;
  middleX = 0;
  middleY = 0;
  /** The radius, in sizes. */
  excess = 0;

  constructor(
    private readonly mesh: Triangulation,
    private readonly canvas: Canvas,
  ) {}

  load(triangle: number): number {
    const { xy, corners } = this.mesh;
    const x = xy[2 * corners[3 * triangle]];
    const y = xy[2 * corners[3 * triangle] + 1];
    let ax = xy[2 * corners[3 * triangle + 1]] - x;
    let ay = xy[2 * corners[3 * triangle + 1] + 1] - y;
    let bx = xy[2 * corners[3 * triangle + 2]] - x;
    let by = xy[2 * corners[3 * triangle + 2] + 1] - y;
    this.middleX = x + (ax + bx) / 3;
    this.middleY = y + (ay + by) / 3;
    const stretch = this.canvas.chart.stretch?.(this.middleX, this.middleY);
    if (stretch) [ax, ay, bx, by] = [...stretched(stretch, ax, ay), ...stretched(stretch, bx, by)];
    const area = 2 * (ax * by - ay * bx);
    const dx = ((ax * ax + ay * ay) * by - (bx * bx + by * by) * ay) / area;
    const dy = ((bx * bx + by * by) * ax - (ax * ax + ay * ay) * bx) / area;
    this.x = x + (stretch ? stretch[2] * dx - stretch[1] * dy : dx);
    this.y = y + (stretch ? stretch[0] * dy - stretch[1] * dx : dy);
    this.excess = area > 0 ? Math.sqrt(dx * dx + dy * dy) / this.canvas.sizes(this.middleX, this.middleY) : 0;
    return this.excess;
  }
}
