/** Inner nodes from a quadtree of squares or triangles, joined by Delaunay triangles (Lewis, Zheng and Usmani, 1995). */
import { gather } from "../../../host/base/arrays.js";
import { Growing } from "../../../host/base/growing.js";
import type { Job } from "../../../host/gpu/job.js";
import { CornerSet, Quadtree, type TreeShape } from "../../../host/trees/quadtree.js";
import { insertAll, tilingOf } from "../constrained.js";
import type { Canvas, Tiler, Tiling } from "../model.js";
import { Ground } from "./ground.js";

/** A point nearer to the boundary than this, in sizes, is left out. */
const CLEARANCE = 0.5;
const BATCH = 1 << 13;

export const squareTree: Tiler = (canvas, job) => treeTriangles(canvas, "square", job);
export const triangleTree: Tiler = (canvas, job) => treeTriangles(canvas, "triangle", job);

async function treeTriangles(canvas: Canvas, shape: TreeShape, job: Job): Promise<Tiling> {
  const ground = new Ground(canvas);
  const tree = new Quadtree(shape, ground.bounds, ground.usualSize());
  const leaves = await ground.leaves(tree, (i, j, side) => ground.isTooLarge(tree, 1, i, j, side), job);
  const points = await cornersOf(tree, leaves, job);
  await insertAll(ground.mesh, await clearOfBoundary(points, ground, job), job);
  return tilingOf(ground.mesh, canvas.boundary);
}

async function cornersOf(tree: Quadtree, leaves: Int32Array, job: Job): Promise<Float64Array> {
  const set = new CornerSet();
  await job.inBatches(leaves.length / 3, BATCH, (from, to) => {
    for (let at = 3 * from; at < 3 * to; at += 3) {
      const corners = tree.cornersOf(leaves[at], leaves[at + 1], leaves[at + 2]);
      for (let corner = 0; corner < corners.length; corner += 2) set.add(corners[corner], corners[corner + 1]);
    }
  });
  return set.places(tree);
}

/** Those that are left outside fall into the void, and go with its triangles. */
async function clearOfBoundary(points: Float64Array, ground: Ground, job: Job): Promise<Float64Array> {
  const { segments, canvas } = ground;
  const kept = new Growing(new Uint32Array(0));
  await job.inBatches(points.length / 2, BATCH, (from, to) => {
    for (let point = from; point < to; point++) {
      const [x, y] = [points[2 * point], points[2 * point + 1]];
      if (ground.isInBounds(x, y) && segments.nearest(x, y, CLEARANCE * canvas.sizes(x, y)) < 0) kept.push(point);
    }
  });
  return gather(points, 2, kept.toArray());
}
