/** A coarse triangulation of a canvas, which carries fields and tells how many elements will come. */
import { triangleOf } from "../../host/base/half-edges.js";
import type { Task } from "../../host/base/task.js";
import type { Triangulation } from "../../host/recovery/triangulation.js";
import { VOID } from "../geometry/planar/outline.js";
import { constrainedOn } from "./constrained.js";
import type { Canvas, Sizes } from "./model.js";
import { refine } from "./triangles/delaunay.js";

export interface BaseMesh {
  readonly mesh: Triangulation;
  /** The domain's area, in squares of the local size. */
  readonly squares: number;
}

/** Circumradii in sizes: the first is tried first, and each next is half of it. */
const COARSEST = 32;
const FINEST = 2;
/** No finer mesh is made once it has so many inner nodes. */
const ENOUGH = 4000;

export async function baseMeshOf(canvas: Canvas, task: Task): Promise<BaseMesh> {
  const mesh = constrainedOn(canvas);
  const first = mesh.pointCount;
  for (let radius = COARSEST; radius >= FINEST && mesh.pointCount - first < Math.max(ENOUGH, first); radius /= 2) {
    await refine(mesh, canvas, radius, task);
  }
  return { mesh, squares: squaresIn(mesh, canvas.sizes) };
}

function squaresIn(mesh: Triangulation, sizes: Sizes): number {
  const { xy, corners, regions } = mesh;
  let sum = 0;
  for (let first = 0; first < mesh.edgeCount; first += 3) {
    if (regions[triangleOf(first)] === VOID) continue;
    const [a, b, c] = [corners[first], corners[first + 1], corners[first + 2]];
    const size = sizes((xy[2 * a] + xy[2 * b] + xy[2 * c]) / 3, (xy[2 * a + 1] + xy[2 * b + 1] + xy[2 * c + 1]) / 3);
    sum += mesh.turn(a, b, c) / (2 * size * size);
  }
  return sum;
}
