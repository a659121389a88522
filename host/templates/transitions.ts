/**
 * Conforming 2-refinement by sheets. A split cell c of the octree names the hex with the key 2c + 1 and its 26
 * neighbours. In their union, every slab of hexes with an odd x is pillowed, then those with an odd y, then z. Inside
 * the union that doubles the hexes along each axis, and at its rim the sheets turn back, which is the transition.
 * Where a rim is concave, the points start out tangled, and need smoothing.
 */
import { extended, indicesWhere } from "../base/arrays.js";
import type { Task } from "../base/task.js";
import { LatticeSet } from "../trees/lattice.js";
import type { HexGrid } from "./grid.js";
import { pillow, shrunkPoints } from "./pillow.js";

/** Where a hex stands in the level under way: outside the union, regular in it, or part of a turn. */
const APART = 0;
const REGULAR = 1;
const TURN = 2;

interface Level {
  readonly grid: HexGrid;
  readonly roles: Uint8Array;
  /** Three a hex: its key, which is doubled along each axis that is done. */
  readonly keys: Int32Array;
}

/** `keys` are those of the grid's cubes, and `splits` holds the split cells of each level of a balanced octree. */
export async function refineGrid(
  cubes: HexGrid,
  keys: Int32Array,
  splits: readonly LatticeSet[],
  task: Task,
): Promise<HexGrid> {
  let level: Level = { grid: cubes, keys, roles: new Uint8Array(cubes.sizes.length).fill(REGULAR) };
  for (const cells of splits) {
    level = enter(level, cells);
    for (let axis = 0; axis < 3; axis++) {
      level = doubleAlong(level, axis);
      await task.pause();
    }
  }
  return level.grid;
}

function enter({ grid, keys, roles: before }: Level, cells: LatticeSet): Level {
  const union = new LatticeSet();
  const split = cells.keys;
  for (let at = 0; at < split.length; at += 3) {
    for (let step = 0; step < 27; step++) {
      union.add(
        2 * split[at] + (step % 3),
        2 * split[at + 1] + (((step / 3) | 0) % 3),
        2 * split[at + 2] + ((step / 9) | 0),
      );
    }
  }
  const roles = before.map((role, hex) =>
    role === REGULAR && union.find(keys[3 * hex], keys[3 * hex + 1], keys[3 * hex + 2]) >= 0 ? REGULAR : APART,
  );
  const sizes = grid.sizes.map((size, hex) => (roles[hex] === REGULAR ? size / 2 : size));
  return { grid: { ...grid, sizes }, keys, roles };
}

function doubleAlong(level: Level, axis: number): Level {
  const { grid } = level;
  const slabs = level.roles.map((role, hex) => (role === APART ? 0 : level.keys[3 * hex + axis] & 1));
  const sheet = pillow(grid.hexes, grid.locks.length, slabs);
  const { hexes, originals, owners } = sheet;

  const points = shrunkPoints(grid.points, grid.hexes, sheet);
  const locks = extended(grid.locks, points.length / 3);
  for (let at = 0; at < originals.length; at++) {
    const original = 3 * originals[at];
    const copy = grid.points.length + 3 * at;
    locks[copy / 3] = locks[originals[at]];
    for (let wall = 0; wall < 3; wall++)
      if (locks[copy / 3] & (1 << wall)) points[copy + wall] = points[original + wall];
    // The slab shrinks to half its width, and its neighbours give up as much.
    points[original + axis] += points[original + axis] - points[copy + axis];
  }

  const count = hexes.length / 8;
  const [sizes, depths] = [extended(grid.sizes, count), extended(grid.depths, count)];
  const [roles, keys] = [extended(level.roles, count), extended(level.keys, 3 * count)];
  for (const hex of indicesWhere(slabs.length, (at) => roles[at] !== APART)) keys[3 * hex + axis] *= 2;
  for (let at = 0, hex = slabs.length; hex < count; at++, hex++) {
    const owner = (owners[at] / 6) | 0;
    const side = owners[at] % 6;
    sizes[hex] = sizes[owner];
    depths[hex] = depths[owner];
    roles[hex] = side >> 1 === axis ? roles[owner] : TURN;
    keys.copyWithin(3 * hex, 3 * owner, 3 * owner + 3);
    if (side >> 1 === axis) keys[3 * hex + axis] += side & 1 ? 1 : -1;
  }
  return { grid: { points, hexes, locks, sizes, depths }, roles, keys };
}
