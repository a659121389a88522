/** The one clean-up for all quad methods. It takes flat and concave quads too. The boundary stays as it is. */
import type { Job } from "../../../host/gpu/job.js";
import type { Rule } from "../../../shaders/ring.js";
import type { Canvas, Tiling } from "../model.js";
import { smooth } from "../smooth.js";
import { withoutDoublets } from "./changes.js";
import { Gauge } from "./gauge.js";
import { Mender, POOR } from "./mend.js";
import { QuadMesh } from "./quad-mesh.js";

const ROUNDS = 3;
const SWEEPS = 6;
const PERFECT = 1.002;
const LAST_PASSES = 8;
/** So many of the worst quads get a deep search in a pass, besides all that are flat. */
const MOST_DEEP = 300;

export async function improveQuads(tiling: Tiling, canvas: Canvas, rule: Rule, job: Job): Promise<Tiling> {
  const mesh = new QuadMesh(tiling);
  const gauge = new Gauge(mesh, canvas);
  withoutDoublets(mesh, [...Array(mesh.nodeCount).keys()]);
  mesh.commit();
  for (let round = 0; round <= ROUNDS; round++) {
    const view = {
      xy: mesh.xy.data.subarray(0, mesh.xy.length),
      corners: 4,
      cells: mesh.nodes.data.subarray(0, mesh.nodes.length),
    } as const;
    await smooth(
      view,
      mesh.firstFree,
      (quad) => gauge.defect(quad) < PERFECT,
      canvas,
      { rule, power: 2, sweeps: SWEEPS },
      job,
    );
    if (round < ROUNDS) await cleanUp(gauge, job);
  }
  await raiseWorst(gauge, job);
  return mesh.tiling();
}

async function cleanUp(gauge: Gauge, job: Job): Promise<void> {
  const { mesh } = gauge;
  const mender = new Mender(gauge);
  const irregularAt = (quad: number) =>
    mesh.nodesFrom(4 * quad).filter((node) => node >= mesh.firstFree && mesh.valence(node) !== 4).length;
  for (const quad of worstFirst(gauge, 1.02)) {
    if (!mesh.isLive(quad) || (gauge.defect(quad) < POOR && irregularAt(quad) < 2)) continue;
    mender.mend(quad, false);
    await job.pause();
  }
}

async function raiseWorst(gauge: Gauge, job: Job): Promise<void> {
  const mender = new Mender(gauge);
  const hopeless = new Set<number>();
  for (let pass = 0; pass < LAST_PASSES; pass++) {
    const quads = worstFirst(gauge, POOR).filter((quad) => !hopeless.has(quad) || gauge.defect(quad) === Infinity);
    if (quads.length === 0) return;
    for (const [rank, quad] of quads.entries()) {
      if (!gauge.mesh.isLive(quad) || gauge.defect(quad) < POOR) continue;
      if (rank >= MOST_DEEP >> pass && gauge.worst < Infinity) continue;
      if (!mender.mend(quad, true)) hopeless.add(quad);
      await job.pause();
    }
  }
}

function worstFirst(gauge: Gauge, least: number): number[] {
  const { mesh } = gauge;
  const found: { quad: number; defect: number }[] = [];
  for (let quad = 0; quad < mesh.quadCount; quad++) {
    if (mesh.isLive(quad) && gauge.defect(quad) > least) found.push({ quad, defect: gauge.worst });
  }
  return found.sort((one, other) => other.defect - one.defect || 0).map(({ quad }) => quad);
}
