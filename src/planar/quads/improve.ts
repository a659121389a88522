/** The one clean-up for all quad methods. It takes flat and concave quads too. The boundary stays as it is. */
import { indicesWhere } from "../../../host/base/arrays.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Rule } from "../../../shaders/ring.js";
import type { Canvas, Tiling } from "../model.js";
import { smooth } from "../smooth.js";
import { removeDoublets } from "./changes.js";
import { Gauge } from "./gauge.js";
import { Mender, POOR } from "./mend.js";
import { QuadMesh } from "./quad-mesh.js";

/** The sweeps of smoothing before each clean-up, and after the last. */
const ROUNDS = [4, 4, 6];
const LAST_SWEEPS = 12;
/** A quad at an irregular node has a greater defect than this. */
const REGULAR = 1.04;
/** A clean-up visits so many poor quads, and this share of all. */
const MOST_POOR = [1000, 0.1];
const LAST_PASSES = 8;
/** So many of the worst quads get a deep search in the first pass, besides all that are flat. */
const MOST_DEEP = 200;

export async function improveQuads(tiling: Tiling, canvas: Canvas, rule: Rule, job: Job): Promise<Tiling> {
  const mesh = new QuadMesh(tiling);
  const gauge = new Gauge(mesh, canvas);
  async function smoothAll(sweeps: number): Promise<void> {
    const view = { xy: mesh.xy.data.subarray(0, mesh.xy.length), corners: 4, cells: mesh.nodes.data } as const;
    await smooth(view, mesh.firstFree, gauge.defects(), canvas, { rule, power: 2, sweeps }, job);
  }
  removeDoublets(mesh, 0);
  mesh.commit();
  const hopeless = new Set<number>();
  for (const sweeps of ROUNDS) {
    await smoothAll(sweeps);
    await cleanUp(gauge, hopeless, job);
  }
  await smoothAll(LAST_SWEEPS);
  await raiseWorst(gauge, job);
  return mesh.tiling();
}

/** Visits the poor quads, and those at two irregular nodes. `hopeless` are those that no change has bettered. */
async function cleanUp(gauge: Gauge, hopeless: Set<number>, job: Job): Promise<void> {
  const { mesh } = gauge;
  const mender = new Mender(gauge);
  let spare = MOST_POOR[0] + MOST_POOR[1] * mesh.quadCount;
  const isIrregular = (node: number) => node >= mesh.firstFree && mesh.valence(node) !== 4;
  for (const quad of worstFirst(gauge, REGULAR)) {
    if (!mesh.isLive(quad)) continue;
    // In a sliver of the drawing, any number of quads are poor for good.
    if (gauge.defect(quad) < Infinity && (hopeless.has(quad) || (gauge.worst > POOR && spare-- < 0))) continue;
    if (gauge.worst < POOR && mesh.nodesFrom(4 * quad).filter(isIrregular).length < 2) continue;
    if (!mender.mend(quad, false)) hopeless.add(quad);
    await job.pause();
  }
}

async function raiseWorst(gauge: Gauge, job: Job): Promise<void> {
  const hopeless = new Set<number>();
  let mender: Mender | undefined;
  for (let pass = 0; pass < LAST_PASSES; pass++) {
    const quads = worstFirst(gauge, POOR).filter((quad) => !hopeless.has(quad) || gauge.defect(quad) === Infinity);
    if (quads.length === 0) return;
    mender ??= new Mender(gauge);
    for (const [rank, quad] of quads.entries()) {
      if (!gauge.mesh.isLive(quad) || gauge.defect(quad) < POOR) continue;
      if (rank >= MOST_DEEP >> pass && gauge.worst < Infinity) continue;
      if (!mender.mend(quad, true)) hopeless.add(quad);
      await job.pause();
    }
  }
}

function worstFirst(gauge: Gauge, least: number): Uint32Array {
  const defects = gauge.defects();
  return indicesWhere(defects.length, (quad) => defects[quad] > least).sort(
    (one, other) => defects[other] - defects[one] || 0,
  );
}
