import type { FacetType, Table } from "../../model/node-orders.js";

/** Gmsh's number for the linear element, then for the quadratic one without face or centre nodes. */
export const ELEMENT_CODES: Readonly<Record<FacetType, readonly [number, number]>> = {
  line: [1, 8],
  tri: [2, 9],
  quad: [3, 16],
  tet: [4, 11],
  pyramid: [7, 19],
  wedge: [6, 18],
  hex: [5, 17],
};

export const NODE_ORDER: Table = {
  tet: "0 1 2 3 01 12 20 30 32 31",
  pyramid: "0 1 2 3 4 01 03 04 12 14 23 24 34",
  wedge: "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45",
  hex: "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67",
};
