import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { Heap } from "../../../host/base/heap.js";
import { angleAt, RIGHT_ANGLE } from "../../../host/base/plane.js";
import type { Task } from "../../../host/base/task.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Pairing } from "./pairing.js";

/** A step costs the squared misses of its new quad's angles, in right angles, and this. */
const STEP_COST = 0.2;
/** A miss counts so many times at a node of the boundary, which smoothing cannot move. */
const BOUNDARY_WEIGHT = 6;
const NEW_NODE_COST = 8;
const BATCH = 1 << 12;

/** A triangle enters a quad by one of its sides, and takes a half, on the diagonal that it has or on the other. */
export interface Step {
  readonly entry: number;
  readonly turnsDiagonal: boolean;
}

/** Two triangles walk until they meet at an edge, which is a side of the second's last cell. */
export interface Meeting {
  readonly first: readonly Step[];
  readonly second: readonly Step[];
  readonly edge: number;
}

/** Dijkstra's search from all single triangles at once, for the ways that leave the best quads. No two ways cross. */
export class Router {
  private readonly pairing: Pairing;
  /** Holds 2 × a way to go on with, or that + 1 for a way that ends opposite another. */
  private readonly heap = new Heap();
  private readonly isSeen: Uint8Array;
  private readonly isMet: Uint8Array;
  /** The way that leaves a cell by each edge. */
  private readonly wayOut: Int32Array;
  // One a way: its last edge, the walker's far corner there, the way before, and what it did to its last quad.
  private readonly exits: number[] = [];
  private readonly apexes: number[] = [];
  private readonly before: number[] = [];
  private readonly turned: boolean[] = [];
  private readonly walkers: number[] = [];
  private readonly costs: number[] = [];

  constructor(pairing: Pairing) {
    const { edgeCount } = pairing.mesh;
    this.pairing = pairing;
    this.isSeen = new Uint8Array(edgeCount / 3);
    this.isMet = new Uint8Array(edgeCount / 3);
    this.wayOut = new Int32Array(edgeCount).fill(NONE);
  }

  /** Those that cost at most `limit` a walker. A triangle whose neighbours have all met others is left over too. */
  async meetings(limit: number, task: Task): Promise<Meeting[]> {
    const { pairing, heap, isSeen, isMet, walkers } = this;
    const { twins, corners, edgeCount } = pairing.mesh;
    for (let side = 0; side < edgeCount; side++) {
      if (!pairing.isSingle(side)) continue;
      isSeen[triangleOf(side)] = 1;
      this.offer(side, corners[previousEdge(side)], NONE, false, 0);
    }
    const meetings: Meeting[] = [];
    for (let taken = 0; heap.size > 0 && heap.leastKey <= limit; taken++) {
      if (taken % BATCH === 0) await task.pause();
      const item = heap.pop();
      const way = item >> 1;
      if (isMet[walkers[way]]) continue;
      const entry = twins[this.exits[way]];
      if (item % 2 === 0) {
        if (!isSeen[triangleOf(entry)]) this.cross(way, entry);
      } else if (!isMet[walkers[this.wayOut[entry]]]) {
        isMet[walkers[way]] = isMet[walkers[this.wayOut[entry]]] = 1;
        meetings.push({ first: this.stepsOf(way), second: this.stepsOf(this.wayOut[entry]), edge: entry });
      }
    }
    return meetings;
  }

  /** The quad is a, b, c, d, entered between a and b. The walker takes the half at b, or the half at a. */
  private cross(way: number, entry: number): void {
    const { mesh } = this.pairing;
    const diagonal = this.pairing.diagonalAt(entry);
    this.isSeen[triangleOf(diagonal)] = this.isSeen[triangleOf(mesh.twins[diagonal])] = 1;
    const sides = this.pairing.sidesAround(diagonal);
    const [, bc, cd, da] = sides.map((_, at) => sides[(sides.indexOf(entry) + at) % 4]);
    const [a, b, c, d] = [entry, bc, cd, da].map((side) => mesh.corners[side]);
    const isAcrossAC = nextEdge(entry) !== diagonal;
    const turning = mesh.canFlip(diagonal) ? 0 : NEW_NODE_COST;
    const [apex, cost] = [this.apexes[way], this.costs[way] + STEP_COST];
    const atB = cost + this.costOf(a, apex, b, c) + (isAcrossAC ? 0 : turning);
    const atA = cost + this.costOf(a, apex, b, d) + (isAcrossAC ? turning : 0);
    this.offer(da, c, way, !isAcrossAC, atB);
    this.offer(bc, d, way, isAcrossAC, atA);
    if (turning > 0 ? isAcrossAC : atB < atA) this.offer(cd, a, way, !isAcrossAC, atB);
    else this.offer(cd, b, way, isAcrossAC, atA);
  }

  private offer(exit: number, apex: number, before: number, turned: boolean, cost: number): void {
    const { twins, corners, fixed } = this.pairing.mesh;
    if (fixed[exit]) return;
    const way = this.exits.push(exit) - 1;
    this.apexes.push(apex);
    this.before.push(before);
    this.turned.push(turned);
    this.walkers.push(before === NONE ? triangleOf(exit) : this.walkers[before]);
    this.costs.push(cost);
    this.wayOut[exit] = way;
    const other = this.wayOut[twins[exit]];
    if (other === NONE) this.heap.push(2 * way, cost);
    else if (this.walkers[other] !== this.walkers[way]) {
      const last = this.costOf(corners[twins[exit]], apex, corners[exit], this.apexes[other]);
      this.heap.push(2 * way + 1, (cost + this.costs[other] + last) / 2);
    }
  }

  private costOf(a: number, b: number, c: number, d: number): number {
    return this.missAt(a, b, d) + this.missAt(b, c, a) + this.missAt(c, d, b) + this.missAt(d, a, c);
  }

  private missAt(node: number, next: number, last: number): number {
    const { mesh, boundary } = this.pairing;
    const miss = (angleAt(mesh.xy, node, next, last) / RIGHT_ANGLE - 1) ** 2;
    return 2 * node < boundary.xy.length ? BOUNDARY_WEIGHT * miss : miss;
  }

  private stepsOf(last: number): Step[] {
    const steps: Step[] = [];
    for (let way = last; this.before[way] !== NONE; way = this.before[way]) {
      steps.push({ entry: this.pairing.mesh.twins[this.exits[this.before[way]]], turnsDiagonal: this.turned[way] });
    }
    return steps.reverse();
  }
}
