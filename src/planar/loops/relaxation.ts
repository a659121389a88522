/** Schweingruber and Rank's relaxation: each neighbour pulls by its distance over the wanted one. */
import { bucketsOf } from "../../../host/base/arrays.js";
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { distance } from "../../../host/base/plane.js";
import { turn } from "../../../host/base/predicates.js";
import type { Task } from "../../../host/base/task.js";
import type { Sizes, Tiling } from "../model.js";

const SWEEPS = 3;
const BATCH = 1 << 14;

/** For triangles. The boundary stays, and so does a node whose move would fold a cell. */
export async function relaxed(tiling: Tiling, sizes: Sizes, task: Task): Promise<Tiling> {
  const { cells, boundary } = tiling;
  const xy = tiling.xy.slice();
  const wanted = new Float64Array(xy.length / 2).map((_, node) => sizes(xy[2 * node], xy[2 * node + 1]));
  const { starts, items } = bucketsOf(cells, wanted.length);

  function folds(edge: number, x: number, y: number): boolean {
    const [a, b] = [2 * cells[nextEdge(edge)], 2 * cells[previousEdge(edge)]];
    return turn(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y) <= 0;
  }

  function relax(node: number): void {
    let [dx, dy, total] = [0, 0, 0];
    for (let at = starts[node]; at < starts[node + 1]; at++) {
      const other = cells[nextEdge(items[at])];
      const weight = distance(xy, node, other) / (wanted[node] + wanted[other]);
      dx += weight * (xy[2 * other] - xy[2 * node]);
      dy += weight * (xy[2 * other + 1] - xy[2 * node + 1]);
      total += weight;
    }
    const [x, y] = [xy[2 * node] + dx / total, xy[2 * node + 1] + dy / total];
    for (let at = starts[node]; at < starts[node + 1]; at++) if (folds(items[at], x, y)) return;
    xy[2 * node] = x;
    xy[2 * node + 1] = y;
  }

  const first = boundary.xy.length / 2;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    await task.inBatches(wanted.length - first, BATCH, (from, to) => {
      for (let node = first + from; node < first + to; node++) relax(node);
    });
  }
  return { ...tiling, xy };
}
