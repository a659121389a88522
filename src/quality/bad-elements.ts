/** The elements that a user needs to look at, as a mesh of their own. */
import { gather, indicesWhere, marked } from "../../host/base/arrays.js";
import { type Cells, cellCount, nodesPerCell } from "../../host/base/shapes.js";
import type { Task } from "../../host/base/task.js";
import type { DataArray, Mesh } from "../model/mesh.js";
import { rearranged, rowsOf } from "../model/rearrange.js";
import { firstElements } from "../model/runs.js";
import type { FaultKind } from "./faults.js";
import { facingOf, Gauge } from "./gauge.js";
import { verify } from "./verify.js";

const BATCH = 16_384;

/**
 * Verifies a mesh, and picks its elements that are at fault or whose scaled Jacobian is under `below`. Their arrays give
 * each one's quality, its faults, and its number in the whole mesh.
 */
export async function checkAndPick(mesh: Mesh, below: number, task: Task) {
  const { points, blocks } = mesh;
  const first = firstElements(blocks);
  const count = first[blocks.length];
  const firstOf = new Map<Cells, number>(blocks.map((block, index) => [block, first[index]]));
  const marks = new Map<FaultKind, Int32Array>();
  const report = await verify(mesh, task, (kind, cells, element) => {
    const marked = marks.get(kind) ?? new Int32Array(count);
    marked[(firstOf.get(cells) as number) + element] = 1;
    marks.set(kind, marked);
  });

  const { scaledJacobian, aspect } = await qualities(mesh, first, task);
  const faults = [...marks.values()];
  const isBad = (row: number) => scaledJacobian[row] < below || faults.some((marked) => marked[row]);
  const elements = blocks.map((block, index) => indicesWhere(cellCount(block), (at) => isBad(first[index] + at)));
  const isUsed = new Uint8Array(points.length / 3);
  for (const [index, block] of blocks.entries()) {
    for (const point of gather(block.nodes, nodesPerCell(block), elements[index])) isUsed[point] = 1;
  }
  const used = marked(isUsed);

  const rows = rowsOf(mesh, elements);
  const scalars = (name: string, values: DataArray["values"]): DataArray => ({ name, components: 1, values });
  const cellData = [
    scalars("element", rows),
    scalars("scaledJacobian", gather(scaledJacobian, 1, rows)),
    scalars("aspect", gather(aspect, 1, rows)),
    ...[...marks].map(([kind, marked]) => scalars(`fault:${kind}`, gather(marked, 1, rows))),
  ];
  const part = rearranged({ ...mesh, groups: [], pointData: [], cellData: [] }, used, elements);
  return { report, picked: { ...part, pointData: [scalars("point", used)], cellData }, count: rows.length };
}

async function qualities({ points, blocks }: Mesh, first: readonly number[], task: Task) {
  const [scaledJacobian, aspect] = [0, 1].map(() => new Float64Array(first[blocks.length]));
  const facing = facingOf(points, blocks);
  for (const [index, block] of blocks.entries()) {
    const gauge = new Gauge(points, block, facing);
    await task.inBatches(cellCount(block), BATCH, (from, to) => {
      for (let element = from; element < to; element++) {
        gauge.load(element);
        scaledJacobian[first[index] + element] = gauge.scaledJacobian();
        aspect[first[index] + element] = gauge.aspect();
      }
    });
  }
  return { scaledJacobian, aspect };
}
