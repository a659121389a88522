/** A mesh's regions and groups, in the forms that solver formats list them. */
import { cellCount, nodesPerCell, SHAPES } from "../../../host/base/shapes.js";
import type { Block, Mesh, PatchType } from "../../model/mesh.js";
import { type FacetType, type Kind, nodeSlots, sideOf } from "../node-orders.js";
import type { Notes } from "../notes.js";
import { type Named, numbered, numberIn } from "./names.js";

/** Stands for the element itself, where a side is expected. */
export const WHOLE = 7;
const KEYS_AN_ELEMENT = WHOLE + 1;

/** The same side of some elements of one block, or the whole of them. The type is that of the side. */
export interface Run extends Kind<FacetType> {
  readonly block: Block;
  readonly blockIndex: number;
  /** The number, from 0, of the block's first element in the mesh. */
  readonly first: number;
  readonly side: number;
  /** In the block, ascending. */
  readonly elements: Uint32Array;
  /** Where the side's nodes are in each element, in VTK's order. */
  readonly slots: readonly number[];
}

type Place = Pick<Run, "block" | "blockIndex" | "first">;

export interface Region extends Named {
  readonly number: number;
  /** One for each block that has elements. */
  readonly runs: readonly Run[];
}

/** All groups of one name. A surface element is in it as a whole if all of its sides are listed. */
export interface SideSet extends Named {
  readonly type: PatchType;
  readonly runs: readonly Run[];
}

/** Elements or sides that are all in just these sets. */
export interface Overlap {
  /** Ascending indices. */
  readonly sets: readonly number[];
  readonly run: Run;
}

/** The number of each block's first element, and then the count of all. */
export function firstElements(blocks: readonly Block[]): number[] {
  const first = [0];
  for (const [index, block] of blocks.entries()) first.push(first[index] + cellCount(block));
  return first;
}

export function dimensionOf({ blocks }: Mesh): 2 | 3 {
  return blocks.some(({ type, nodes }) => SHAPES[type].dimension === 3 && nodes.length > 0) ? 3 : 2;
}

/** Surface elements that all lie in z = 0. */
export function isPlanar(mesh: Mesh): boolean {
  return dimensionOf(mesh) === 2 && mesh.points.every((value, at) => at % 3 < 2 || value === 0);
}

export function sizeOf(runs: readonly Run[]): number {
  return runs.reduce((sum, { elements }) => sum + elements.length, 0);
}

/** Each block that has elements, as a whole. */
export function blockRuns({ blocks }: Mesh): Run[] {
  const first = firstElements(blocks);
  const runs = blocks.map((block, index) => {
    const elements = new Uint32Array(cellCount(block));
    for (let element = 0; element < elements.length; element++) elements[element] = element;
    return runOf({ block, blockIndex: index, first: first[index] }, WHOLE, elements);
  });
  return runs.filter(({ elements }) => elements.length > 0);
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
export function numberedGroups<T extends SideSet>(groups: readonly T[], regions: readonly Region[]) {
  const shells = regions.filter(({ runs }) => runs.some(({ block }) => SHAPES[block.type].dimension === 2));
  const wanted = groups.map((group) => ({ ...group, number: numberIn(group.name) }));
  return numbered(
    wanted,
    shells.map(({ number }) => number),
  );
}

/** The groups that hold anything. */
export function sideSetsOf({ blocks, groups }: Mesh): SideSet[] {
  const first = firstElements(blocks);
  const filled = groups.filter(({ sides }) => sides.length > 0);
  return [...groupBy(filled, ({ name }) => name)].map(([name, namesakes]) => {
    const masks = new Map<number, Map<number, number>>();
    for (const { sides } of namesakes) {
      for (let at = 0; at < sides.length; at += 3) {
        const inBlock = masks.get(sides[at]) ?? new Map<number, number>();
        masks.set(sides[at], inBlock.set(sides[at + 1], (inBlock.get(sides[at + 1]) ?? 0) | (1 << sides[at + 2])));
      }
    }
    const indices = [...masks.keys()].sort((a, b) => a - b);
    const runs = indices.flatMap((index) =>
      runsOf({ block: blocks[index], blockIndex: index, first: first[index] }, masks.get(index) ?? new Map()),
    );
    return { subject: "group", name, type: namesakes.at(-1)?.type ?? "wall", runs };
  });
}

/** `masks` has a bit for each listed side of an element. */
function runsOf(place: Place, masks: ReadonlyMap<number, number>): Run[] {
  const { dimension, sides } = SHAPES[place.block.type];
  const lists = Array.from({ length: KEYS_AN_ELEMENT }, (): number[] => []);
  for (const [element, mask] of masks) {
    if (dimension === 2 && mask === 2 ** sides.length - 1) lists[WHOLE].push(element);
    else for (let side = 0; side < sides.length; side++) if ((mask >> side) & 1) lists[side].push(element);
  }
  return lists.flatMap((list, side) => (list.length > 0 ? runOf(place, side, Uint32Array.from(list).sort()) : []));
}

function runOf(place: Place, side: number, elements: Uint32Array): Run {
  const { block } = place;
  const { type, order } = block;
  const facet = side === WHOLE ? { type, order, slots: nodeSlots(block) } : sideOf(block, side);
  return { ...facet, ...place, side, elements };
}

/** Every element of the mesh, and then every side that is in a set, each once. */
export function overlapsOf(mesh: Mesh, sets: readonly SideSet[]): Overlap[] {
  const listed = sets.flatMap(({ runs }, set) => runs.map((run) => ({ run, set })));
  const keyOf = ({ first, side }: Run) => KEYS_AN_ELEMENT * first + side;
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

/** The points that the runs use, mid-side nodes included, ascending. */
export function pointsOf(runs: readonly Run[]): Uint32Array {
  const all = new Uint32Array(runs.reduce((sum, { elements, slots }) => sum + elements.length * slots.length, 0));
  let length = 0;
  for (const { block, elements, slots } of runs) {
    const width = nodesPerCell(block);
    for (const element of elements) for (const slot of slots) all[length++] = block.nodes[width * element + slot];
  }
  return distinct(all);
}

/** Sorts the values in place, and gives each once. */
export function distinct(values: Uint32Array): Uint32Array {
  return values.sort().filter((value, at) => at === 0 || value !== values[at - 1]);
}

/** The numbers in the mesh, from 0, of the runs' elements. */
export function elementsOf(runs: readonly Run[]): Uint32Array {
  const all = new Uint32Array(sizeOf(runs));
  let length = 0;
  for (const { first, elements } of runs)
    for (let at = 0; at < elements.length; at++) all[length++] = first + elements[at];
  return all;
}

/** The numbers that `matchSides` gives a run's sides. `first` is from there too. */
export function sideIndices({ block, blockIndex, elements, side }: Run, first: readonly number[]): Uint32Array {
  return elements.map((element) => first[blockIndex] + element * SHAPES[block.type].sides.length + side);
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
