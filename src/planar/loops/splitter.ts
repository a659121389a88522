/** What the methods that split loops share: nodes on lines, and the work list. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { Growing } from "../../../host/base/growing.js";
import { distance } from "../../../host/base/plane.js";
import type { Task } from "../../../host/base/task.js";
import { fillOutline } from "../../../host/recovery/fill.js";
import type { Canvas } from "../model.js";
import { Patchwork } from "../pairs/patchwork.js";
import { placeText } from "../places.js";
import { loopsOf } from "./cuts.js";
import { type Line, type Loop, Shape } from "./loop.js";

/** After so many, a loop is closed as it is. This bounds the work. */
const MOST_SETBACKS = 24;
/** Loops with so many nodes in all are split between two pauses. */
const NODES_A_PAUSE = 2048;
/** The sizes along a line are sampled this many sizes apart, and at most so often. */
const SAMPLE_STEP = 0.5;
const MOST_SAMPLES = 2 ** 24;

/** Gives the parts of a loop that are left to split, or nothing if it finds no way. */
export type Split = (shape: Shape, splitter: Splitter) => Loop[] | undefined;

export class Splitter extends Patchwork {
  readonly canvas: Canvas;
  /** The nodes of a finished cell. */
  readonly corners: 3 | 4;
  /** At each node: the wanted size, and the number of edges so far. */
  readonly sizes = new Growing(new Float64Array(0));
  readonly valences = new Growing(new Uint8Array(0));

  constructor(canvas: Canvas, corners: 3 | 4) {
    super(canvas.boundary);
    this.canvas = canvas;
    this.corners = corners;
    for (let at = 0; at < this.xy.length; at += 2) this.sizes.push(canvas.sizes(this.xy[at], this.xy[at + 1]));
    this.valences.claim(this.pointCount);
  }

  /** Splits until only cells are left. A loop with no way to split is cut into triangles, and `name` warns of it. */
  async run(name: string, split: Split, task: Task): Promise<void> {
    const pending = loopsOf(this.canvas, (from, to) => this.divide(from, to));
    const stuck: Loop[] = [];
    for (let [loop, work] = [pending.pop(), 0]; loop; loop = pending.pop()) {
      const { nodes, region } = loop;
      if (nodes.length === 3) this.addTriangle(nodes[0], nodes[1], nodes[2], region);
      else if (nodes.length === this.corners) this.addQuad(nodes[0], nodes[1], nodes[2], nodes[3], region);
      else {
        const parts = loop.setbacks < MOST_SETBACKS ? split(new Shape(this.xy, loop), this) : undefined;
        if (parts) pending.push(...parts);
        else stuck.push(loop);
      }
      work += nodes.length;
      if (work < NODES_A_PAUSE) continue;
      work = 0;
      await task.pause();
    }
    for (const loop of stuck) this.triangulate(loop);
    if (stuck.length === 0) return;
    const place = this.placeOf(stuck[0]);
    task.warn(
      `${name}: ${stuck.length} of the loops had no line to split on and were filled from triangles, one at ${place}`,
    );
  }

  isOnBoundary(node: number): boolean {
    return 2 * node < this.boundary.xy.length;
  }

  addNode(x: number, y: number): number {
    this.sizes.push(this.canvas.sizes(x, y));
    this.valences.push(0);
    return this.addPoint(x, y);
  }

  /** Takes back the last node, which must be in no loop. */
  dropNode(): void {
    this.sizes.length = this.valences.length = --this.pointCount;
  }

  /** The whole number of edges nearest to a span; if `steps` is given, the nearest that makes an even sum with it. */
  edgesFor(span: number, steps?: number): number {
    if (steps === undefined) return Math.max(1, Math.round(span));
    const odd = steps % 2;
    return Math.max(2 - odd, 2 * Math.round((span - odd) / 2) + odd);
  }

  /** ∫ ds / size from one node to another, as shares of the way and the integral up to each. */
  integrate(from: number, to: number): { shares: number[]; sums: number[] } {
    const { xy, canvas } = this;
    const [x, y, length] = [xy[2 * from], xy[2 * from + 1], distance(xy, from, to)];
    const [shares, sums] = [[0], [0]];
    for (let [share, sum, size] = [0, 0, this.sizes.data[from]]; share < 1; ) {
      const next = Math.min(1, share + Math.max((SAMPLE_STEP * size) / length, 1 / MOST_SAMPLES));
      const ahead =
        next === 1 ? this.sizes.data[to] : canvas.sizes(x + next * (xy[2 * to] - x), y + next * (xy[2 * to + 1] - y));
      sum += ((next - share) * length * (1 / size + 1 / ahead)) / 2;
      [share, size] = [next, ahead];
      shares.push(share);
      sums.push(sum);
    }
    return { shares, sums };
  }

  /** Puts nodes between two, at equal steps of that integral. `steps` is as for `edgesFor`. */
  divide(from: number, to: number, steps?: number): number[] {
    const { shares, sums } = this.integrate(from, to);
    const span = sums[sums.length - 1];
    const count = this.edgesFor(span, steps);
    const { xy } = this;
    const [x, y] = [xy[2 * from], xy[2 * from + 1]];
    const nodes: number[] = [];
    for (let [step, at] = [1, 1]; step < count; step++) {
      const sum = (span * step) / count;
      while (sums[at] < sum) at++;
      const share = shares[at] - ((shares[at] - shares[at - 1]) * (sums[at] - sum)) / (sums[at] - sums[at - 1]);
      nodes.push(this.addNode(x + share * (xy[2 * to] - x), y + share * (xy[2 * to + 1] - y)));
    }
    for (const node of [from, to, ...nodes, ...nodes]) this.valences.data[node]++;
    return nodes;
  }

  /** The two loops beside a line. For quads, both are even. */
  cut({ loop }: Shape, line: Line): Loop[] {
    const { nodes } = loop;
    const [low, high] = [Math.min(line.from, line.to), Math.max(line.from, line.to)];
    const between = this.divide(nodes[low], nodes[high], this.corners === 4 ? high - low : undefined);
    return [
      partOf(loop, nodes.slice(low, high + 1).concat(between.toReversed())),
      partOf(loop, nodes.slice(high).concat(nodes.slice(0, low + 1), between)),
    ];
  }

  private triangulate(loop: Loop): void {
    const { nodes, region } = loop;
    const points = nodes.flatMap((node) => [this.xy[2 * node], this.xy[2 * node + 1]]);
    const filled = fillOutline(
      points,
      nodes.flatMap((_, at) => [at, (at + 1) % nodes.length]),
    );
    if (filled?.length !== 3 * (nodes.length - 2)) {
      throw new MeshwrightError(
        "unmeshable",
        `the loop at ${this.placeOf(loop)} is too thin to split. Try another --method.`,
      );
    }
    for (let at = 0; at < filled.length; at += 3) {
      this.addTriangle(nodes[filled[at]], nodes[filled[at + 1]], nodes[filled[at + 2]], region);
    }
  }

  private placeOf({ nodes }: Loop): string {
    return placeText(this.canvas.chart, this.xy[2 * nodes[0]], this.xy[2 * nodes[0] + 1]);
  }
}

export function partOf(whole: Loop, nodes: readonly number[]): Loop {
  return { nodes, region: whole.region, setbacks: whole.setbacks + Number(nodes.length >= whole.nodes.length) };
}
