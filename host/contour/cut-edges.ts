/** The minimal edges of an octree whose ends differ in sign: those that no smaller cell divides. */
import { Growing } from "../base/growing.js";
import type { Task } from "../base/task.js";
import type { DistanceField } from "../trees/cover.js";
import { latticePoints } from "../trees/lattice.js";
import type { Octree } from "../trees/octree.js";
import { LeafGrid } from "./leaf-grid.js";
import { childrenNear } from "./near-cells.js";

export interface CutEdges {
  /** x, y, z of the end that is inside, and of the one that is outside. */
  readonly inner: Float64Array;
  readonly outer: Float64Array;
  /** The distance at the inner end, then at the outer. */
  readonly values: Float64Array;
  /** Four leaves an edge, anticlockwise seen from outside. A larger leaf may take two places. */
  readonly around: Uint32Array;
  /** Four values a leaf: its low corner, and its side. */
  readonly boxes: Float64Array;
}

const BATCH = 4096;

/**
 * The search starts from the leaves below `roots` that are near the surface. It follows the change of sign from there,
 * so the edges close up even where the distances are wrong.
 */
export async function cutEdges(tree: Octree, roots: Int32Array, field: DistanceField, task: Task): Promise<CutEdges> {
  const grid = new LeafGrid(tree);
  for (let level = 0, cells = roots; cells.length > 0; level++) {
    grid.seed(cells, level);
    cells = await childrenNear(tree, level, cells, field);
  }
  const [inner, outer, values] = [0, 1, 2].map(() => new Growing(new Float64Array()));
  const around = new Growing(new Uint32Array());
  const distances = new Growing(new Float64Array());

  function addIfCut(edge: number): void {
    const [low, high] = [grid.ends.data[2 * edge], grid.ends.data[2 * edge + 1]];
    const rises = distances.data[low] < 0;
    if (rises === distances.data[high] < 0) return;
    grid.pushPlace(rises ? low : high, inner);
    grid.pushPlace(rises ? high : low, outer);
    values.push(distances.data[rises ? low : high]);
    values.push(distances.data[rises ? high : low]);
    for (let turn = 0; turn < 4; turn++) around.push(grid.leafBeside(edge, rises ? turn : 3 - turn));
  }

  for (let done = 0; done < grid.leaves.count; ) {
    const [firstLeaf, firstEdge] = [done, grid.axes.length];
    done = grid.leaves.count;
    await task.inBatches(done - firstLeaf, BATCH, (from, to) => {
      for (let leaf = from; leaf < to; leaf++) grid.addEdgesOf(firstLeaf + leaf);
    });
    const fresh = latticePoints(tree.origin, grid.unit, grid.points.keys.subarray(3 * distances.length));
    const found = await field(fresh, 2 * tree.pitch(0));
    const start = distances.claim(found.length);
    distances.data.set(found, start);
    await task.inBatches(grid.axes.length - firstEdge, BATCH, (from, to) => {
      for (let edge = from; edge < to; edge++) addIfCut(firstEdge + edge);
    });
  }
  return {
    inner: inner.toArray(),
    outer: outer.toArray(),
    values: values.toArray(),
    around: around.toArray(),
    boxes: grid.boxes(),
  };
}
