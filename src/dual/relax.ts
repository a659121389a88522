/** Takes the interfaces to their places, and the elements with them. Where elements would be poor, the interfaces give way. */

import { type Buckets, bucketsOf, extended, indicesWhere, least, marked } from "../../host/base/arrays.js";
import { SHAPES } from "../../host/base/shapes.js";
import { minus, plus, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { scoreOf, tetQuality } from "../../host/kernels/apex.js";
import { RAISE_WORST } from "../../host/kernels/ascent.js";
import { OPEN_DIHEDRALS } from "../../host/kernels/dihedrals.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING, type SweepOptions, sweep } from "../../host/kernels/sweeps.js";
import { FIXED, KIND_TYPES, UNUSED, Workpiece } from "../../host/kernels/workpiece.js";
import { NO_FLOOR, raiseWorst, untangle } from "../optimise/optimise.js";
import type { Draft } from "./draft.js";
import { keepGapsOpen } from "./gaps.js";
import type { Net } from "./net.js";

/** In cubes: half the width of the thinnest gap of the void that is aimed at. */
const MARGIN = 0.08;
const SPREADS = 6;
/** At each retreat, the nodes of a poor element keep this share of their way; at the last, none. */
const [RETREAT, RETREATS] = [0.7, 8];
/** In degrees: tets retreat to the first. Each round then opens those below an angle, and may move the interfaces too. */
const LEAST_ANGLE = 6;
const FAIR_ANGLE = 18;
const TET_ROUNDS = [
  { below: 34, isLoose: false, squarings: 1, sweeps: 3 },
  { below: 24, isLoose: false, squarings: 2, sweeps: 3 },
  { below: 17, isLoose: true, squarings: 3, sweeps: 2 },
  { below: 17, isLoose: true, squarings: 3, sweeps: 4 },
  { below: 17, isLoose: true, squarings: 3, sweeps: 8 },
];
/** Hexes are swept below the first quality, loosen their interfaces below the second, and retreat below the third. */
const [ROUGH, POOR, USELESS] = [0.5, 0.3, 0.1];
/** The freedom of a node that keeps its z. */
const LEVEL = 4;
const LOOSE_SWEEPS = [1, 1, 1, 2, 2, 3, 4, 6, 8, 12];

/** `aims` has the places for the nodes of the net. Gives the new points. */
export async function relaxed(draft: Draft, net: Net, aims: Float64Array, job: Job): Promise<Float64Array> {
  if (SHAPES[draft.type].dimension === 3) await keepGapsOpen(net, aims, MARGIN, job);
  const points = await spread(draft, aims, job);
  await (draft.type === "tet"
    ? relaxTets(draft, points, aims, net.locks, job)
    : relaxCells(draft, points, net, ROUGH, job));
  return points;
}

/** Takes some nodes half way back to the lattice, and mends their elements with the interfaces held. */
export async function giveWay(
  draft: Draft,
  net: Net,
  points: Float64Array,
  nodes: Iterable<number>,
  job: Job,
): Promise<void> {
  for (const round of [0, 1]) retreat(points, draft.points, nodes, round);
  const held = net.locks.map(() => FIXED);
  await (draft.type === "tet"
    ? relaxTets(draft, points, new Float64Array(), held, job)
    : relaxCells(draft, points, { ...net, locks: held }, USELESS, job));
}

/** Inner nodes shift as their elements do, on the mean. */
async function spread({ type, points: homes, nodes }: Draft, aims: Float64Array, job: Job): Promise<Float64Array> {
  const width = SHAPES[type].vertices;
  const shifts = extended(
    aims.map((aim, at) => aim - homes[at]),
    homes.length,
  );
  const counts = new Uint16Array(homes.length / 3);
  for (let slot = 0; slot < nodes.length; slot++) counts[nodes[slot]] += width - 1;
  for (let pass = 0; pass < SPREADS; pass++) {
    const sums = new Float64Array(homes.length);
    for (let first = 0; first < nodes.length; first += width) {
      for (let axis = 0; axis < 3; axis++) {
        let sum = 0;
        for (let slot = first; slot < first + width; slot++) sum += shifts[3 * nodes[slot] + axis];
        for (let slot = first; sum !== 0 && slot < first + width; slot++)
          sums[3 * nodes[slot] + axis] += sum - shifts[3 * nodes[slot] + axis];
      }
    }
    for (let at = aims.length; at < homes.length; at++) shifts[at] = sums[at] / counts[Math.floor(at / 3)];
    await job.pause();
  }
  return shifts.map((shift, at) => homes[at] + shift);
}

function retreat(points: Float64Array, homes: Float64Array, nodes: Iterable<number>, round: number): void {
  for (const node of nodes) {
    for (let at = 3 * node; at < 3 * node + 3; at++)
      points[at] = homes[at] + (round < RETREATS ? RETREAT : 0) * (points[at] - homes[at]);
  }
}

async function relaxTets(
  { points: homes, nodes }: Draft,
  points: Float64Array,
  aims: Float64Array,
  locks: Uint8Array,
  job: Job,
): Promise<void> {
  const count = nodes.length / 4;
  const qualities = new Float32Array(count);
  const isMoved = new Uint8Array(points.length / 3).fill(1);
  const isTouched = (tet: number) =>
    isMoved[nodes[4 * tet]] | isMoved[nodes[4 * tet + 1]] | isMoved[nodes[4 * tet + 2]] | isMoved[nodes[4 * tet + 3]];
  /** Marks the nodes of the tets below an angle as those that move next, and gives them. */
  function nodesBelow(degrees: number, first = 0): Uint32Array {
    for (let tet = 0, at = 0; tet < count; tet++, at += 4)
      if (isTouched(tet)) qualities[tet] = tetQuality(points, nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]);
    const bar = scoreOf(degrees);
    isMoved.fill(0);
    for (let slot = 0; slot < nodes.length; slot++)
      if (!(qualities[slot >> 2] >= bar) && nodes[slot] >= first) isMoved[nodes[slot]] = 1;
    return marked(isMoved);
  }
  for (let round = 0, poor = nodesBelow(LEAST_ANGLE); poor.length > 0; poor = nodesBelow(LEAST_ANGLE)) {
    retreat(points, homes, poor, round++);
    await job.pause();
  }
  const around = bucketsOf(nodes, locks.length);
  for (const { below, isLoose, squarings, sweeps } of TET_ROUNDS) {
    const moving = nodesBelow(below, isLoose ? 0 : locks.length);
    const tets = indicesWhere(count, (tet) => isTouched(tet) > 0);
    const cells = new Uint32Array(8 * tets.length).fill(UNUSED);
    for (let at = 0; at < 4 * tets.length; at++) cells[8 * (at >> 2) + (at & 3)] = nodes[4 * tets[at >> 2] + (at & 3)];
    const freedom = isMoved.map((own, node) => (own ? (locks[node] ?? 0) : FIXED));
    const piece = new Workpiece({
      points,
      cells,
      freedom,
      traits: new Float32Array(2 * tets.length).fill(KIND_TYPES.indexOf("tet")),
    });
    await sweep(OPEN_DIHEDRALS, piece, moving, { sweeps, squarings, padding: 0, floor: scoreOf(30) }, job);
    if (!isLoose || sweeps > 4) for (const node of advanced(nodes, around, points, aims)) isMoved[node] = 1;
  }
}

/** Takes the nodes of the net on towards their aims, as far as their tets stay fair or get no worse. Gives those that move. */
function advanced(nodes: Uint32Array, around: Buckets, points: Float64Array, aims: Float64Array): number[] {
  const bar = scoreOf(FAIR_ANGLE);
  function worstAt(node: number, enough: number): number {
    let worst = bar;
    for (let item = around.starts[node]; item < around.starts[node + 1] && worst >= enough; item++) {
      const at = around.items[item] & ~3;
      worst = Math.min(worst, tetQuality(points, nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]));
    }
    return worst;
  }
  const moved: number[] = [];
  for (let node = 0, at = 0; at < aims.length; node++, at += 3) {
    if (
      Math.abs(points[at] - aims[at]) +
        Math.abs(points[at + 1] - aims[at + 1]) +
        Math.abs(points[at + 2] - aims[at + 2]) <
      0.02
    )
      continue;
    const [start, before] = [vectorAt(points, node), worstAt(node, 0)];
    const isTaken = [1, 0.5, 0.25].some((share) => {
      points.set(plus(start, minus(vectorAt(aims, node), start), share), at);
      return worstAt(node, before) >= before;
    });
    if (isTaken) moved.push(node);
    else points.set(start, at);
  }
  return moved;
}

/** The interfaces are held. Flat elements keep their z, and name a normal after the last point. */
function workpieceOf({ type, nodes }: Draft, points: Float64Array, net: Net): Workpiece {
  const count = points.length / 3;
  if (type === "hex")
    return new Workpiece({ points, cells: nodes, freedom: new Uint8Array(count).fill(FIXED, 0, net.locks.length) });
  const freedom = new Uint8Array(count + 1).fill(LEVEL).fill(FIXED, count);
  for (const [slot, node] of net.quads.entries()) if (net.keys[slot >> 2] % 3 < 2) freedom[node] = FIXED;
  const width = SHAPES[type].vertices;
  const cells = new Uint32Array((8 * nodes.length) / width).map((_, at) =>
    (at & 7) < width ? nodes[width * (at >> 3) + (at & 7)] : (at & 7) === 7 ? count : UNUSED,
  );
  const traits = new Float32Array(cells.length / 4).map((_, at) => (at & 1 ? 1 : KIND_TYPES.indexOf(type)));
  return new Workpiece({ points: extended(points, 3 * count + 3).fill(1, -1), cells, traits, freedom });
}

async function relaxCells(draft: Draft, points: Float64Array, net: Net, rough: number, job: Job): Promise<void> {
  const piece = workpieceOf(draft, points, net);
  const [{ freedom }, held] = [piece, piece.freedom.slice()];
  /** With `isLoose`, nodes of the interfaces move too, but only for as long as their hexes are below the bar. */
  async function raise(bar: number, isLoose: boolean, options: SweepOptions): Promise<void> {
    const moving = piece.nodesNear(piece.cellsBelow(bar), 0);
    for (const node of isLoose ? moving : []) freedom[node] = net.locks[node] ?? held[node];
    await sweep(RAISE_WORST, piece, moving, options, job);
    freedom.set(held);
  }
  await measureCells(piece, SHAPE_PADDING, job);
  await raise(rough, false, { sweeps: 4, padding: 0.1, floor: NO_FLOOR, squarings: 1 });
  await untangle(piece, job, [0]);
  await raise(Math.min(rough, POOR), false, { sweeps: 4, padding: SHAPE_PADDING, floor: NO_FLOOR, squarings: 2 });
  for (const sweeps of LOOSE_SWEEPS)
    await raise(Math.min(rough, POOR), true, { sweeps, padding: SHAPE_PADDING, floor: NO_FLOOR, squarings: 3 });
  for (let round = 0; round < 2 * RETREATS && least(piece.quality) < USELESS; round++) {
    const poor = piece.nodesNear(piece.cellsBelow(USELESS), 0).filter((node) => 3 * node < points.length);
    retreat(piece.points, draft.points, poor, round);
    await measureCells(piece, SHAPE_PADDING, job);
    await raise(POOR, true, { sweeps: 4, padding: SHAPE_PADDING, floor: least(piece.quality), squarings: 3 });
  }
  await raiseWorst(piece, job);
  if (piece.points !== points) points.set(piece.points.subarray(0, points.length));
}
