/** Quads from triangles: pairs layer by layer, and the rest walk to each other (Sun, Yeh, Lin and Zhao, 2016). */
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { DEGREE } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Canvas, Tiling } from "../model.js";
import { frontalTiler } from "../triangles/frontal.js";
import { inLayers } from "./layers.js";
import { Pairing } from "./pairing.js";
import { walkSingles } from "./walk.js";

/** A pair with an angle further than this from a right one is not made. */
const MOST_SKEW = 75 * DEGREE;

export async function mergeWalk(canvas: Canvas, job: Job): Promise<Tiling> {
  const pairing = new Pairing(await frontalTiler(canvas, job));
  const choices = (base: number) => [nextEdge(base), previousEdge(base)].filter((edge) => pairing.isOpen(edge));
  await inLayers(
    pairing,
    (base) => combine(pairing, choices(base)),
    (base) => choices(base).length === 1,
    job,
  );
  await walkSingles(pairing, job);
  return pairing.quads();
}

/** Takes the neighbour that has an edge on the front too, so that the front's corners are filled; or else the squarer. */
function combine(pairing: Pairing, choices: readonly number[]): number {
  const frontSides = (edge: number) => pairing.sidesAround(edge).filter((side) => !pairing.isOpen(side)).length;
  const [best] = choices
    .map((edge) => ({ edge, skew: pairing.skewAround(edge).most, sides: frontSides(edge) }))
    .filter(({ skew }) => skew <= MOST_SKEW)
    .sort((a, b) => b.sides - a.sides || a.skew - b.skew);
  if (!best) return NONE;
  pairing.join(best.edge);
  return best.edge;
}
