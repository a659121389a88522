/** Chooses, among sets of elements that may overlap, those that become regions. */
import type { ElementSet } from "./listing.js";

export interface Regions {
  /** By row. */
  readonly of: Int32Array;
  readonly names: Record<number, string>;
  readonly chosen: ReadonlySet<ElementSet>;
}

/** `isKept` says, by row, which are the mesh's elements. Those that no set claims share a region without a name. */
export function regionsOf(sets: readonly ElementSet[], isKept: Uint8Array): Regions {
  const of = new Int32Array(isKept.length);
  const isClaimed = new Uint8Array(isKept.length);
  const names: Record<number, string> = {};
  const chosen = new Set<ElementSet>();
  const taken = new Set<number>();
  let free = 1;
  const numberFor = (wanted?: number) => {
    while (taken.has(free)) free++;
    const number = wanted !== undefined && wanted === (wanted | 0) && !taken.has(wanted) ? wanted : free;
    taken.add(number);
    return number;
  };

  const entities = sets.filter(({ role }) => role === "entity");
  for (const set of [...sets.filter(({ role }) => role === undefined || role === "section"), ...entities]) {
    const rows = set.rows.filter((row) => isKept[row]);
    const unclaimed = rows.filter((row) => !isClaimed[row]);
    if (unclaimed.length === 0 || (unclaimed.length < rows.length && set.role !== "entity")) continue;
    const number = numberFor(set.number);
    for (const row of unclaimed) {
      of[row] = number;
      isClaimed[row] = 1;
    }
    if (set.name) names[number] = set.name;
    chosen.add(set);
  }
  const rest = numberFor();
  for (let row = 0; row < of.length; row++) if (!isClaimed[row]) of[row] = rest;
  return { of, names, chosen };
}
