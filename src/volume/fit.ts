/** Brings a draft's boundary onto the surface, and makes its hexes valid and well shaped. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { sampleDistance } from "../../host/kernels/distance.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { LAPLACE } from "../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { hexCentres } from "../../host/templates/grid.js";
import type { Solid } from "../geometry/solid.js";
import { NO_FLOOR, raiseWorst, SOUND, smooth, untangle } from "../optimise/optimise.js";
import { snapToWalls } from "./box-walls.js";
import { inverted } from "./inverted.js";
import type { Layout } from "./layout.js";
import { Leash } from "./leash.js";
import { release, rescue, separate, unfold } from "./remedies.js";
import type { Sketch } from "./sketch.js";
import { WarmStart } from "./warm-start.js";

/** In each round, hexes below a quality may take their points off the surface. A crease is worth a worse hex. */
const POOR = { smooth: [0.5, 0.4, 0.3], sharp: [0.35, 0.3, 0.2] };
/** However large an overlay is, its hexes below this get the first sweeps. */
const ROUGH = 0.75;

export interface FitOptions {
  /** How far a node may be let off the surface. */
  readonly tolerance: number;
  /** Faces that cross are looked for, and moved apart. */
  readonly apart: boolean;
  /** Where the draft is the same as that of this fit, its work is kept. */
  readonly last?: Fitted;
}

export interface Fitted {
  /** The centres of the hexes that are left inverted, or overlapping. */
  readonly knots: readonly Float64Array[];
  readonly warm?: WarmStart;
}

/** The draft's points are moved in place. */
export async function fitDraft(
  { draft, skin, layout }: Sketch,
  solid: Solid,
  job: Job,
  { tolerance, apart, last }: FitOptions,
): Promise<Fitted> {
  const { ties, points, hexes: cells } = draft;
  const piece = ties
    ? new Workpiece({ ...ties, freedom: ties.freedom.slice(), points, cells })
    : await snap(draft, layout, solid, job);
  const leash = new Leash(piece, draft, layout.sizeAt, tolerance, snapToWalls(draft, solid));
  // A retreat moves points that a warm start would leave resting.
  const warm = layout.safePoints ? undefined : new WarmStart(piece);
  if (last?.warm) warm?.takeOver(last.warm);
  if (ties) await spread(piece, job);
  const fitting = { draft, piece, leash, job };
  // The hexes that marching cubes cuts are regular enough, and many.
  const rough = layout.safePoints ? 0 : ROUGH;
  await smooth(piece, 0.9, 0.3, job, rough);
  await untangle(piece, job, [0, 1]);
  await unfold(fitting, () => Uint32Array.from([...piece.cellsBelow(SOUND / 2), ...inverted(piece)]), 2 * SOUND);
  await raiseWorst(piece, job, rough);
  const bars = POOR[solid.features ? "sharp" : "smooth"];
  for (const [round, poor] of bars.entries()) await release(fitting, round, poor);
  await leash.tighten(bars[0], job);
  // Sweeps see only corners, and can twist a hex between good ones.
  for (const isLast of [false, false, true]) {
    const twisted = inverted(piece);
    if (twisted.length === 0) break;
    await unfold(fitting, () => inverted(piece), bars[0]);
    if (!isLast) await release(fitting, 1, bars[2]);
  }
  if (inverted(piece).length > 0 && layout.safePoints) await retreat(piece, await layout.safePoints(), job);
  await settle(piece, solid);
  const overlapping = apart && inverted(piece).length === 0 ? await separate(fitting, skin, bars[0]) : [];
  const knots = Array.from([...inverted(piece), ...overlapping], (cell) =>
    hexCentres(points, cells, Uint32Array.of(cell)),
  );
  if (ties && knots.length === 0) await rescue(fitting, skin);
  snapToWalls(draft, solid);
  return { knots, warm };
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

/** Tying leaves nodes bunched, or out of order, along the creases. No guarded move would part them. */
async function spread(piece: Workpiece, job: Job): Promise<void> {
  await measureCells(piece, SHAPE_PADDING, job);
  const options = { sweeps: 4, padding: SHAPE_PADDING, floor: NO_FLOOR };
  await sweep(LAPLACE, piece, piece.nodesNear(piece.cellsBelow(0.2), 0), options, job);
}

/** Puts the points of inverted hexes back where they are sure to be valid, spreading until none is left. */
async function retreat(piece: Workpiece, safe: Float64Array, job: Job): Promise<void> {
  const { points, freedom } = piece;
  const done = new Uint8Array(freedom.length);
  async function widen(): Promise<void> {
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
  await widen();
  await raiseWorst(piece, job);
  done.fill(0);
  await widen();
  job.warn("some boundary points stay off the surface, where it is too intricate for this size: try a smaller one");
}

/** Where the triangles only stand in for a shape, the boundary goes on to the shape itself. */
async function settle({ points, freedom }: Workpiece, solid: Solid): Promise<void> {
  if (!solid.settle) return;
  const nodes = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const places = await solid.settle(gather(points, 3, nodes));
  for (const [at, node] of nodes.entries()) points.set(places.subarray(3 * at, 3 * at + 3), 3 * node);
}
