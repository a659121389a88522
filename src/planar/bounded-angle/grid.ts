import { distance } from "../../../host/base/plane.js";
import type { Task } from "../../../host/base/task.js";
import { BalancedSplits, LEAST_SIDE, Quadtree, ROOT_SIDE } from "../../../host/trees/quadtree.js";
import type { Point } from "../../geometry/planar/curve.js";
import type { Boundary } from "../model.js";
import type { Ground } from "../quadtree/ground.js";
import { type Curves, STRAIGHT, turnBetween } from "./curves.js";

/** Half a square of this side has the area of an equilateral triangle of side 1. */
const SIDE_PER_SIZE = 0.93;
/** A bend asks for no cell below this share of the canvas's edge there. */
const FINEST_BEND = 1 / 4;
const BATCH = 1 << 12;

/** A balanced tree of squares. */
export class Grid {
  readonly tree: Quadtree;
  private readonly splits = new BalancedSplits();

  constructor(ground: Ground) {
    this.tree = new Quadtree("square", ground.bounds, SIDE_PER_SIZE * ground.usualSize());
  }

  async followSizes(ground: Ground, task: Task): Promise<void> {
    const { tree, splits } = this;
    const split = (i: number, j: number, side: number) => {
      const isCrowded = ground.isTooLarge(tree, SIDE_PER_SIZE, i, j, side);
      if (isCrowded) splits.add(i, j, side);
      return isCrowded;
    };
    await ground.leaves(tree, split, task);
  }

  /** Splits until the curves are nearly straight in each cell. */
  async followBends({ xy, edges, strands }: Boundary, curves: Curves, task: Task): Promise<void> {
    const direction = ([x0, y0]: Point, [x1, y1]: Point): Point => [x1 - x0, y1 - y0];
    await task.inBatches(strands.length, BATCH, (from, to) => {
      for (let edge = from; edge < to; edge++) {
        const [start, middle, end] = [0, 0.5, 1].map((share) => curves.along(edge, share));
        const bend = 2 * turnBetween(direction(start, middle), direction(middle, end));
        if (bend <= STRAIGHT) continue;
        const wanted = distance(xy, edges[2 * edge], edges[2 * edge + 1]) * Math.max(FINEST_BEND, STRAIGHT / bend);
        const side = 2 ** Math.ceil(Math.log2((Math.SQRT2 * wanted) / this.tree.step));
        for (const point of [start, middle, end]) this.splits.add(...this.tree.coordinatesOf(...point), side);
      }
    });
  }

  /** Splits the leaf at each of these places, once. */
  refine(places: readonly Point[]): void {
    const cells = places.map((place) => {
      const [i, j] = this.tree.coordinatesOf(...place);
      let side = ROOT_SIDE;
      while (side > LEAST_SIDE && this.splits.has(i & -side, j & -side, side)) side /= 2;
      return [i, j, side];
    });
    for (const [i, j, side] of cells) this.splits.add(i, j, side);
  }

  leaves(ground: Ground, task: Task): Promise<Int32Array> {
    return ground.leaves(this.tree, (i, j, side) => this.splits.has(i, j, side), task);
  }
}
