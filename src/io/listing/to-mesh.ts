/** Sorts what a file lists into blocks, regions, groups, and arrays for the sets that are none of these. */
import { bucketsOf, gather, marked } from "../../../host/base/arrays.js";
import { type ElementType, SHAPES } from "../../../host/base/shapes.js";
import type { Block, DataArray, Group, Mesh } from "../../model/mesh.js";
import { nodeCount, shapeOf } from "../../model/node-orders.js";
import { distinct, groupBy } from "../../model/runs.js";
import { setArray } from "../member-sets.js";
import type { MeshReading } from "../mesh-formats.js";
import type { Notes } from "../notes.js";
import { NO_SIDE, SIDES_A_ROW, sidesOfFacets } from "./facets.js";
import type { ElementSet, Listing, NodeSet, Sets } from "./listing.js";
import { sortNodeSets } from "./node-sets.js";
import { regionsOf } from "./regions.js";

/** Arrays for sets take four bytes for each point or element, however few are members. */
const MOST_SET_VALUES = 2 ** 27;
const NOWHERE = 2 ** 32 - 1;

/** Where the rows and the points of a listing are in the mesh. */
interface Placing {
  readonly blocks: Block[];
  /** By row: its block or NOWHERE, its number in that block, and its number in the mesh. */
  readonly blockOf: Uint32Array;
  readonly elementOf: Uint32Array;
  readonly numberOf: Uint32Array;
  /** The row of each element. */
  readonly rows: Uint32Array;
}

export async function toMesh(listing: Listing, sets: Sets, { notes, task }: MeshReading): Promise<Mesh> {
  const dimensions = listing.piles.map(({ type }) => shapeOf(type).dimension);
  const dimension = Math.max(0, ...dimensions);
  if (dimension < 2) listing.fail("it has no surface or volume elements");
  const dimensionAt = (row: number) => dimensions[listing.pileOf.data[row]];

  const sideOf = sidesOfFacets(listing, dimension);
  for (const { role, rows } of sets.elements) if (role === "section") for (const row of rows) sideOf[row] = NO_SIDE;
  const isKept = Uint8Array.from(sideOf, (side, row) => Number(side === NO_SIDE && dimensionAt(row) > 1));
  const regions = regionsOf(sets.elements, isKept);
  const placing = place(listing, regions.of, isKept);
  await task.pause();

  const sorted = new SortedSets(listing, placing, sideOf);
  for (const set of sets.elements) if (set.role !== "entity") sorted.addElements(set, regions.chosen.has(set));
  for (const { name, sides } of sets.sides ?? []) sorted.addSides(name, sides);
  const lines = sideOf.filter((side, row) => side === NO_SIDE && dimensionAt(row) === 1).length;
  if (lines > 0) notes.omitted(`the ${lines} line elements are left out`);

  const listed = { points: listing.points.toArray(), blocks: placing.blocks, regionNames: regions.names };
  const draft = { ...listed, groups: sorted.groups(), pointData: [], cellData: [] };
  const { groups, others } = await sortNodeSets(draft, sets.nodes ?? [], task);
  const nodeSets = [...others, ...sorted.nodeSets];
  const { kept, numbers } = usedPoints(listing, placing.blocks, nodeSets, notes);

  const onPoints = nodeSets.map(({ name, points }) => ({ name, members: gather(numbers, 1, points) }));
  return {
    points: gather(listed.points, 3, kept),
    blocks: placing.blocks.map((block) => ({ ...block, nodes: gather(numbers, 1, block.nodes) })),
    regionNames: regions.names,
    groups: [...draft.groups, ...groups],
    pointData: setArrays(onPoints, kept.length, notes),
    cellData: setArrays(sorted.elementSets, placing.rows.length, notes),
    globalIds: { points: gather(listing.pointLabels.data, 1, kept), elements: elementLabels(listing, placing, isKept) },
  };
}

/** A block for each kind and region, in order of appearance. */
function place({ piles, pileOf }: Listing, regionOf: Int32Array, isKept: Uint8Array): Placing {
  const blockOf = new Uint32Array(isKept.length).fill(NOWHERE);
  const known = new Map<number, number>();
  for (let row = 0; row < isKept.length; row++) {
    if (!isKept[row]) continue;
    const key = piles.length * regionOf[row] + pileOf.data[row];
    if (!known.has(key)) known.set(key, known.size);
    blockOf[row] = known.get(key) as number;
  }

  const inPile = placesInPiles(piles, isKept.length);
  const { starts, items: rows } = bucketsOf(blockOf, known.size);
  const [elementOf, numberOf] = [new Uint32Array(isKept.length), new Uint32Array(isKept.length)];
  for (let number = 0; number < rows.length; number++) {
    numberOf[rows[number]] = number;
    elementOf[rows[number]] = number - starts[blockOf[rows[number]]];
  }
  const blocks = [...known.values()].map((index): Block => {
    const own = rows.subarray(starts[index], starts[index + 1]);
    const pile = piles[pileOf.data[own[0]]];
    const nodes = gather(pile.nodes.data, nodeCount(pile), gather(inPile, 1, own));
    return { type: pile.type as ElementType, order: pile.order, region: regionOf[own[0]], nodes };
  });
  return { blocks, blockOf, elementOf, numberOf, rows };
}

function placesInPiles(piles: Listing["piles"], rowCount: number): Uint32Array {
  const places = new Uint32Array(rowCount);
  for (const { rows } of piles) for (let at = 0; at < rows.length; at++) places[rows.data[at]] = at;
  return places;
}

interface Members {
  readonly name: string;
  readonly members: Iterable<number>;
}

/** Takes the parts of each set that are no region: its faces, its surface elements, its solids, and its lines. */
class SortedSets {
  readonly elementSets: Members[] = [];
  readonly nodeSets: NodeSet[] = [];
  private readonly sides = new Map<string, number[]>();
  private readonly inPile: Uint32Array;

  constructor(
    private readonly listing: Listing,
    private readonly placing: Placing,
    private readonly sideOf: Int32Array,
  ) {
    this.inPile = placesInPiles(listing.piles, sideOf.length);
  }

  addElements({ name: given, number, rows }: ElementSet, isRegion: boolean): void {
    const { listing, placing, sideOf } = this;
    const name = given || `group${number}`;
    const [solids, points]: number[][] = [[], []];
    for (const row of rows) {
      const pile = listing.piles[listing.pileOf.data[row]];
      if (sideOf[row] !== NO_SIDE) {
        this.addSide(name, sideOf[row]);
      } else if (pile.type === "line") {
        const start = nodeCount(pile) * this.inPile[row];
        points.push(...pile.nodes.data.subarray(start, start + nodeCount(pile)));
      } else if (!isRegion) {
        const { dimension, sides } = SHAPES[pile.type];
        if (dimension === 3) solids.push(placing.numberOf[row]);
        else for (let side = 0; side < sides.length; side++) this.addSide(name, SIDES_A_ROW * row + side);
      }
    }
    if (solids.length > 0) this.elementSets.push({ name, members: solids });
    if (points.length > 0) this.nodeSets.push({ name, points: Uint32Array.from(points) });
  }

  /** A face that stands for a side of a solid has no sides of its own, and so gives that one. */
  addSides(name: string, pairs: Uint32Array): void {
    for (let at = 0; at < pairs.length; at += 2) {
      const side = this.sideOf[pairs[at]];
      this.addSide(name, side === NO_SIDE ? SIDES_A_ROW * pairs[at] + pairs[at + 1] : side);
    }
  }

  groups(): Group[] {
    const { blockOf, elementOf } = this.placing;
    const triple = (key: number) => {
      const row = Math.floor(key / SIDES_A_ROW);
      return [blockOf[row], elementOf[row], key % SIDES_A_ROW];
    };
    return [...this.sides].map(([name, keys]) => ({
      name,
      sides: Uint32Array.from([...distinct(Uint32Array.from(keys))].flatMap(triple)),
    }));
  }

  private addSide(name: string, key: number): void {
    const keys = this.sides.get(name) ?? [];
    if (keys.length === 0) this.sides.set(name, keys);
    keys.push(key);
  }
}

/** The points of elements and sets by ascending label, and the new number of each point of the listing. */
function usedPoints(listing: Listing, blocks: readonly Block[], sets: readonly NodeSet[], notes: Notes) {
  const isUsed = new Uint8Array(listing.pointLabels.length);
  for (const points of [...blocks.map(({ nodes }) => nodes), ...sets.map((set) => set.points)]) {
    for (let at = 0; at < points.length; at++) isUsed[points[at]] = 1;
  }
  const kept = listing.pointIndex().places.filter((point) => isUsed[point]);
  if (kept.length < isUsed.length) notes.omitted(`the ${isUsed.length - kept.length} unused nodes are left out`);
  const numbers = new Uint32Array(isUsed.length);
  for (let number = 0; number < kept.length; number++) numbers[kept[number]] = number;
  return { kept, numbers };
}

function setArrays(sets: readonly Members[], count: number, notes: Notes): DataArray[] {
  const distinct = [...groupBy(sets, ({ name }) => name)];
  const most = Math.floor(MOST_SET_VALUES / count);
  const left = distinct.slice(most).map(([name]) => name);
  notes.omittedAll(`there is room for ${most} sets, and the others`, left);
  return distinct.slice(0, most).map(([name, namesakes]) => {
    const members = namesakes.flatMap((set) => [...set.members]);
    return setArray(name, members, count);
  });
}

/** Where the file gives none, elements count from 1 in its order. */
function elementLabels({ labels }: Listing, { rows, numberOf }: Placing, isKept: Uint8Array): Float64Array {
  if (labels.length > 0) return gather(labels.data, 1, rows);
  const counted = new Float64Array(rows.length);
  for (const [at, row] of marked(isKept).entries()) {
    counted[numberOf[row]] = at + 1;
  }
  return counted;
}
