import { indicesWhere } from "../../../host/base/arrays.js";
import { Growing } from "../../../host/base/growing.js";
import type { Task } from "../../../host/base/task.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Pairing } from "./pairing.js";

const BATCH = 1 << 13;

/**
 * Advances a front from the boundary, layer by layer. `merge` gets each edge of it that still has a single triangle on
 * its left, and gives the diagonal of the quad that it has made there, or NONE. `urgent` may name an edge to go first.
 */
export async function inLayers(
  pairing: Pairing,
  merge: (base: number) => number,
  urgent: (base: number) => boolean,
  task: Task,
): Promise<void> {
  const { mesh } = pairing;
  const first: number[] = [];
  const front = new Growing(new Int32Array(0));
  function offer(edge: number): void {
    if (urgent(edge)) first.push(edge);
    else front.push(edge);
  }
  const fixed = indicesWhere(mesh.edgeCount, (edge) => mesh.fixed[edge] !== 0);
  for (const edge of fixed.sort((a, b) => mesh.fixed[a] - mesh.fixed[b])) offer(edge);

  for (let [at, steps] = [0, 0]; first.length > 0 || at < front.length; steps++) {
    if (steps % BATCH === 0) await task.pause();
    const base = first.pop() ?? front.data[at++];
    if (!pairing.isSingle(base)) continue;
    const diagonal = merge(base);
    if (diagonal === NONE) continue;
    for (const side of pairing.sidesAround(diagonal)) if (pairing.isOpen(side)) offer(mesh.twins[side]);
  }
}
