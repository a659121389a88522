/** A set of points or elements that is no group and no region travels as an array, which is 1 for its members. */
import { indicesWhere } from "../../host/base/arrays.js";
import type { DataArray } from "../model/mesh.js";

const SET = "set:";

export interface MemberSet {
  readonly subject: "set";
  readonly name: string;
  /** Numbers from 0. */
  readonly members: Uint32Array;
}

export function setArray(name: string, members: Iterable<number>, count: number): DataArray {
  const values = new Int32Array(count);
  for (const member of members) values[member] = 1;
  return { name: SET + name, components: 1, values };
}

export function isSetArray({ name, components }: DataArray): boolean {
  return name.startsWith(SET) && components === 1;
}

/** Those that have members. */
export function memberSetsOf(arrays: readonly DataArray[]): MemberSet[] {
  const sets = arrays.filter(isSetArray).map(({ name, values }): MemberSet => {
    const members = indicesWhere(values.length, (index) => values[index] !== 0);
    return { subject: "set", name: name.slice(SET.length), members };
  });
  return sets.filter(({ members }) => members.length > 0);
}
