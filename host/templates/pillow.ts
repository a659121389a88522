import { extended, gather, indicesWhere, marked } from "../base/arrays.js";
import { across, CUBE_FACES } from "../base/cube.js";
import { hexCells } from "../base/shapes.js";
import { matchSides } from "../base/sides.js";

export interface Pillow {
  /** The old hexes, then the sheet. */
  readonly hexes: Uint32Array;
  /** For each new point, which comes after the old ones: the point that it copies. */
  readonly originals: Uint32Array;
  /** For each hex of the sheet: 6 × the chosen hex that it lies on + that hex's side. It has that hex's axes. */
  readonly owners: Uint32Array;
  /** The old hexes that touch the sheet. No other has changed. */
  readonly near: Uint32Array;
}

/** Puts a sheet of hexes between the chosen hexes and the others. The chosen ones get copies of the shared points. */
export function pillow(hexes: Uint32Array, pointCount: number, chosen: Uint8Array): Pillow {
  const isShared = sharedPoints(hexes, pointCount, chosen);
  const originals = marked(isShared);
  const copies = new Uint32Array(pointCount);
  for (let at = 0; at < originals.length; at++) copies[originals[at]] = pointCount + at;

  const near = hexesWith(hexes, isShared);
  const { partner } = matchSides([hexCells(gather(hexes, 8, near))], pointCount);
  const isChosen = (side: number) => chosen[near[(side / 6) | 0]] === 1;
  const sides = indicesWhere(
    partner.length,
    (side) => partner[side] >= 0 && isChosen(side) && !isChosen(partner[side]),
  );
  const owners = sides.map((side) => 6 * near[(side / 6) | 0] + (side % 6));

  const result = extended(hexes, hexes.length + 8 * owners.length);
  for (let at = 0; at < owners.length; at++) {
    const first = hexes.length + 8 * at;
    const side = owners[at] % 6;
    for (const vertex of CUBE_FACES[side]) {
      const point = hexes[8 * ((owners[at] / 6) | 0) + vertex];
      result[first + vertex] = point;
      result[first + across(vertex, side >> 1)] = copies[point];
    }
  }
  for (const hex of near) {
    for (let slot = 8 * hex; chosen[hex] && slot < 8 * hex + 8; slot++)
      result[slot] = copies[hexes[slot]] || hexes[slot];
  }
  return { hexes: result, originals, owners, near };
}

/** One a point: 1 if it is in both a chosen hex and another. */
function sharedPoints(hexes: Uint32Array, pointCount: number, chosen: Uint8Array): Uint8Array {
  const users = new Uint8Array(pointCount);
  for (let slot = 0; slot < hexes.length; slot++) users[hexes[slot]] |= 1 + chosen[slot >> 3];
  for (let point = 0; point < pointCount; point++) users[point] &= users[point] >> 1;
  return users;
}

function hexesWith(hexes: Uint32Array, isWanted: Uint8Array): Uint32Array {
  const flags = new Uint8Array(hexes.length / 8);
  for (let slot = 0; slot < hexes.length; slot++) if (isWanted[hexes[slot]]) flags[slot >> 3] = 1;
  return marked(flags);
}

/** The old points, then the copies: each halfway from its original to the centres of the chosen hexes around it. */
export function shrunkPoints(
  points: Float64Array,
  before: Uint32Array,
  { hexes, originals, near }: Pillow,
): Float64Array {
  const oldCount = points.length / 3;
  const result = extended(points, points.length + 3 * originals.length);
  const weights = new Float64Array(originals.length);
  for (let item = 0; item < 8 * near.length; item++) {
    const slot = 8 * near[item >> 3] + (item & 7);
    const copy = hexes[slot];
    if (copy < oldCount) continue;
    weights[copy - oldCount] += 8;
    for (let other = slot & ~7; other <= (slot | 7); other++) {
      const at = 3 * before[other];
      result[3 * copy] += points[at];
      result[3 * copy + 1] += points[at + 1];
      result[3 * copy + 2] += points[at + 2];
    }
  }
  for (let at = 0; at < originals.length; at++) {
    for (let axis = 0; axis < 3; axis++) {
      const word = 3 * (oldCount + at) + axis;
      result[word] = (result[word] / weights[at] + points[3 * originals[at] + axis]) / 2;
    }
  }
  return result;
}
