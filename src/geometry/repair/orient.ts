/** Turns triangles so that the winding number is 1 inside the solid, whichever way the file has them. */
import { membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import { Borders, smallestFirst } from "./borders.js";
import type { Findings } from "./findings.js";
import { meanOf, probe } from "./probes.js";
import { type Soup, TWO_SIDED } from "./soup.js";

/** A piece whose own winding number is this near to ±1/2 is as good as closed. */
const NEARLY_CLOSED = 0.4;
/** Winding numbers nearer to 0 than this may be the error of the dipoles. */
const NOISE = 0.1;
const MOST_SWEEPS = 8;

/** The triangles keep their order. `offset` is how far from a face its two sides are probed. */
export async function orient(soup: Soup, offset: number, task: Task): Promise<Soup> {
  const agreed = agreeAtJunctions(agreeWithNeighbours(soup), offset);
  await task.pause();
  const { pieces } = agreed;
  const borders = new Borders(agreed);
  const backwards = new Uint8Array(pieces.count);
  for (let piece = 0; piece < pieces.count; piece++) {
    const isClosed = borders.edgesOf(piece).length === 0;
    backwards[piece] = Number(isBackwards(agreed, membersOf(pieces, piece), isClosed, offset));
    await task.pause();
  }
  const outward = agreed.flipped((triangle) => backwards[pieces.of[triangle]] === 1);
  return outward === agreed ? agreed : agreeAtJunctions(outward, offset);
}

/** Notes the triangles that differ between two soups of the same faces. */
export function noteFlips(given: Soup, oriented: Soup, findings: Findings): void {
  if (given === oriented) return;
  const all = [...given.marks.keys()].filter((triangle) => !(given.marks[triangle] & TWO_SIDED));
  const flipped = all.filter((triangle) => given.triangles[3 * triangle + 1] !== oriented.triangles[3 * triangle + 1]);
  if (flipped.length === given.count) findings.add("inside-out", given.centre(0));
  else for (const triangle of flipped) findings.add("flipped", given.centre(triangle));
}

/** Makes each piece face the way that most of its area does. */
function agreeWithNeighbours(soup: Soup): Soup {
  const { triangles, count } = soup;
  const facing = new Int8Array(count);
  const order = new Uint32Array(count);
  for (let seed = 0, end = 0; seed < count; seed++) {
    if (facing[seed] !== 0) continue;
    const start = end;
    facing[seed] = 1;
    order[end++] = seed;
    for (let at = start; at < end; at++) {
      const triangle = order[at];
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const partner = soup.partner(side);
        if (partner < 0 || facing[triangleOf(partner)] !== 0) continue;
        facing[triangleOf(partner)] = triangles[side] === triangles[partner] ? -facing[triangle] : facing[triangle];
        order[end++] = triangleOf(partner);
      }
    }
    const piece = order.subarray(start, end);
    const against = soup.areaOf(piece.filter((triangle) => facing[triangle] < 0));
    if (against > 0 && 2 * against > soup.areaOf(piece)) for (const triangle of piece) facing[triangle] *= -1;
  }
  return soup.flipped((triangle) => facing[triangle] < 0);
}

/** Where more than two faces meet, turns over each piece that then leaves less of the edges unmatched. */
function agreeAtJunctions(soup: Soup, leastGain: number): Soup {
  if (soup.imbalances().every((sum) => Math.abs(sum) < 2)) return soup;
  const borders = new Borders(soup);
  const order = smallestFirst(soup);
  const turned = new Uint8Array(order.length);
  for (let sweep = 0, hasChanged = true; hasChanged && sweep < MOST_SWEEPS; sweep++) {
    hasChanged = false;
    for (const piece of order) {
      if (borders.gain(piece, -1) <= leastGain) continue;
      borders.multiply(piece, -1);
      turned[piece] ^= 1;
      hasChanged = true;
    }
  }
  return soup.flipped((triangle) => turned[soup.pieces.of[triangle]] === 1);
}

/** A shell is a cavity only if all of it lies in something that faces the other way. */
function isBackwards(soup: Soup, members: Uint32Array, isClosed: boolean, offset: number): boolean {
  const known = isClosed ? Math.sign(soup.volumeOf(members)) / 2 : undefined;
  const isAlone = members.length === soup.count || members.every((triangle) => soup.marks[triangle] & TWO_SIDED);
  if (known !== undefined && isAlone) return known < 0;
  const probes = probe(soup, members, offset, known);
  const own = meanOf(probes, (each) => each.own);
  // On a surface the winding number is 1/2, even on a cavity's; it is negative only where a piece is inside out.
  if (!(Math.abs(own) > NEARLY_CLOSED)) return own + meanOf(probes, (each) => each.before + each.behind) / 2 < -NOISE;
  const isCavity = probes.every(({ before, behind }) => (own < 0 ? before > 0.5 : behind < -0.5));
  return isCavity === own > 0;
}
