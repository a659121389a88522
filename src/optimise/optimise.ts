/** Schedules for the smoothing kernels. Each works only around the cells that are poor. */
import { least } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { RAISE_WORST } from "../../host/kernels/ascent.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { LAPLACE } from "../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../host/kernels/sweeps.js";
import type { Workpiece } from "../../host/kernels/workpiece.js";

/** A floor that stops no move. */
export const NO_FLOOR = -1e9;
/** A cell whose corners are all above this is positive throughout, in all but freak cases. */
export const SOUND = 0.1;

/** Each pass of untangling sweeps the nodes within this many layers of the tangled cells. */
const RINGS = [1, 1, 2, 3];

/** Tries to lift every cell to SOUND, with a measure that is smooth at first and then sharpens. True if it did. */
export async function untangle(piece: Workpiece, job: Job, passes: readonly number[] = RINGS): Promise<boolean> {
  for (const rings of passes) {
    const tangled = piece.cellsBelow(SOUND);
    if (tangled.length === 0) return true;
    const nodes = piece.nodesNear(tangled, rings);
    for (const [padding, squarings] of [
      [1, 1],
      [0.2, 2],
      [0.04, 3],
    ]) {
      await sweep(RAISE_WORST, piece, nodes, { sweeps: 4 + 4 * rings, padding, floor: NO_FLOOR, squarings }, job);
    }
  }
  return least(piece.quality) >= SOUND;
}

/** Measures a fresh workpiece, and gives cells below `rough` cheap Laplacian sweeps, which may lower a corner to `floor`. */
export async function smooth(piece: Workpiece, rough: number, floor: number, job: Job, always = 0): Promise<void> {
  await measureCells(piece, SHAPE_PADDING, job);
  const nodes = piece.nodesNear(worstCells(piece, rough, 0.5, always), 0);
  await sweep(LAPLACE, piece, nodes, { sweeps: 4, padding: SHAPE_PADDING, floor }, job);
}

/** Makes a fresh workpiece as good as sweeps can. */
export async function optimise(piece: Workpiece, rough: number, floor: number, job: Job): Promise<void> {
  await smooth(piece, rough, floor, job);
  await untangle(piece, job);
  await raiseWorst(piece, job);
}

/** Each step sweeps the cells below a quality, or the worst share of all cells if those are fewer. See also `always`. */
const STEPS = [
  { below: 0.9, share: 0.5, rings: 0, squarings: 1, sweeps: 6, margin: 0 },
  { below: 0.8, share: 0.2, rings: 0, squarings: 2, sweeps: 8, margin: 0.15 },
  { below: 0.75, share: 0.04, rings: 0, squarings: 3, sweeps: 12 },
  { below: 0.75, share: 0.01, rings: 1, squarings: 4, sweeps: 12 },
  { below: 0.75, share: 0.002, rings: 1, squarings: 5, sweeps: 20 },
  { below: 0.75, share: 0.001, rings: 1, squarings: 5, sweeps: 20 },
];

/** Raises the worst cells. No move lowers the worst corner. The first steps take all cells their margin below `always`. */
export async function raiseWorst(piece: Workpiece, job: Job, always = 0): Promise<void> {
  for (const { below, share, rings, squarings, sweeps, margin = 1 } of STEPS) {
    const options = { sweeps, padding: SHAPE_PADDING, floor: least(piece.quality), squarings };
    await sweep(
      RAISE_WORST,
      piece,
      piece.nodesNear(worstCells(piece, below, share, always - margin), rings),
      options,
      job,
    );
  }
}

const BINS = 2000;
/** However small the mesh, this many cells are worth a sweep. */
const LEAST_CELLS = 100;
/** A large mesh is mostly regular already. Past this many cells, only one in a hundred counts towards a share. */
const FULL_EFFORT = 30_000;

/** The cells `below` a quality; of those above `always`, only as many as make up a share of the mesh. */
export function worstCells(piece: Workpiece, below: number, share: number, always = 0): Uint32Array {
  const { quality } = piece;
  const counts = new Uint32Array(BINS + 1);
  for (let cell = 0; cell < quality.length; cell++) counts[Math.max(0, Math.floor(quality[cell] * BINS))]++;
  let left = Math.max(LEAST_CELLS, share * Math.min(quality.length, FULL_EFFORT + quality.length / 100));
  let bin = 0;
  while (bin < BINS && left > 0) left -= counts[bin++];
  return piece.cellsBelow(Math.min(below, Math.max(always, bin / BINS)));
}
