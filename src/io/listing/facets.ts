/** Finds the sides of elements that a file's faces, or a planar mesh's lines, stand for. */
import { equalRows } from "../../../host/base/groups.js";
import { Growing } from "../../../host/base/growing.js";
import { type ElementType, SHAPES } from "../../../host/base/shapes.js";
import { nodeCount, shapeOf } from "../../model/node-orders.js";
import type { Listing, Pile } from "./listing.js";

/** A side is named by its element's row times this, plus its number. */
export const SIDES_A_ROW = 8;
export const NO_SIDE = -1;

/**
 * By row: for an element of one dimension less than `dimension`, the side with the same vertices.
 * Between two elements, that is the side which faces the same way.
 */
export function sidesOfFacets(listing: Listing, dimension: number): Int32Array {
  const found = new Int32Array(listing.pileOf.length).fill(NO_SIDE);
  const ofDimension = (wanted: number) => listing.piles.filter(({ type }) => shapeOf(type).dimension === wanted);
  const loops = new Loops(listing.pointLabels.length);
  for (const pile of ofDimension(dimension - 1)) loops.addFacets(pile);
  const facetCount = loops.owners.length;
  if (facetCount === 0) return found;
  for (const pile of ofDimension(dimension)) loops.addSides(pile);

  const { of, count } = loops.byVertices();
  const [owners, turns] = [loops.owners.data, loops.turns.data];
  // For each set of vertices, a side that turns one way round them and a side that turns the other.
  const sides = new Int32Array(2 * count).fill(NO_SIDE);
  for (let loop = facetCount; loop < of.length; loop++) sides[2 * of[loop] + turns[loop]] = owners[loop];
  for (let loop = 0; loop < facetCount; loop++) {
    const alike = 2 * of[loop] + turns[loop];
    found[owners[loop]] = sides[alike] === NO_SIDE ? sides[alike ^ 1] : sides[alike];
  }
  return found;
}

/** Facets, and then the sides that may equal one. */
class Loops {
  /** A facet's row, or a side's name. */
  readonly owners = new Growing(new Uint32Array());
  /** 0 or 1, by the way that the loop runs from its least vertex. */
  readonly turns = new Growing(new Uint8Array());
  private readonly columns = [0, 1, 2, 3].map(() => new Growing(new Uint32Array()));
  private readonly isOnFacet: Uint8Array;

  constructor(private readonly pointCount: number) {
    this.isOnFacet = new Uint8Array(pointCount);
  }

  addFacets(pile: Pile): void {
    const [width, { vertices }] = [nodeCount(pile), shapeOf(pile.type)];
    for (let element = 0; element < pile.rows.length; element++) {
      const corners = [...pile.nodes.data.subarray(width * element, width * element + vertices)];
      for (const corner of corners) this.isOnFacet[corner] = 1;
      this.add(pile.rows.data[element], corners);
    }
  }

  addSides(pile: Pile): void {
    const [width, { sides }] = [nodeCount(pile), SHAPES[pile.type as ElementType]];
    const nodes = pile.nodes.data;
    for (let element = 0, start = 0; element < pile.rows.length; element++, start += width) {
      for (let side = 0; side < sides.length; side++) {
        const slots = sides[side];
        let k = 0;
        while (k < slots.length && this.isOnFacet[nodes[start + slots[k]]]) k++;
        if (k < slots.length) continue;
        const corners = slots.map((slot) => nodes[start + slot]);
        this.add(SIDES_A_ROW * pile.rows.data[element] + side, corners);
      }
    }
  }

  byVertices() {
    const columns = this.columns.map((column) => column.toArray());
    return equalRows(columns, this.pointCount + 1);
  }

  private add(owner: number, corners: number[]): void {
    const { length } = corners;
    const least = corners.indexOf(Math.min(...corners));
    const isForward =
      length === 2 ? least === 0 : corners[(least + 1) % length] < corners[(least + length - 1) % length];
    this.owners.push(owner);
    this.turns.push(Number(isForward));
    corners.sort((a, b) => a - b);
    for (const [k, column] of this.columns.entries()) column.push(corners[k] ?? this.pointCount);
  }
}
