import { CUBE_EDGES } from "../base/cube.js";
import { Growing } from "../base/growing.js";
import type { Task } from "../base/task.js";
import { SLIDES } from "../kernels/workpiece.js";
import { LatticeSet } from "../trees/lattice.js";
import { CUT, cutCase } from "./cut-cases.js";
import type { Draft, Sides } from "./draft.js";
import type { HexGrid } from "./grid.js";

/** A cut keeps this share of its edge from both ends. */
export const CUT_MARGIN = 0.2;

const BATCH = 1 << 13;

export function cutCount(patterns: Uint8Array, sides: Sides): number {
  let slots = 0;
  for (const pattern of patterns) {
    const { hexes } = cutCase(pattern);
    slots += (sides[0] ? hexes[0].length : 0) + (sides[1] ? hexes[1].length : 0);
  }
  return slots / 8;
}

/**
 * Cuts and splits every hex of a grid. `patterns` has no ambiguous one, and `heights` holds each point's distance from
 * the surface, which places the cuts. The numbering depends on the patterns alone.
 */
export async function cutGrid(
  grid: Pick<HexGrid, "points" | "hexes" | "locks">,
  patterns: Uint8Array,
  heights: Float64Array,
  sides: Sides,
  task: Task,
): Promise<Draft> {
  const outsideCount = cutCount(patterns, [sides[0], false]);
  const hexes = new Uint32Array(8 * cutCount(patterns, sides));
  const cursors = [0, 8 * outsideCount];
  const cutter = new Cutter(grid, heights, hexes.length / 7);
  await task.inBatches(patterns.length, BATCH, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const slots = cutCase(patterns[cell]).hexes;
      cutter.enter(cell, patterns[cell]);
      for (let side = 0; side < 2; side++) {
        if (sides[side]) for (const node of slots[side]) hexes[cursors[side]++] = cutter.number(node);
      }
    }
  });
  return { points: cutter.points.toArray(), hexes, outsideCount, freedom: cutter.freedom.toArray() };
}

/** Numbers and places the nodes of one cell after another. */
class Cutter {
  readonly points: Growing<Float64Array>;
  readonly freedom: Growing<Uint8Array>;
  private readonly grid: Pick<HexGrid, "points" | "hexes" | "locks">;
  private readonly heights: Float64Array;
  /** A node's key is the least vertex of its site, the opposite one, and its layer: the same from every cell. */
  private readonly keys: LatticeSet;
  private readonly numbers = new Int32Array(81);
  private readonly sources = new Float64Array(3 * 20);
  private first = 0;
  private nodes = cutCase(0).nodes;

  constructor(grid: Pick<HexGrid, "points" | "hexes" | "locks">, heights: Float64Array, expected: number) {
    this.grid = grid;
    this.heights = heights;
    this.keys = new LatticeSet(expected);
    this.points = new Growing(new Float64Array(), 3 * Math.ceil(expected));
    this.freedom = new Growing(new Uint8Array(), Math.ceil(expected));
  }

  enter(cell: number, pattern: number): void {
    const { sources, heights } = this;
    const { points, hexes } = this.grid;
    const { nodes, edges } = cutCase(pattern);
    this.first = 8 * cell;
    this.nodes = nodes;
    this.numbers.fill(-1);
    for (let vertex = 0; vertex < 8; vertex++) {
      for (let axis = 0; axis < 3; axis++) sources[3 * vertex + axis] = points[3 * hexes[8 * cell + vertex] + axis];
    }
    for (const edge of edges) {
      const [a, b] = CUBE_EDGES[edge];
      const near = heights[hexes[8 * cell + a]];
      const share = near / (near + heights[hexes[8 * cell + b]]);
      const t = Number.isNaN(share) ? 0.5 : Math.min(1 - CUT_MARGIN, Math.max(CUT_MARGIN, share));
      for (let axis = 0; axis < 3; axis++) {
        sources[3 * (8 + edge) + axis] = (1 - t) * sources[3 * a + axis] + t * sources[3 * b + axis];
      }
    }
  }

  number(local: number): number {
    if (this.numbers[local] < 0) this.numbers[local] = this.findOrAdd(local);
    return this.numbers[local];
  }

  private findOrAdd(local: number): number {
    const { first } = this;
    const { hexes, locks } = this.grid;
    const { site, layer, sources } = this.nodes[local];
    let least = 0;
    for (let at = 1; at < site.length; at++) if (hexes[first + site[at]] < hexes[first + site[least]]) least = at;
    const lowest = hexes[first + site[least]];
    const opposite = hexes[first + site[site.length - 1 - least]];
    const node = this.keys.add(lowest, opposite, layer);
    if (node < this.freedom.length) return node;

    this.freedom.push((locks[lowest] & locks[opposite]) | (layer === CUT ? SLIDES : 0));
    const start = this.points.claim(3);
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 0; at < sources.length; at++) sum += this.sources[3 * sources[at] + axis];
      this.points.data[start + axis] = sum / sources.length;
    }
    return node;
  }
}
