import { expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { Core } from "../../../host/templates/core.js";
import { cubeGrid } from "../../../host/templates/grid.js";
import { removeSpareHandles } from "../../../src/volume/sharp/handles.js";
import { boundaryOf } from "../../support/meshing.js";

const SIDE = 20;
const keyOf = (cell) => [cell % SIDE, Math.floor(cell / SIDE) % SIDE, Math.floor(cell / SIDE ** 2)];
const cells = [...Array(SIDE ** 3).keys()];
const lattice = { origin: [0, 0, 0], pitch: 1, counts: [SIDE, SIDE, SIDE] };
const grid = cubeGrid(lattice, Int32Array.from(cells.flatMap(keyOf)), new Int8Array(cells.length));
const between = (value, low, high) => value >= low && value <= high;

/** A wall one cell thick, with a real hole of 3 × 3 cells. */
function wall([i, j, k]) {
  if (!between(i, 2, 17) || !between(j, 2, 17) || k !== 5) return 1;
  return between(i, 4, 6) && between(j, 4, 6) ? 0.8 : -0.95;
}

const FLAWS = {
  pinhole: ([i, j, k]) => i === 12 && j === 12 && k === 5 && 0.2,
  slit: ([i, j, k]) => between(i, 9, 15) && j === 12 && k === 5 && 0.2,
  loop: ([i, j, k]) => j === 12 && ((k === 7 && between(i, 10, 14)) || (k === 6 && (i === 10 || i === 14))) && -0.2,
  crumb: ([i, j, k]) => i === 10 && j === 10 && k === 12 && -0.1,
};

test.each(Object.keys(FLAWS))("a %s goes, and the real hole stays", async (name) => {
  const heights = Float32Array.from(cells, (cell) => FLAWS[name](keyOf(cell)) || wall(keyOf(cell)));
  const core = new Core(grid.hexes, grid.locks.length, heights);
  const euler = () => boundaryOf(grid.hexes.filter((_, slot) => core.kept[slot >> 3])).euler;
  expect(euler()).not.toBe(0);
  await removeSpareHandles(core, { euler: 0, shells: 1 }, new Task());
  expect(euler()).toBe(0);
  expect(core.kept[5 + 5 * SIDE + 5 * SIDE ** 2]).toBe(0);
});
