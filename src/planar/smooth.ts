/** Smoothing of a plane mesh in the chart's metric. */
import { indicesWhere } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { type PlaneMesh, type Smoothing, smoothPlane } from "../../host/kernels/plane-sweeps.js";
import type { Canvas } from "./model.js";

const PLAIN = [1, 0, 1];

/** Moves the inner nodes of the cells that are not `isPerfect`, and their neighbours. */
export async function smooth(
  mesh: PlaneMesh,
  firstFree: number,
  isPerfect: (cell: number) => boolean,
  { chart, sizes }: Canvas,
  how: Smoothing,
  job: Job,
): Promise<void> {
  const { xy, corners, cells } = mesh;
  const count = xy.length / 2;
  const marks = new Uint8Array(count);
  for (const mark of [2, 1]) {
    for (let first = 0; first < cells.length; first += corners) {
      if (cells[first] >= count) continue;
      let isChosen = mark === 2 && !isPerfect(first / corners);
      for (let at = first; at < first + corners && mark === 1; at++) isChosen ||= marks[cells[at]] === 2;
      for (let at = first; at < first + corners && isChosen; at++) marks[cells[at]] ||= mark;
    }
  }
  const traits = chart.stretch || how.rule === "giuliani" ? new Float64Array(4 * count) : undefined;
  for (let node = 0; traits && node < count; node++) {
    traits.set(chart.stretch?.(xy[2 * node], xy[2 * node + 1]) ?? PLAIN, 4 * node);
    traits[4 * node + 3] = sizes(xy[2 * node], xy[2 * node + 1]);
  }
  const nodes = indicesWhere(count, (node) => node >= firstFree && marks[node] > 0);
  await smoothPlane({ ...mesh, traits }, nodes, how, job);
}
