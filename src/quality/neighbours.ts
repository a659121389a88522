import { type Cells, cellCount, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { OVERSHARED, type SideMatches, sideTable } from "../../host/base/sides.js";
import type { Task } from "../../host/base/task.js";
import type { FaultList } from "./faults.js";
import { SideCursor } from "./side-cursor.js";

const BATCH = 262_144;
/** How the turns of two sides differ if one is the other, run backwards. */
const REVERSED = 1;

/** Lists duplicate elements, overshared sides, and neighbours that disagree about the side between them. */
export async function checkNeighbours(
  blocks: readonly Cells[],
  matches: SideMatches,
  faults: FaultList,
  task: Task,
): Promise<void> {
  const { first, partner } = matches;
  const one = new SideCursor(blocks, first);
  const other = new SideCursor(blocks, first);
  const turns = new Uint8Array(partner.length);
  if (blocks.every(({ order }) => order === 1))
    for (const [block, cells] of blocks.entries()) findTurns(cells, turns.subarray(first[block]));
  await task.inBatches(partner.length, BATCH, (from, to) => {
    for (let side = from; side < to; side++) {
      if (partner[side] < side || (turns[side] ^ turns[partner[side]]) === REVERSED) continue;
      one.select(side);
      other.select(partner[side]);
      const fault = disagreement(one, other);
      if (fault) faults.addElement(fault, one.cells, one.element);
    }
  });

  const seen = new Set<string>();
  for (const [block, cells] of blocks.entries()) {
    const { sides, vertices } = SHAPES[cells.type];
    const stride = nodesPerCell(cells);
    await task.inBatches(cellCount(cells), BATCH / 8, (from, to) => {
      for (let element = from; element < to; element++) {
        const start = first[block] + element * sides.length;
        let overshared = false;
        for (let side = start; side < start + sides.length; side++) overshared ||= partner[side] === OVERSHARED;
        if (overshared) faults.addElement("overshared", cells, element);
        if (!mayBeDuplicate(partner, start, sides.length)) continue;
        const key = cells.nodes
          .slice(element * stride, element * stride + vertices)
          .sort()
          .join();
        if (seen.has(key)) faults.addElement("duplicate", cells, element);
        seen.add(key);
      }
    });
  }
}

/** For each side, a code of the cycle that its vertices make, whichever of them comes first. */
function findTurns(cells: Cells, turns: Uint8Array): void {
  const { nodes } = cells;
  const stride = nodesPerCell(cells);
  const table = sideTable(cells);
  for (let at = 0, side = 0; at < nodes.length; at += stride) {
    for (let k = 0; k < table.length; k += 4) {
      const a = nodes[at + table[k]] | 0;
      const b = nodes[at + table[k + 1]] | 0;
      const c = nodes[at + table[k + 2]] | 0;
      const d = nodes[at + table[k + 3]] | 0;
      if (c === a) turns[side++] = +(a < b);
      else if (d === a) turns[side++] = +(a < b) ^ +(b < c) ^ +(a < c);
      else if (Math.min(a, c) < Math.min(b, d)) turns[side++] = (+(a < c) ^ +(b < d)) + 2 * rank(Math.max(a, c), b, d);
      else turns[side++] = (+(b < d) ^ +(c < a)) + 2 * rank(Math.max(b, d), a, c);
    }
  }
}

function rank(value: number, one: number, other: number): number {
  return +(one < value) + +(other < value);
}

/** Neighbours must run round their shared side in opposite directions, and share its mid-side nodes. */
function disagreement(one: SideCursor, other: SideCursor): "misoriented" | "mid-side" | undefined {
  const { length, vertices } = one;
  const curved = one.cells.order === 2 || other.cells.order === 2;
  if (length === 2) {
    if (vertices[0] === other.vertices[0]) return "misoriented";
    return curved && one.midNode(0) !== other.midNode(0) ? "mid-side" : undefined;
  }
  let at = 0;
  while (other.vertices[at] !== vertices[0]) at++;
  for (let k = 1; k <= length; k++) {
    at = (at === 0 ? length : at) - 1;
    if (k < length && other.vertices[at] !== vertices[k]) return "misoriented";
    if (curved && one.midNode(k - 1) !== other.midNode(at)) return "mid-side";
  }
  return undefined;
}

/** Each side of a duplicate is overshared, or matched with a side of its twin, whose numbers lie close together. */
function mayBeDuplicate(partner: Int32Array, start: number, sideCount: number): boolean {
  let twin = -1;
  for (let side = start; side < start + sideCount; side++) {
    if (partner[side] === OVERSHARED) continue;
    if (twin < 0) twin = partner[side];
    if (partner[side] < 0 || Math.abs(partner[side] - twin) >= sideCount) return false;
  }
  return true;
}
