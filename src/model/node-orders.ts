/** How a format numbers an element's nodes and sides, worked out from the lists of vertices that its manual gives. */
import { type ElementType, SHAPES } from "../../host/base/shapes.js";

/** The side of a surface element is a line. */
export type FacetType = ElementType | "line";

export interface Kind<Type extends FacetType = ElementType> {
  readonly type: Type;
  readonly order: 1 | 2;
}

/** For each type, words of vertex numbers from 0. */
export type Table = Partial<Record<FacetType, string>>;

/** As Nastran and Exodus II have it: the edges between the two ends come before those of the far end. */
export const PATRAN_ORDER: Table = {
  wedge: "0 1 2 3 4 5 01 12 20 03 14 25 34 45 53",
  hex: "0 1 2 3 4 5 6 7 01 12 23 30 04 15 26 37 45 56 67 74",
};

const LINE = { dimension: 1, vertices: 2, edges: [[0, 1]] } as const;

export const ELEMENT_TYPES = Object.keys(SHAPES) as ElementType[];

export function shapeOf(type: FacetType): {
  dimension: number;
  vertices: number;
  edges: readonly (readonly number[])[];
} {
  return type === "line" ? LINE : SHAPES[type];
}

export function nodeCount({ type, order }: Kind<FacetType>): number {
  const { vertices, edges } = shapeOf(type);
  return order === 1 ? vertices : vertices + edges.length;
}

export function kindName({ type, order }: Kind<FacetType>): string {
  return order === 1 ? type : `second-order ${type}`;
}

/**
 * For each of a format's nodes, its slot in VTK's order. In `table`, a word of one digit is a vertex, and one of two
 * is the middle of an edge. A type without an entry is in VTK's order.
 */
export function nodeSlots(kind: Kind<FacetType>, table: Table = {}): number[] {
  const { vertices, edges } = shapeOf(kind.type);
  const words = table[kind.type]?.split(" ");
  if (!words) return Array.from({ length: nodeCount(kind) }, (_, slot) => slot);
  const slots = words.map((word) => (word.length === 1 ? Number(word) : vertices + indexOfSet(edges, digits(word))));
  return slots.filter((slot) => slot < nodeCount(kind));
}

/** For each of our sides, its number from 1 among the format's. */
export function sideNumbers(type: ElementType, table: Table): number[] {
  const theirs = (table[type] as string).split(" ").map(digits);
  return SHAPES[type].sides.map((side) => indexOfSet(theirs, side) + 1);
}

/** A side as an element of its own, and the slots of its nodes in the element that it bounds. */
export function sideOf({ type, order }: Kind, side: number): Kind<FacetType> & { slots: number[] } {
  const { sides, edges, vertices } = SHAPES[type];
  const corners = sides[side];
  const facet = (["line", "tri", "quad"] as const)[corners.length - 2];
  const middles = shapeOf(facet).edges.map(([a, b]) => vertices + indexOfSet(edges, [corners[a], corners[b]]));
  return { type: facet, order, slots: order === 1 ? [...corners] : [...corners, ...middles] };
}

function digits(word: string): number[] {
  return [...word].map(Number);
}

function indexOfSet(sets: readonly (readonly number[])[], wanted: readonly number[]): number {
  return sets.findIndex((set) => set.length === wanted.length && set.every((vertex) => wanted.includes(vertex)));
}
