/**
 * Where a wall or a gap tapers to nothing, no size resolves it, and its cells fray into pinholes, bridges and crumbs.
 * These are taken out, the cheapest first, for as long as the core has more of them than the solid.
 */
import { indicesWhere } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { CUBE_FACES } from "../../../host/base/cube.js";
import type { Task } from "../../../host/base/task.js";
import type { Core } from "../../../host/templates/core.js";
import { closedTopology, type Topology } from "../../geometry/topology.js";

/** A cell further from the surface than this many sizes is never flipped. */
const DEEPEST = 0.9;
/** The most cells in a crumb or a bubble. */
const CRUMB = 40;
/** What each flipped cell costs, beside its height. */
const PER_CELL = 0.1;
/** A dearer mend would change the part, and not a flaw. */
const DEAREST = 12;
const PASSES = 3;
const BATCH = 4096;
/** Each trial of a flip counts the shells anew. */
const MOST_TRIALS = 400;

export async function removeSpareHandles(core: Core, wanted: Topology, task: Task): Promise<void> {
  let found = topologyOf(core);
  if (found.shells > wanted.shells) {
    for (const crumb of crumbsOf(core).slice(0, found.shells - wanted.shells)) flip(core, crumb);
    found = topologyOf(core);
  }
  const spare = () => wanted.euler - 2 * wanted.shells - (found.euler - 2 * found.shells);
  let trials = 0;
  for (const findMends of [smallMends, largeMends, largeMends]) {
    if (spare() <= 0) return;
    const costOf = (cells: number[]) => cells.reduce((sum, cell) => sum + PER_CELL + Math.abs(core.heights[cell]), 0);
    const mends = (await findMends(core, task)).map((cells) => ({
      cells,
      kept: core.kept[cells[0]],
      cost: costOf(cells),
    }));
    for (const { cells, kept } of mends.filter(({ cost }) => cost < DEAREST).sort((a, b) => a.cost - b.cost)) {
      if (spare() <= 0 || trials === MOST_TRIALS) return;
      const gain = cells.every((cell) => core.kept[cell] === kept) ? gainOf(core, cells) : 0;
      if (gain <= 0 || gain > spare()) continue;
      trials++;
      flip(core, cells);
      const after = topologyOf(core);
      if (after.shells === found.shells) found = after;
      else flip(core, cells);
      await task.pause();
    }
  }
}

function flip({ kept }: Core, cells: readonly number[]): void {
  for (const cell of cells) kept[cell] ^= 1;
}

function topologyOf(core: Core): Topology {
  const { hexes } = core;
  const sides = core.boundary();
  const quads = new Uint32Array(4 * sides.length);
  for (let at = 0; at < quads.length; at++)
    quads[at] = hexes[8 * ((sides[at >> 2] / 6) | 0) + CUBE_FACES[sides[at >> 2] % 6][at & 3]];
  return closedTopology(quads, 4, core.pointCount);
}

/** Small sets of kept cells, or of the others, that touch no more of their kind. The smallest come first. */
function crumbsOf(core: Core): number[][] {
  const { kept, partner } = core;
  const sets = new Components(kept.length);
  for (let side = 0; side < partner.length; side++) {
    const [one, other] = [(side / 6) | 0, (partner[side] / 6) | 0];
    if (partner[side] > side && kept[one] === kept[other]) sets.join(one, other);
  }
  const sizes = new Uint32Array(kept.length);
  for (let cell = 0; cell < kept.length; cell++) sizes[sets.root(cell)] += core.touchesRim(cell) ? CRUMB + 1 : 1;
  const small = indicesWhere(kept.length, (cell) => sizes[sets.root(cell)] <= CRUMB);
  const crumbs = [0, 1].flatMap((kind) => clustersOf(core, Array.from(small.filter((cell) => kept[cell] === kind))));
  return crumbs.sort((a, b) => a.length - b.length);
}

/** Mends of one cell, or of the cells of one kind at a point. They are quick to find, and most are of this size. */
async function smallMends(core: Core, task: Task): Promise<number[][]> {
  const { kept, hexes } = core;
  const mends: number[][] = [];
  // A handle needs saddles, and a cell through it has two ends.
  const isSaddle = new Uint8Array(core.pointCount).map((_, point) => Number(core.sidesAt(point) > 4));
  const seen = new Uint8Array(core.pointCount);
  await task.inBatches(kept.length, BATCH, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      let saddles = 0;
      for (let slot = 8 * cell; slot < 8 * cell + 8; slot++) saddles += isSaddle[hexes[slot]];
      if (saddles < 2 || core.exposure(cell).sides < 2) continue;
      const sets = [[cell]];
      for (const point of hexes.subarray(8 * cell, 8 * cell + 8).filter((at) => !seen[at])) {
        seen[point] = 1;
        for (const kind of [0, 1]) sets.push(core.cellsAt(point).filter((other) => kept[other] === kind));
      }
      for (const set of sets) {
        const cells = set.filter((other) => mayFlip(core, other));
        if (cells.length > 0 && gainOf(core, cells) > 0) mends.push(cells);
      }
    }
  });
  return mends;
}

/**
 * Mends of any shape. One kind of cell is worn away as far as the topology allows, then the last cell of each thin
 * handle goes, and then all that can come back does. What cannot is a cut through a handle, or a plug for a tunnel.
 */
async function largeMends(core: Core, task: Task): Promise<number[][]> {
  const { kept, heights } = core;
  const mends: number[][] = [];
  for (const kind of [0, 1]) {
    const thin = indicesWhere(kept.length, (cell) => kept[cell] === kind && mayFlip(core, cell));
    const worn: number[] = [];
    let left = Array.from(thin.sort((a, b) => Math.abs(heights[a]) - Math.abs(heights[b])));
    for (let pass = 0; pass < PASSES; pass++) {
      await task.pause();
      const isLast = pass === PASSES - 1;
      const goes = (cell: number) =>
        core.isSimple(cell) || (isLast && core.exposure(cell).pairs > 0 && gainOf(core, [cell]) > 0);
      left = left.filter((cell) => {
        if (!goes(cell)) return true;
        flip(core, [cell]);
        worn.push(cell);
        return false;
      });
    }
    left = worn.reverse();
    for (let pass = 0; pass < PASSES; pass++) {
      await task.pause();
      left = left.filter((cell) => {
        if (!core.isSimple(cell)) return true;
        flip(core, [cell]);
        return false;
      });
    }
    flip(core, left);
    mends.push(...clustersOf(core, left));
  }
  return mends;
}

/** The sets of these cells that touch each other. */
function clustersOf({ hexes }: Core, cells: readonly number[]): number[][] {
  const sets = new Components(cells.length);
  const users = new Map<number, number>();
  for (const [index, cell] of cells.entries()) {
    for (const point of hexes.subarray(8 * cell, 8 * cell + 8)) {
      sets.join(index, users.get(point) ?? index);
      users.set(point, index);
    }
  }
  const clusters = cells.map((): number[] => []);
  for (const [index, cell] of cells.entries()) clusters[sets.root(index)].push(cell);
  return clusters.filter((cluster) => cluster.length > 0);
}

function mayFlip(core: Core, cell: number): boolean {
  return Math.abs(core.heights[cell]) < DEEPEST && !core.touchesRim(cell);
}

/** What a flip adds to the Euler number: each point of a surface of quads counts 1, less a quarter for each quad. */
function gainOf(core: Core, cells: readonly number[]): number {
  const points = new Set<number>();
  for (const cell of cells) for (let slot = 8 * cell; slot < 8 * cell + 8; slot++) points.add(core.hexes[slot]);
  function euler(): number {
    let sum = 0;
    for (const point of points) {
      const sides = core.sidesAt(point);
      if (sides > 0) sum += 1 - sides / 4;
    }
    return sum;
  }
  const before = euler();
  flip(core, cells);
  const gain = euler() - before;
  const isSound = gain > 0 && ![...points].some((point) => core.isPinched(point));
  flip(core, cells);
  return isSound ? gain : 0;
}
