import { vertexOffset } from "../base/cube.js";
import { LatticeSet } from "./lattice.js";

const [DX, DY, DZ] = [0, 1, 2].map((axis) => Int8Array.from({ length: 8 }, (_, at) => vertexOffset(at, axis)));

/**
 * Numbers the corners of a lattice's cubes as they are first met: eight numbers a cube, and i, j, k of each corner.
 * Only bricks of 4³ corners are hashed, since a table of all would miss the cache at each one.
 */
export function cornersOf(cubeKeys: Int32Array): { cubes: Uint32Array; keys: Int32Array } {
  const bricks = new LatticeSet();
  const slots = slotsIn(bricks, cubeKeys);
  const numbers = new Int32Array(64 * bricks.count).fill(-1);
  let count = 0;
  for (let at = 0; at < slots.length; at++) {
    if (numbers[slots[at]] < 0) numbers[slots[at]] = count++;
    slots[at] = numbers[slots[at]];
  }
  return { cubes: new Uint32Array(slots.buffer), keys: keysOf(numbers, count, bricks.keys) };
}

/** For each corner of each cube, 64 × its brick + its place in that. */
function slotsIn(bricks: LatticeSet, cubeKeys: Int32Array): Int32Array {
  const slots = new Int32Array((8 * cubeKeys.length) / 3);
  // The brick of the last cube and the seven beyond it, as far as they have been looked up.
  const near = new Int32Array(8).fill(-1);
  for (let at = 0, slot = 0; at < cubeKeys.length; at += 3) {
    const x = cubeKeys[at];
    const y = cubeKeys[at + 1];
    const z = cubeKeys[at + 2];
    if (at > 0 && ((x ^ cubeKeys[at - 3]) | (y ^ cubeKeys[at - 2]) | (z ^ cubeKeys[at - 1])) >> 2)
      for (let beyond = 0; beyond < 8; beyond++) near[beyond] = -1;
    for (let vertex = 0; vertex < 8; vertex++) {
      const i = x + DX[vertex];
      const j = y + DY[vertex];
      const k = z + DZ[vertex];
      const beyond = (((i ^ x) >> 2) & 1) | (((j ^ y) >> 1) & 2) | ((k ^ z) & 4);
      if (near[beyond] < 0) near[beyond] = bricks.add(i >> 2, j >> 2, k >> 2);
      slots[slot++] = 64 * near[beyond] + (i & 3) + 4 * (j & 3) + 16 * (k & 3);
    }
  }
  return slots;
}

function keysOf(numbers: Int32Array, count: number, brickKeys: Int32Array): Int32Array {
  const keys = new Int32Array(3 * count);
  for (let slot = 0; slot < numbers.length; slot++) {
    for (let axis = 0; axis < 3 && numbers[slot] >= 0; axis++)
      keys[3 * numbers[slot] + axis] = 4 * brickKeys[3 * (slot >> 6) + axis] + ((slot >> (2 * axis)) & 3);
  }
  return keys;
}
