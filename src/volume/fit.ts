/** Brings a draft's boundary onto the surface, and makes its hexes valid and well shaped. */
import { gather, indicesWhere, least } from "../../host/base/arrays.js";
import { hexCells } from "../../host/base/shapes.js";
import type { Job } from "../../host/gpu/job.js";
import { RAISE_WORST } from "../../host/kernels/ascent.js";
import { sampleDistance } from "../../host/kernels/distance.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { LAPLACE } from "../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import type { Solid } from "../geometry/solid.js";
import { NO_FLOOR, optimise, raiseWorst, untangle } from "../optimise/optimise.js";
import { invertedAmong } from "../quality/measure.js";
import type { Layout } from "./layout.js";
import type { Skin } from "./skin.js";

export interface Fitted {
  readonly draft: Draft;
  /** False if some hex is inverted. */
  readonly sound: boolean;
}

interface Fitting {
  readonly draft: Draft;
  readonly piece: Workpiece;
  readonly layout: Layout;
  readonly job: Job;
}

/** In each round, hexes below a quality may take their points off the surface. A crease is worth a worse hex. */
const POOR = { smooth: [0.5, 0.4, 0.3], sharp: [0.35, 0.3, 0.2] };
/** The defect that a released point has when it is one size from its place. It halves in each round. */
const PULL = 2.5;
/** A hex whose corners are all above this is not looked at for a fold between them. */
const UNFOLDED = 0.6;
const UNFOLDING_ROUNDS = 4;

/** The draft's points are moved in place; following creases adds hexes to it. */
export async function fitDraft(given: Draft, skin: Skin, layout: Layout, solid: Solid, job: Job): Promise<Fitted> {
  const { draft, piece } = solid.features
    ? await (await import("./sharp/sharpen.js")).sharpen(given, skin, layout, solid, solid.features, job)
    : { draft: given, piece: await snap(given, layout, solid, job) };
  const fitting = { draft, piece, layout, job };
  await optimise(piece, 0.9, 0.3, job);
  for (const [round, poor] of POOR[solid.features ? "sharp" : "smooth"].entries()) {
    if (least(piece.quality) < poor) await release(fitting, piece.cellsBelow(poor), round, poor);
  }
  await unfold(fitting);
  if (inverted(piece).length > 0 && layout.safePoints) await retreat(piece, await layout.safePoints(), job);
  await settle(piece, solid);
  return { draft, sound: inverted(piece).length === 0 };
}

function inverted(piece: Workpiece): Uint32Array {
  return invertedAmong(piece.points, hexCells(piece.cells), piece.cellsBelow(UNFOLDED));
}

/** Over a hole in the surface there is nothing to go to, and a point stays where the method put it. */
async function snap(
  { points, hexes, freedom: given }: Draft,
  layout: Layout,
  solid: Solid,
  job: Job,
): Promise<Workpiece> {
  const freedom = given.slice();
  const boundary = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const samples = await sampleDistance(solid.bvh, undefined, gather(points, 3, boundary), Infinity, job);
  for (let at = 0; at < boundary.length; at++) {
    const node = boundary[at];
    if (solid.sign.open && samples[4 * at + 3] > layout.sizeAt(points, 3 * node)) freedom[node] = FIXED;
    else for (let axis = 0; axis < 3; axis++) points[3 * node + axis] = samples[4 * at + axis];
  }
  return new Workpiece({ points, cells: hexes, freedom, surface: solid.bvh });
}

/** The boundary points of these hexes stop sliding, and are only drawn to where they were: less so in each round. */
function loosen({ draft, piece, layout }: Fitting, cells: Uint32Array, round: number): void {
  const { points, freedom, anchors } = piece;
  for (const node of piece.nodesNear(cells, Math.min(1, round))) {
    if (draft.freedom[node] !== SLIDES) continue;
    const place = anchors.get(node) ?? points.subarray(3 * node, 3 * node + 3);
    anchors.set(node, [place[0], place[1], place[2], PULL / 2 ** round / layout.sizeAt(points, 3 * node)]);
    freedom[node] = 0;
  }
}

async function release(fitting: Fitting, cells: Uint32Array, round: number, poor: number): Promise<void> {
  const { piece, job } = fitting;
  loosen(fitting, cells, round);
  await untangle(piece, job);
  for (const squarings of [2, 3, 4]) {
    const options = { sweeps: 20, padding: SHAPE_PADDING, floor: least(piece.quality), squarings };
    await sweep(RAISE_WORST, piece, piece.nodesNear(piece.cellsBelow(poor + 0.1), 1), options, job);
  }
}

/** A knot, or a hex that is twisted between good corners, does not come undone by small gains. It is smoothed flat. */
async function unfold(fitting: Fitting): Promise<void> {
  const { piece, job } = fitting;
  for (let round = 0; round < UNFOLDING_ROUNDS; round++) {
    const cells = inverted(piece);
    if (cells.length === 0) return;
    loosen(fitting, cells, round + 1);
    const options = { sweeps: 3 << round, padding: SHAPE_PADDING, floor: NO_FLOOR };
    await sweep(LAPLACE, piece, piece.nodesNear(cells, (round + 1) >> 1), options, job);
    await release(fitting, cells, round + 1, 0.3);
  }
}

/** Puts the points of inverted hexes back where they are sure to be valid, spreading until none is left. */
async function retreat(piece: Workpiece, safe: Float64Array, job: Job): Promise<void> {
  const { points, freedom } = piece;
  const done = new Uint8Array(freedom.length);
  async function spread(): Promise<void> {
    for (let round = 0; ; round++) {
      const nodes = piece.nodesNear(inverted(piece), round >> 2).filter((node) => !done[node]);
      if (nodes.length === 0) return;
      for (const node of nodes) {
        done[node] = 1;
        points.set(safe.subarray(3 * node, 3 * node + 3), 3 * node);
        if (freedom[node] === SLIDES) freedom[node] = FIXED;
        piece.anchors.delete(node);
      }
      await measureCells(piece, SHAPE_PADDING, job, piece.cellsAround(nodes));
    }
  }
  await spread();
  await raiseWorst(piece, job);
  done.fill(0);
  await spread();
  job.warn("some boundary points stay off the surface, where it is too intricate for this size: try a smaller one");
}

/** Where the triangles only stand in for a shape, the boundary goes on to the shape itself. */
async function settle({ points, freedom }: Workpiece, solid: Solid): Promise<void> {
  if (!solid.settle) return;
  const nodes = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const places = await solid.settle(gather(points, 3, nodes));
  for (const [at, node] of nodes.entries()) points.set(places.subarray(3 * at, 3 * at + 3), 3 * node);
}
