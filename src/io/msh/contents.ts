/** What both versions of the format list, as it is read. */
import { MeshwrightError } from "../../../host/base/errors.js";
import type { Task } from "../../../host/base/task.js";
import { type FacetType, nodeCount, shapeOf } from "../../model/node-orders.js";
import { type ElementSet, type Layout, Listing, layoutOf, RowsByNumber, type Sets } from "../listing/listing.js";
import type { Scanner } from "../scanner.js";
import { ELEMENT_CODES, NODE_ORDER } from "./conventions.js";

const BATCH = 16_384;

export interface ElementCode {
  readonly dimension: number;
  /** Nodes in the file. */
  readonly width: number;
  /** Absent for a point. */
  readonly layout?: Layout;
}

function described(type: FacetType, order: 1 | 2, width = nodeCount({ type, order })): ElementCode {
  return { dimension: shapeOf(type).dimension, width, layout: layoutOf({ type, order }, NODE_ORDER) };
}

const CODES = new Map<number, ElementCode>([
  [15, { dimension: 0, width: 1 }],
  // Face and centre nodes come last.
  [10, described("quad", 2, 9)],
  [12, described("hex", 2, 27)],
  [13, described("wedge", 2, 18)],
  [14, described("pyramid", 2, 14)],
]);
for (const type of Object.keys(ELEMENT_CODES) as FacetType[]) {
  for (const order of [1, 2] as const) CODES.set(ELEMENT_CODES[type][order - 1], described(type, order));
}

export class Contents {
  readonly listing: Listing;
  /** By `${dimension} ${tag}`. */
  readonly names = new Map<string, string>();
  hasCentreNodes = false;
  /** By dimension. For dimension 0, the rows are points. */
  private readonly physicals = [0, 1, 2, 3].map(() => new RowsByNumber());
  private readonly entities = [0, 1, 2, 3].map(() => new RowsByNumber());

  constructor(
    readonly file: Scanner,
    private readonly task: Task,
  ) {
    this.listing = new Listing(file.name);
  }

  /** Each turn must take something from the file, so that a false count ends at the file's end. */
  async repeat(count: number, turn: () => void): Promise<void> {
    await this.task.inBatches(count, BATCH, (from, to) => {
      for (let at = from; at < to; at++) turn();
    });
  }

  elementCode(code: number): ElementCode {
    const known = CODES.get(code);
    if (known?.layout && known.width > known.layout.slots.length) this.hasCentreNodes = true;
    if (known) return known;
    const cause = `elements of Gmsh's type ${code} are not read`;
    throw new MeshwrightError("unsupported", `${this.file.name}: ${cause}. Export elements of first or second order.`);
  }

  /** Gives what `assign` takes: the element's row, or a point's place. */
  add({ layout, dimension }: ElementCode, nodes: ArrayLike<number>, label: number, entity: number): number {
    const { listing } = this;
    if (!layout) {
      const point = listing.pointIndex().find(nodes[0]);
      return point >= 0 ? point : listing.fail(`element ${label} uses the node ${nodes[0]}, which is not listed`);
    }
    const row = listing.addElement(layout, nodes, label);
    this.entities[dimension].add(entity, row);
    return row;
  }

  /** A negative tag only says that the entity is reversed. */
  assign(dimension: number, physical: number, row: number): void {
    if (physical !== 0) this.physicals[dimension].add(Math.abs(physical), row);
  }

  /** The highest dimension comes first, so that its regions keep their numbers. */
  sets(): Sets {
    const named = (dimension: number) =>
      this.physicals[dimension].toSets().map((set) => ({ ...set, name: this.names.get(`${dimension} ${set.number}`) }));
    const entities = [3, 2].flatMap((dimension) => this.entities[dimension].toSets());
    return {
      elements: [...[3, 2, 1].flatMap(named), ...entities.map((set): ElementSet => ({ ...set, role: "entity" }))],
      nodes: named(0).map(({ name, number, rows }) => ({ name: name ?? `point${number}`, points: rows })),
    };
  }
}
