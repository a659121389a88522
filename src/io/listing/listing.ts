/** A mesh as solver formats list it: numbered points, numbered elements of any dimension, and sets of them. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { Growing } from "../../../host/base/growing.js";
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import { type FacetType, type Kind, nodeCount, nodeSlots, type Table } from "../../model/node-orders.js";
import { LabelIndex } from "./label-index.js";

/** A kind of element, and where a format has its nodes. */
export interface Layout extends Kind<FacetType> {
  /** For each of the format's nodes, its slot in VTK's order. */
  readonly slots: readonly number[];
}

export function layoutOf({ type, order }: Kind<FacetType>, nodeOrder?: Table): Layout {
  return { type, order, slots: nodeSlots({ type, order }, nodeOrder) };
}

/** The elements of one kind. */
export interface Pile extends Kind<FacetType> {
  readonly index: number;
  /** Places in the listing's points, in VTK's order. */
  readonly nodes: Growing<Uint32Array>;
  /** Each element's row: its place among all that the file lists. */
  readonly rows: Growing<Uint32Array>;
}

export interface ElementSet {
  readonly name?: string;
  /** The file's number for it. */
  readonly number?: number;
  /**
   * The earlier of two sets with an element in common has the claim to be its region. A "group" has none. A "section"
   * holds real elements even if they lie on faces of others. An "entity" is only a region for what no other set claims.
   */
  readonly role?: "section" | "group" | "entity";
  readonly rows: Uint32Array;
}

export interface SideList {
  readonly name: string;
  /** Pairs of a row and one of its sides. */
  readonly sides: Uint32Array;
}

export interface NodeSet {
  readonly name: string;
  readonly points: Uint32Array;
}

export interface Sets {
  readonly elements: readonly ElementSet[];
  readonly sides?: readonly SideList[];
  readonly nodes?: readonly NodeSet[];
}

/** Takes all points first, and then the elements. */
export class Listing {
  readonly points = new Growing(new Float64Array());
  readonly pointLabels = new Growing(new Float64Array());
  readonly piles: Pile[] = [];
  /** By row. Empty if the format does not number its elements. */
  readonly labels = new Growing(new Float64Array());
  /** By row, the index of its pile. */
  readonly pileOf = new Growing(new Uint8Array());
  private index: LabelIndex | undefined;

  /** `name` is the file's, for messages. */
  constructor(readonly name: string) {}

  addPoint(label: number, x: number, y: number, z: number): void {
    const at = this.points.claim(3);
    const { data } = this.points;
    data[at] = x;
    data[at + 1] = y;
    data[at + 2] = z;
    this.pointLabels.push(label);
    if (this.pileOf.length > 0) this.fail("it lists nodes after elements");
    this.index = undefined;
  }

  pointIndex(): LabelIndex {
    if (this.index) return this.index;
    this.index = new LabelIndex(this.pointLabels.toArray());
    const twice = this.index.repeated();
    return twice === undefined ? this.index : this.fail(`two nodes have the number ${twice}`);
  }

  /** Takes the labels of its nodes in the format's order, and gives its row. */
  addElement(layout: Layout, nodes: ArrayLike<number>, label?: number): number {
    const row = this.pileOf.length;
    if (row >= MAX_ELEMENTS) {
      const cause = `it has more elements than the limit of ${MAX_ELEMENTS}`;
      throw new MeshwrightError("limit", `${this.name}: ${cause}. Export a part of the mesh.`);
    }
    const index = this.pointIndex();
    const pile = this.pileFor(layout);
    const start = pile.nodes.claim(nodeCount(layout));
    for (let k = 0; k < layout.slots.length; k++) {
      const point = index.find(nodes[k]);
      if (point < 0) this.fail(`element ${label ?? row + 1} uses the node ${nodes[k]}, which is not listed`);
      pile.nodes.data[start + layout.slots[k]] = point;
    }
    pile.rows.push(row);
    this.pileOf.push(pile.index);
    if (label !== undefined) this.labels.push(label);
    return row;
  }

  fail(cause: string): never {
    throw new MeshwrightError("bad-input", `${this.name}: ${cause}. Export the mesh again.`);
  }

  private pileFor({ type, order }: Layout): Pile {
    const { piles } = this;
    for (const pile of piles) if (pile.type === type && pile.order === order) return pile;
    const [nodes, rows] = [new Growing(new Uint32Array()), new Growing(new Uint32Array())];
    piles.push({ type, order, index: piles.length, nodes, rows });
    return piles[piles.length - 1];
  }
}

/** Collects rows under the numbers of their sets. */
export class RowsByNumber {
  private readonly lists = new Map<number, Growing<Uint32Array>>();

  add(number: number, row: number): void {
    const list = this.lists.get(number) ?? new Growing(new Uint32Array());
    if (list.length === 0) this.lists.set(number, list);
    list.push(row);
  }

  /** By ascending number. */
  toSets(): { number: number; rows: Uint32Array }[] {
    return [...this.lists]
      .map(([number, rows]) => ({ number, rows: rows.toArray() }))
      .sort((a, b) => a.number - b.number);
  }
}
