/** Smoothing of a plane mesh in the chart's metric, where its cells need it. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { compact } from "../../host/base/compact.js";
import { Growing } from "../../host/base/growing.js";
import type { Job } from "../../host/gpu/job.js";
import { type PlaneMesh, type Smoothing, smoothPlane } from "../../host/kernels/plane-sweeps.js";
import type { Canvas } from "./model.js";

const PLAIN = [1, 0, 1];
/** Cells with a defect over the first are smoothed. In a large mesh that rises as far as the second. */
const [PERFECT, FAIR] = [1.002, 1.064];
const PLENTY = 30_000;

/** Moves the free nodes of imperfect cells, and their neighbours. A cell that is gone has no defect. */
export async function smooth(
  { xy, corners, cells }: PlaneMesh,
  firstFree: number,
  defects: Float32Array,
  { chart, sizes }: Canvas,
  how: Smoothing,
  job: Job,
): Promise<void> {
  let bar = PERFECT;
  while (bar < FAIR && countAbove(defects, bar) > PLENTY) bar = 2 * bar - 1;
  // 2 in an imperfect cell, and 1 next to such a node.
  const marks = new Uint8Array(xy.length / 2);
  for (let cell = 0; cell < defects.length; cell++) {
    if (defects[cell] > bar) for (let at = corners * cell; at < corners * (cell + 1); at++) marks[cells[at]] = 2;
  }
  for (const node of cellsAt(marks, 2, cells, corners, defects)) marks[node] ||= 1;
  marks.fill(0, 0, firstFree);
  const local = cellsAt(marks, 1, cells, corners, defects);
  const nodes = compact(local, marks.length);
  const places = gather(xy, 2, nodes);

  const traits = chart.stretch || how.rule === "giuliani" ? new Float64Array(4 * nodes.length) : undefined;
  for (let at = 0; traits && at < nodes.length; at++) {
    traits.set(chart.stretch?.(places[2 * at], places[2 * at + 1]) ?? PLAIN, 4 * at);
    traits[4 * at + 3] = sizes(places[2 * at], places[2 * at + 1]);
  }
  const moving = indicesWhere(nodes.length, (at) => marks[nodes[at]] > 0);
  await smoothPlane({ xy: places, corners, cells: local, traits }, moving, how, job);
  for (const at of moving) {
    xy[2 * nodes[at]] = places[2 * at];
    xy[2 * nodes[at] + 1] = places[2 * at + 1];
  }
}

function countAbove(values: Float32Array, bar: number): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (values[at] > bar) count++;
  return count;
}

/** The nodes of the cells that have one with at least this mark. */
function cellsAt(marks: Uint8Array, least: number, cells: Uint32Array, corners: number, defects: Float32Array) {
  const found = new Growing(new Uint32Array());
  for (let cell = 0, first = 0; cell < defects.length; cell++, first += corners) {
    if (defects[cell] === 0) continue;
    let mark = 0;
    for (let at = first; at < first + corners; at++) mark |= marks[cells[at]];
    if (mark >= least) for (let at = first; at < first + corners; at++) found.push(cells[at]);
  }
  return found.data.subarray(0, found.length);
}
