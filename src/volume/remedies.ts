/** What is done where hexes cannot be good, or valid, or apart, while their nodes stay on the geometry. */
import { least } from "../../host/base/arrays.js";
import { cross, minus, norm, plus, scaled, unit, type Vector, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { RAISE_WORST } from "../../host/kernels/ascent.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING, sweep } from "../../host/kernels/sweeps.js";
import type { Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { NO_FLOOR, worstCells } from "../optimise/optimise.js";
import { unknot } from "../optimise/unknot.js";
import { overlappingFaces } from "../quality/overlaps.js";
import { inverted } from "./inverted.js";
import type { Leash } from "./leash.js";
import type { Skin } from "./skin.js";

export interface Fitting {
  readonly draft: Draft;
  readonly piece: Workpiece;
  readonly leash: Leash;
  readonly job: Job;
}

/** Hexes that are only nearly poor are swept with the released ones, up to this share of the mesh. */
const RELEASED_SHARE = 0.003;
const UNFOLDING = [
  { rings: 1, stiffness: 300, melts: 0 },
  { rings: 2, stiffness: 100, melts: 10 },
  { rings: 2, stiffness: 10, melts: 40 },
  { rings: 4, stiffness: 0.5, melts: 100 },
];

/** In widths of a face: the room that it must have before it, and how far it draws back at first if it has not. */
const CLEARANCE = 0.03;
const RETREAT = 0.03;
const SEPARATING_ROUNDS = 8;
/** A valid hex below this is worth any distance from the geometry that its neighbours allow. */
const DIRE = 0.15;

/** Lets the nodes of poor hexes off the geometry: more of them, and further, in each round. */
export async function release({ piece, leash, job }: Fitting, round: number, poor: number): Promise<void> {
  const cells = piece.awake(piece.cellsBelow(poor));
  if (cells.length === 0) return;
  leash.loosen(piece.nodesNear(cells, Math.min(1, round)), 2 ** round);
  for (const node of piece.nodesNear(cells, 1)) piece.resting[node] = 0;
  for (const squarings of [2, 3, 4]) {
    const options = { sweeps: 16, padding: SHAPE_PADDING, floor: least(piece.quality), squarings };
    // Hexes that are nearly poor are in the way too, but a rough mesh has too many of them.
    const nearly = worstCells(piece, poor + 0.1, RELEASED_SHARE);
    const still = cells.filter((cell) => piece.quality[cell] < poor + 0.02);
    await sweep(RAISE_WORST, piece, piece.nodesNear(Uint32Array.from([...nearly, ...still]), 1), options, job);
  }
}

/** Each round takes in more of the mesh around the knots that are left, and holds their boundary less: the last, not even to its walls. */
export async function unfold(
  { draft, piece, leash, job }: Fitting,
  knotted: () => Uint32Array,
  floor: number,
): Promise<void> {
  for (const { rings, ...springs } of UNFOLDING) {
    const nodes = piece.nodesNear(knotted(), rings);
    if (nodes.length === 0) return;
    for (const node of nodes) piece.resting[node] = 0;
    const locks = springs.stiffness < 1 ? draft.freedom : leash.locks;
    await unknot(piece, nodes, locks, { home: (node, place) => leash.home(node, place), ...springs }, job);
    await measureCells(piece, SHAPE_PADDING, job, piece.cellsAround(nodes));
    leash.loosen(nodes, 1);
    await leash.tighten(floor, job);
  }
}

/** The two sides of a narrow gap have different chords, which may cross. Such faces draw back. Gives the hexes of any left. */
export async function separate(fitting: Fitting, { quads, sides }: Skin, floor: number): Promise<Uint32Array> {
  const { draft, piece, leash, job } = fitting;
  const { points, cells } = piece;
  // With both sides meshed, valid hexes fill every gap.
  if (draft.outsideCount > 0 && 8 * draft.outsideCount < cells.length) return new Uint32Array();
  for (let round = 0; ; round++) {
    const faces = await overlappingFaces(points, quads, CLEARANCE, job, draft.outsideCount > 0 ? -1 : 0);
    const hexes = faces.map((face) => sides[face] / 6);
    if (faces.length === 0 || round === SEPARATING_ROUNDS) return hexes;
    const shifts = new Map<number, Vector[]>();
    for (const face of faces) {
      const nodes = Array.from(quads.subarray(4 * face, 4 * face + 4));
      const [a, b, c, d] = nodes.map((node) => vectorAt(points, node));
      const outward = cross(minus(c, a), minus(d, b));
      const shift = scaled(unit(outward), -RETREAT * (1 + round) * Math.sqrt(norm(outward) / 2));
      for (const node of nodes) shifts.set(node, [...(shifts.get(node) ?? []), shift]);
    }
    for (const [node, all] of shifts) {
      points.set(
        all.reduce((place, shift) => plus(place, shift, 1 / all.length), vectorAt(points, node)),
        3 * node,
      );
      leash.pin(node);
    }
    const around = piece.nodesNear(hexes, 1);
    for (const node of around) piece.resting[node] = 0;
    await measureCells(piece, SHAPE_PADDING, job, piece.cellsAround(around));
    for (const squarings of [2, 4]) {
      await sweep(RAISE_WORST, piece, around, { sweeps: 10, padding: SHAPE_PADDING, floor: NO_FLOOR, squarings }, job);
    }
    await release(fitting, 0, floor);
    await release(fitting, 1, floor / 2);
    await unfold(fitting, () => inverted(piece), floor);
    if (inverted(piece).length > 0) return hexes;
  }
}

/** Undoing knots and overlaps can leave a hex barely valid. This is a last try at those, which is undone if it fails. */
export async function rescue(fitting: Fitting, skin: Skin): Promise<void> {
  const { piece, job } = fitting;
  const worst = least(piece.quality);
  if (worst >= DIRE) return;
  const before = piece.points.slice();
  for (const node of piece.nodesNear(piece.cellsBelow(DIRE), 0)) piece.resting[node] = 0;
  for (const round of [2, 3]) await release(fitting, round, DIRE);
  const isSound = inverted(piece).length === 0 && (await separate(fitting, skin, DIRE)).length === 0;
  if (isSound && least(piece.quality) > worst) return;
  piece.points.set(before);
  await measureCells(piece, SHAPE_PADDING, job);
}
