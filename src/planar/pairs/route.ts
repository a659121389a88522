import { extended } from "../../../host/base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { Heap } from "../../../host/base/heap.js";
import { angleAt, RIGHT_ANGLE } from "../../../host/base/plane.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import type { Pairing } from "./pairing.js";

/** A step costs the squared misses of its new quad's angles, in right angles, and this. */
const STEP_COST = 0.2;
/** A miss counts so many times at a node of the boundary, which smoothing cannot move. */
const BOUNDARY_WEIGHT = 6;
const NEW_NODE_COST = 8;

/** A triangle crosses `entry`, an edge of the next cell. In a quad it may take a half on the other diagonal. */
export interface Step {
  readonly entry: number;
  readonly turnsDiagonal: boolean;
}

/** Dijkstra's search, from a single triangle through the quads to another, for the way that leaves the best quads. */
export class Router {
  private readonly pairing: Pairing;
  private readonly heap = new Heap();
  private seen = new Int32Array(0);
  private stamp = 0;
  // One for each way found: the edge entered, the walker's far corner, the way before, and what was done to its quad.
  private entries: number[] = [];
  private apexes: number[] = [];
  private sources: number[] = [];
  private turned: boolean[] = [];

  constructor(pairing: Pairing) {
    this.pairing = pairing;
  }

  /** Undefined if none is found within `reach` quads. */
  from(first: number, reach: number): Step[] | undefined {
    const { pairing, heap } = this;
    const { twins, corners, regions } = pairing.mesh;
    if (this.seen.length < regions.length) this.seen = extended(this.seen, regions.length);
    const [seen, stamp] = [this.seen, ++this.stamp];
    [this.entries, this.apexes, this.sources, this.turned, heap.size] = [[], [], [], [], 0];
    seen[triangleOf(first)] = stamp;
    for (let side = first; side < first + 3; side++) this.offer(side, corners[previousEdge(side)], NONE, false, 0);
    for (let passed = 0; heap.size > 0; ) {
      const cost = heap.leastKey;
      const way = heap.pop();
      const entry = this.entries[way];
      if (pairing.isSingle(entry)) return this.stepsOf(way);
      if (seen[triangleOf(entry)] === stamp) continue;
      if (passed++ === reach) return undefined;
      seen[triangleOf(entry)] = seen[triangleOf(twins[pairing.diagonalAt(entry)])] = stamp;
      this.cross(way, cost);
    }
    throw new Error("a face must have an even number of edges round it");
  }

  /** The quad is a, b, c, d, entered between a and b. The walker takes the half at b, or the half at a. */
  private cross(way: number, cost: number): void {
    const { mesh } = this.pairing;
    const [entry, apex] = [this.entries[way], this.apexes[way]];
    const diagonal = this.pairing.diagonalAt(entry);
    const sides = this.pairing.sidesAround(diagonal);
    const [, bc, cd, da] = sides.map((_, at) => sides[(sides.indexOf(entry) + at) % 4]);
    const [a, b, c, d] = [entry, bc, cd, da].map((side) => mesh.corners[side]);
    const isAcrossAC = nextEdge(entry) !== diagonal;
    const turning = mesh.canFlip(diagonal) ? 0 : NEW_NODE_COST;
    const atB = cost + STEP_COST + this.costOf(a, apex, b, c) + (isAcrossAC ? 0 : turning);
    const atA = cost + STEP_COST + this.costOf(a, apex, b, d) + (isAcrossAC ? turning : 0);
    this.offer(da, c, way, !isAcrossAC, atB);
    this.offer(bc, d, way, isAcrossAC, atA);
    if (turning > 0 ? isAcrossAC : atB < atA) this.offer(cd, a, way, !isAcrossAC, atB);
    else this.offer(cd, b, way, isAcrossAC, atA);
  }

  private offer(exit: number, apex: number, source: number, turned: boolean, cost: number): void {
    const { twins, corners, fixed } = this.pairing.mesh;
    const entry = twins[exit];
    if (fixed[exit] || this.seen[triangleOf(entry)] === this.stamp) return;
    const isLast = this.pairing.isSingle(entry);
    const closing = isLast ? this.costOf(corners[entry], apex, corners[exit], corners[previousEdge(entry)]) : 0;
    this.heap.push(this.entries.length, cost + closing);
    this.entries.push(entry);
    this.apexes.push(apex);
    this.sources.push(source);
    this.turned.push(turned);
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
    for (let [way, turnsDiagonal] = [last, false]; way !== NONE; way = this.sources[way]) {
      steps.push({ entry: this.entries[way], turnsDiagonal });
      turnsDiagonal = this.turned[way];
    }
    return steps.reverse();
  }
}
