/** Brings a draft's boundary onto the surface, and makes its hexes valid and well shaped. */
import { gather, indicesWhere, least } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { RAISE_WORST } from "../../host/kernels/ascent.js";
import { sampleDistance } from "../../host/kernels/distance.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING, sweep } from "../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import type { Solid } from "../geometry/solid.js";
import { optimise, raiseWorst, SOUND, untangle } from "../optimise/optimise.js";
import type { Layout } from "./layout.js";

/** Below this quality, a hex may take its points off the surface. */
const POOR = 0.5;
/** The defect that a released point has when it is one size from its place. */
const PULL = 2.5;
const RELEASES = 3;

/** The draft's points are moved in place. The result is sound unless the method has no safe points. */
export async function fitDraft(draft: Draft, layout: Layout, solid: Solid, job: Job): Promise<Workpiece> {
  const { points, hexes, freedom } = draft;
  const piece = new Workpiece({ points, cells: hexes, freedom: freedom.slice(), surface: solid.bvh });
  await snap(piece, layout, solid, job);
  await optimise(piece, 0.9, 0.3, job);
  for (let round = 0; round < RELEASES && least(piece.quality) < POOR; round++)
    await release(piece, layout, round, job);
  if (least(piece.quality) < SOUND && layout.safePoints) await retreat(piece, await layout.safePoints(), job);
  return piece;
}

/** Over a hole in the surface there is nothing to go to, and a point stays where the method put it. */
async function snap({ points, freedom }: Workpiece, layout: Layout, solid: Solid, job: Job): Promise<void> {
  const boundary = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const samples = await sampleDistance(solid.bvh, undefined, gather(points, 3, boundary), Infinity, job);
  for (let at = 0; at < boundary.length; at++) {
    const node = boundary[at];
    if (solid.sign.open && samples[4 * at + 3] > layout.sizeAt(points, 3 * node)) freedom[node] = FIXED;
    else for (let axis = 0; axis < 3; axis++) points[3 * node + axis] = samples[4 * at + axis];
  }
}

/** The boundary points of poor hexes stop sliding, and are only drawn to where they were: less so in each round. */
async function release(piece: Workpiece, layout: Layout, round: number, job: Job): Promise<void> {
  const { points, freedom, anchors } = piece;
  const poor = piece.cellsBelow(round === 0 ? POOR : POOR - 0.1 * round);
  for (const node of piece.nodesNear(poor, Math.min(1, round))) {
    if (freedom[node] < FIXED && !anchors.has(node)) continue;
    const place = anchors.get(node) ?? points.subarray(3 * node, 3 * node + 3);
    anchors.set(node, [place[0], place[1], place[2], PULL / 2 ** round / layout.sizeAt(points, 3 * node)]);
    freedom[node] = 0;
  }
  await untangle(piece, job);
  for (const squarings of [2, 3, 4]) {
    const nodes = piece.nodesNear(piece.cellsBelow(POOR + 0.05), 1);
    await sweep(
      RAISE_WORST,
      piece,
      nodes,
      { sweeps: 20, padding: SHAPE_PADDING, floor: least(piece.quality), squarings },
      job,
    );
  }
}

/** Puts the points of tangled hexes back where they are sure to be valid, spreading until no tangle is left. */
async function retreat(piece: Workpiece, safe: Float64Array, job: Job): Promise<void> {
  const { points, freedom } = piece;
  const done = new Uint8Array(freedom.length);
  for (let round = 0; ; round++) {
    const nodes = piece.nodesNear(piece.cellsBelow(SOUND), round >> 2).filter((node) => !done[node]);
    if (nodes.length === 0) break;
    for (const node of nodes) {
      done[node] = 1;
      points.set(safe.subarray(3 * node, 3 * node + 3), 3 * node);
      if (freedom[node] === SLIDES) freedom[node] = FIXED;
      piece.anchors.delete(node);
    }
    await measureCells(piece, SHAPE_PADDING, job, piece.cellsAround(nodes));
  }
  await raiseWorst(piece, job);
  job.warn("some boundary points stay off the surface, where it is too intricate for this size: try a smaller one");
}
