/** A mesh's regions and groups, in the forms that solver formats list them. */
import { SHAPES } from "../../../host/base/shapes.js";
import type { Mesh } from "../../model/mesh.js";
import { blockRuns, groupBy, type Run, type SideSet, sizeOf, WHOLE } from "../../model/runs.js";
import type { Notes } from "../notes.js";
import { type Named, numbered, numberIn } from "./names.js";

export interface Region extends Named {
  readonly number: number;
  /** One for each block that has elements. */
  readonly runs: readonly Run[];
}

/** Elements or sides that are all in just these sets. */
export interface Overlap {
  /** Ascending indices. */
  readonly sets: readonly number[];
  readonly run: Run;
}

/** In order of appearance. One without a name is called by its number. */
export function regionsOf(mesh: Mesh): Region[] {
  return [...groupBy(blockRuns(mesh), ({ block }) => block.region)].map(([number, runs]) => {
    const name = mesh.regionNames[number] || (number === 0 ? "outside" : `region${number}`);
    return { subject: "region", name, number, runs };
  });
}

/** For formats whose blocks each need a name: a region of several blocks adds each one's type to its own. */
export function regionsByBlock(mesh: Mesh): Region[] {
  const parts = regionsOf(mesh).flatMap(({ runs, name, ...region }) =>
    runs.map((run) => ({ ...region, name: runs.length > 1 ? `${name}_${run.type}` : name, runs: [run] })),
  );
  return parts.sort((a, b) => a.runs[0].first - b.runs[0].first);
}

/** With numbers that are apart from those of the regions of surface elements, which faces are listed beside. */
export function numberedGroups<T extends SideSet>(groups: readonly T[], regions: readonly Region[], after = 0) {
  const shells = regions.filter(({ runs }) => runs.some(({ block }) => SHAPES[block.type].dimension === 2));
  const wanted = groups.map((group) => ({ ...group, number: numberIn(group.name) }));
  return numbered(
    wanted,
    shells.map(({ number }) => number),
    after,
  );
}

/** Every element of the mesh, and then every side that is in a set, each once. */
export function overlapsOf(mesh: Mesh, sets: readonly SideSet[]): Overlap[] {
  const listed = sets.flatMap(({ runs }, set) => runs.map((run) => ({ run, set })));
  const keyOf = ({ first, side }: Run) => (WHOLE + 1) * first + side;
  const bySide = groupBy(listed, ({ run }) => keyOf(run));
  const wholes = blockRuns(mesh).flatMap((run) => split(run, bySide.get(keyOf(run)) ?? []));
  const sides = [...bySide.values()].filter(([{ run }]) => run.side !== WHOLE);
  return [...wholes, ...sides.flatMap((members) => split({ ...members[0].run, elements: new Uint32Array() }, members))];
}

/** Parts the elements of `base` and of `members`, which are of one block and side, by the sets that they are in. */
function split(base: Run, members: readonly { run: Run; set: number }[]): Overlap[] {
  if (members.length === 0) return [{ sets: [], run: base }];
  const choices: number[][] = [[]];
  const choiceOf = new Map<number, number>();
  for (const element of base.elements) choiceOf.set(element, 0);
  for (const { run, set } of members) {
    const extended = new Map<number, number>();
    for (const element of run.elements) {
      const earlier = choiceOf.get(element) ?? 0;
      if (!extended.has(earlier)) extended.set(earlier, choices.push([...choices[earlier], set]) - 1);
      choiceOf.set(element, extended.get(earlier) as number);
    }
  }
  return [...groupBy(choiceOf.keys(), (element) => choiceOf.get(element) as number)].map(([choice, elements]) => ({
    sets: choices[choice],
    run: { ...base, elements: Uint32Array.from(elements).sort() },
  }));
}

/** For formats that give a face one name: each set with just the faces that no later one has. */
export function disjoint<T extends SideSet>(mesh: Mesh, sets: readonly T[], notes: Notes): T[] {
  const byLast = groupBy(overlapsOf(mesh, sets), (overlap) => overlap.sets.at(-1));
  const kept = sets.map((set, index) => ({ ...set, runs: (byLast.get(index) ?? []).map(({ run }) => run) }));
  for (const [index, { name, runs }] of sets.entries())
    noteCovered(name, sizeOf(runs) - sizeOf(kept[index].runs), notes);
  return kept;
}

export function noteCovered(name: string, count: number, notes: Notes): void {
  if (count > 0) notes.omitted(`a face has one name, so ${name} loses ${count} to later groups`);
}
