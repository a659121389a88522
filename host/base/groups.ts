import { type Buckets, bucketsOf, gather } from "./arrays.js";
import type { Components } from "./components.js";

/** A partition of the numbers below some count. */
export interface Groups extends Buckets {
  /** The group of each number. */
  readonly of: Uint32Array;
  readonly count: number;
}

export function membersOf({ starts, items }: Buckets, group: number): Uint32Array {
  return items.subarray(starts[group], starts[group + 1]);
}

/** Groups the rows that are equal in every column, by a radix sort. All values must be below `limit`. */
export function equalRows(columns: readonly Uint32Array[], limit: number): Groups {
  let items = bucketsOf(columns[0], limit).items;
  for (const column of columns.slice(1)) items = gather(items, 1, bucketsOf(gather(column, 1, items), limit).items);
  const differs = new Uint8Array(items.length);
  for (const column of columns) {
    for (let at = 1; at < items.length; at++) if (column[items[at]] !== column[items[at - 1]]) differs[at] = 1;
  }
  const of = new Uint32Array(items.length);
  const starts = new Uint32Array(items.length + 1);
  let count = 0;
  for (let at = 0; at < items.length; at++) {
    if (at === 0 || differs[at]) starts[count++] = at;
    of[items[at]] = count - 1;
  }
  starts[count] = items.length;
  return { of, count, starts: starts.subarray(0, count + 1), items };
}

/** The sets of the numbers below `size`, in the order of their least members. */
export function groupsOf(sets: Components, size: number): Groups {
  const of = new Uint32Array(size);
  let count = 0;
  for (let item = 0; item < size; item++) of[item] = sets.root(item) === item ? count++ : of[sets.root(item)];
  return { of, count, ...bucketsOf(of, count) };
}
