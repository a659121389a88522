/**
 * Undoes knots of hexes that no move of a single node can. All nodes of a knot move at once, to lower the distortion
 * of Garanzha et al. (Foldover-free maps in 50 lines of code, 2021): |J|² / χ(det J)^⅔ at each corner, where χ is
 * a positive stand-in for the determinant that tightens from round to round. Boundary nodes hang on springs meanwhile.
 */
import { bucketsOf } from "../../host/base/arrays.js";
import { Components } from "../../host/base/components.js";
import { minimise } from "../../host/base/minimise.js";
import { SHAPES } from "../../host/base/shapes.js";
import type { Task } from "../../host/base/task.js";
import { type Patch, patchOfCells } from "../../host/kernels/patch.js";
import { SLIDES, type Workpiece } from "../../host/kernels/workpiece.js";

export interface Springs {
  /** Writes where a boundary node that is now at `out` belongs. False for any other node. */
  home(node: number, out: Float64Array): boolean;
  /** The energy of a node that is one edge from home, beside 3 for a perfect corner. */
  readonly stiffness: number;
  /** Plain smoothing sweeps that come first. They forget a twist, which no descent would undo. */
  readonly melts: number;
}

const CORNERS = Uint8Array.from(SHAPES.hex.corners.flat());
const MOST_ROUNDS = 16;
const STEPS_A_ROUND = 16;
/** The determinant, as a share of a cube's, below which χ departs from it in the first round; and how that shrinks. */
const FIRST_SLACK = 0.3;
const TIGHTENING = 0.55;
/** The weight of the term that holds each hex to its volume. */
const VOLUME = 0.03;
/** A full step would let the two colours of a grid swap places for ever. */
const DAMPING = 0.8;

/** Moves `nodes`, knot by knot. Axes that `locks` names stay. The caller measures the cells afterwards. */
export async function unknot(
  piece: Workpiece,
  nodes: Uint32Array,
  locks: Uint8Array,
  springs: Springs,
  task: Task,
): Promise<void> {
  for (const knot of knotsOf(piece, nodes)) {
    const patch = patchOfCells(piece, piece.cellsAround(knot), knot);
    melt(patch, knot.length, locks, springs.melts);
    const energy = new Knot(patch, knot.length, locks, springs);
    const x = energy.start();
    for (let round = 0, sound = 0; round < MOST_ROUNDS && sound < 2; round++) {
      energy.slack = FIRST_SLACK * TIGHTENING ** round;
      minimise((at, gradient) => energy.evaluate(at, gradient), x, STEPS_A_ROUND, 0.5);
      if (energy.leastDeterminant > energy.slack / 2) sound++;
      await task.pause();
    }
    for (let at = 0; at < x.length; at++) piece.points[3 * knot[(at / 3) | 0] + (at % 3)] = energy.placeOf(x, at);
  }
}

/** The sets of nodes that are joined through shared cells. */
function knotsOf({ around, localCell }: Workpiece, nodes: Uint32Array): Uint32Array[] {
  const sets = new Components(nodes.length);
  for (const [index, node] of nodes.entries()) {
    for (let item = around.starts[node]; item < around.starts[node + 1]; item++) {
      const cell = around.items[item] >>> 3;
      if (localCell[cell] >= 0) sets.join(index, localCell[cell]);
      localCell[cell] = index;
    }
  }
  localCell.fill(-1);
  const { starts, items } = bucketsOf(
    nodes.map((_, index) => sets.root(index)),
    nodes.length,
  );
  const all = Array.from(nodes, (_, root) => items.subarray(starts[root], starts[root + 1]));
  return all.filter((members) => members.length > 0).map((members) => members.map((index) => nodes[index]));
}

/** Moves nodes to the mean of their neighbours. A boundary node heeds only those on the boundary, so nothing caves in. */
function melt({ points, cells, nodeIds }: Patch, moving: number, locks: Uint8Array, sweeps: number): void {
  const sums = new Float64Array(4 * moving);
  function heed(node: number, other: number): void {
    if (node >= moving || locks[nodeIds[node]] & ~locks[nodeIds[other]] & SLIDES) return;
    for (let axis = 0; axis < 3; axis++) sums[4 * node + axis] += points[4 * other + axis] - points[4 * node + axis];
    sums[4 * node + 3]++;
  }
  for (let done = 0; done < sweeps; done++) {
    sums.fill(0);
    for (let first = 0; first < cells.length; first += 8) {
      for (const [from, to] of SHAPES.hex.edges) {
        heed(cells[first + from], cells[first + to]);
        heed(cells[first + to], cells[first + from]);
      }
    }
    for (let at = 0; at < sums.length; at++) {
      const isFree = (at & 3) < 3 && !(locks[nodeIds[at >> 2]] & (1 << (at & 3)));
      if (isFree) points[at] += (DAMPING * sums[at]) / (sums[at | 3] || 1);
    }
  }
}

/** The energy of one knot. Its variables are the coordinates of the moving nodes, each over the size at its node. */
class Knot {
  slack = FIRST_SLACK;
  leastDeterminant = 0;
  private readonly patch: Patch;
  private readonly moving: number;
  private readonly locks: Uint8Array;
  private readonly springs: Springs;
  private readonly cellSizes: Float64Array;
  private readonly nodeSizes: Float64Array;
  private readonly forces: Float64Array;

  constructor(patch: Patch, moving: number, locks: Uint8Array, springs: Springs) {
    this.patch = patch;
    this.moving = moving;
    this.locks = locks;
    this.springs = springs;
    const { points, cells } = patch;
    this.forces = new Float64Array(points.length);
    // Sizes are means over a node's cells, and then over a cell's nodes, so that a crushed cell is given room.
    const [sums, counts] = [new Float64Array(points.length / 4), new Float64Array(points.length / 4)];
    for (let first = 0; first < cells.length; first += 8) {
      let size = 0;
      for (const [from, to] of SHAPES.hex.edges) {
        const [a, b] = [4 * cells[first + from], 4 * cells[first + to]];
        size += Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1], points[a + 2] - points[b + 2]) / 12;
      }
      for (let slot = first; slot < first + 8; slot++) {
        sums[cells[slot]] += size;
        counts[cells[slot]]++;
      }
    }
    this.nodeSizes = sums.map((sum, node) => sum / counts[node] || 1e-9);
    this.cellSizes = new Float64Array(cells.length / 8);
    for (let slot = 0; slot < cells.length; slot++) this.cellSizes[slot >> 3] += this.nodeSizes[cells[slot]] / 8;
  }

  start(): Float64Array {
    const { points } = this.patch;
    return new Float64Array(3 * this.moving).map((_, at) => points[at + ((at / 3) | 0)] / this.nodeSizes[(at / 3) | 0]);
  }

  placeOf(x: Float64Array, at: number): number {
    return x[at] * this.nodeSizes[(at / 3) | 0];
  }

  evaluate(x: Float64Array, gradient: Float64Array): number {
    const { forces, nodeSizes, springs } = this;
    const { points, nodeIds } = this.patch;
    for (let at = 0; at < x.length; at++) points[at + ((at / 3) | 0)] = this.placeOf(x, at);
    forces.fill(0);
    this.leastDeterminant = Infinity;
    let energy = 0;
    for (let cell = 0; cell < this.cellSizes.length; cell++) {
      for (let corner = 0; corner < 8; corner++) energy += this.addCorner(cell, corner);
    }
    const home = new Float64Array(3);
    for (let node = 0; node < this.moving; node++) {
      for (let axis = 0; axis < 3; axis++) home[axis] = points[4 * node + axis];
      const stiffness = springs.home(nodeIds[node], home) ? springs.stiffness : 0;
      for (let axis = 0; axis < 3; axis++) {
        const stretch = (points[4 * node + axis] - home[axis]) / nodeSizes[node];
        energy += stiffness * stretch * stretch;
        const isLocked = this.locks[nodeIds[node]] & (1 << axis);
        gradient[3 * node + axis] = isLocked ? 0 : forces[4 * node + axis] * nodeSizes[node] + 2 * stiffness * stretch;
      }
    }
    return energy;
  }

  private addCorner(cell: number, corner: number): number {
    const { forces, slack } = this;
    const { points, cells } = this.patch;
    const over = 1 / this.cellSizes[cell];
    const o = 4 * cells[8 * cell + CORNERS[4 * corner]];
    const a = 4 * cells[8 * cell + CORNERS[4 * corner + 1]];
    const b = 4 * cells[8 * cell + CORNERS[4 * corner + 2]];
    const c = 4 * cells[8 * cell + CORNERS[4 * corner + 3]];
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      LEGS[axis] = (points[a + axis] - points[o + axis]) * over;
      LEGS[3 + axis] = (points[b + axis] - points[o + axis]) * over;
      LEGS[6 + axis] = (points[c + axis] - points[o + axis]) * over;
      squares += LEGS[axis] * LEGS[axis] + LEGS[3 + axis] * LEGS[3 + axis] + LEGS[6 + axis] * LEGS[6 + axis];
    }
    for (let leg = 0; leg < 9; leg += 3) {
      const next = leg === 6 ? 0 : leg + 3;
      const last = leg === 0 ? 6 : leg - 3;
      FACES[leg] = LEGS[next + 1] * LEGS[last + 2] - LEGS[next + 2] * LEGS[last + 1];
      FACES[leg + 1] = LEGS[next + 2] * LEGS[last] - LEGS[next] * LEGS[last + 2];
      FACES[leg + 2] = LEGS[next] * LEGS[last + 1] - LEGS[next + 1] * LEGS[last];
    }
    const determinant = LEGS[0] * FACES[0] + LEGS[1] * FACES[1] + LEGS[2] * FACES[2];
    if (determinant < this.leastDeterminant) this.leastDeterminant = determinant;
    const root = Math.sqrt(slack * slack + determinant * determinant);
    const chi = determinant > 0 ? (determinant + root) / 2 : (slack * slack) / (2 * (root - determinant));
    const weight = 1 / Math.cbrt(chi * chi);
    const shape = squares * weight;
    const bulk = (VOLUME * (determinant * determinant + 1)) / chi;
    const byLeg = 2 * weight * over;
    const byFace = ((2 * VOLUME * determinant) / chi - ((2 / 3) * shape + bulk) / root) * over;
    for (let axis = 0; axis < 3; axis++) {
      const onA = byLeg * LEGS[axis] + byFace * FACES[axis];
      const onB = byLeg * LEGS[3 + axis] + byFace * FACES[3 + axis];
      const onC = byLeg * LEGS[6 + axis] + byFace * FACES[6 + axis];
      forces[a + axis] += onA;
      forces[b + axis] += onB;
      forces[c + axis] += onC;
      forces[o + axis] -= onA + onB + onC;
    }
    return shape + bulk;
  }
}

/** A corner's three edges, and for each the cross product of the other two. */
const LEGS = new Float64Array(9);
const FACES = new Float64Array(9);
