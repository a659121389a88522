/** The one improvement for all triangle methods. The boundary stays as it is. */
import type { Job } from "../../../host/gpu/job.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Rule } from "../../../shaders/ring.js";
import { tilingOf, triangulationOf } from "../constrained.js";
import type { Canvas, Tiling } from "../model.js";
import { smooth } from "../smooth.js";
import { polish } from "./polish.js";
import { clearBoundary, evenValences } from "./valence.js";
import { Workshop } from "./workshop.js";

/** The sweeps of smoothing in each round. */
const ROUNDS = [3, 4, 6];
/** Defects: below the first a triangle is left alone, and below the second no flip can better it. */
const [PERFECT, UNFLIPPABLE] = [1.002, 1.15];

export async function improveTriangles(tiling: Tiling, canvas: Canvas, rule: Rule, job: Job): Promise<Tiling> {
  const mesh = triangulationOf(tiling);
  const shop = new Workshop(mesh, tiling.boundary.xy.length / 2, canvas.chart.stretch);
  for (const [round, sweeps] of ROUNDS.entries()) {
    swapAll(shop);
    if (round === 0) clearBoundary(shop);
    evenValences(shop, canvas.chart.stretch);
    const cells = new Uint32Array(mesh.corners.buffer, 0, mesh.edgeCount);
    const view = { xy: mesh.xy.subarray(0, 2 * mesh.pointCount), corners: 3, cells } as const;
    const isPerfect = (triangle: number) => shop.defectAt(3 * triangle) < PERFECT;
    await smooth(view, shop.firstFree, isPerfect, canvas, { rule, power: 2, sweeps }, job);
  }
  swapAll(shop);
  await polish(shop, job);
  return tilingOf(mesh, tiling.boundary);
}

function swapAll(shop: Workshop): void {
  const { corners, edgeCount } = shop.mesh;
  for (let edge = 0; edge < edgeCount; edge += 3) {
    if (corners[edge] !== NONE && shop.defectAt(edge) > UNFLIPPABLE) shop.swap([edge, edge + 1, edge + 2]);
  }
}
