import { nodesPerCell } from "../../host/base/shapes.js";
import type { Mesh } from "../model/mesh.js";
import type { GroupSummary } from "../model/report.js";
import { type Run, sideSetsOf, sizeOf } from "../model/runs.js";
import { Jacobian } from "./jacobian.js";

/** The size of each group that holds anything. Curved and warped faces have their true areas. */
export function summariseGroups(mesh: Mesh): GroupSummary[] {
  return sideSetsOf(mesh).map(({ name, type, runs }) => {
    const faces = sizeOf(runs.filter((run) => run.type !== "line"));
    const edges = sizeOf(runs) - faces;
    const area = runs.reduce((sum, run) => sum + areaOf(mesh.points, run), 0);
    // A broken mesh has no area, and JSON no NaN.
    return { name, type, faces, area: Number.isFinite(area) ? area : 0, ...(edges > 0 && { edges }) };
  });
}

function areaOf(points: Float64Array, { type, order, block, elements, slots }: Run): number {
  if (type === "line") return 0;
  const jacobian = Jacobian.of(type, order);
  const [xyz, anyNormal] = [new Float64Array(3 * slots.length), new Float64Array(3)];
  let area = 0;
  for (const element of elements) {
    const start = nodesPerCell(block) * element;
    const origin = 3 * block.nodes[start + slots[0]];
    for (let k = 0; k < slots.length; k++) {
      const from = 3 * block.nodes[start + slots[k]];
      for (let axis = 0; axis < 3; axis++) xyz[3 * k + axis] = points[from + axis] - points[origin + axis];
    }
    area += jacobian.sample(xyz, anyNormal);
  }
  return area;
}
