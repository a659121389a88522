import type { FacetType, Kind } from "../../model/node-orders.js";

/** The sections that list elements. Their nodes are in VTK's order. */
export const SECTIONS: ReadonlyMap<string, Kind<FacetType>> = new Map([
  ["Edges", { type: "line", order: 1 }],
  ["EdgesP2", { type: "line", order: 2 }],
  ["Triangles", { type: "tri", order: 1 }],
  ["TrianglesP2", { type: "tri", order: 2 }],
  ["Quadrilaterals", { type: "quad", order: 1 }],
  ["Tetrahedra", { type: "tet", order: 1 }],
  ["TetrahedraP2", { type: "tet", order: 2 }],
  ["Pyramids", { type: "pyramid", order: 1 }],
  ["Prisms", { type: "wedge", order: 1 }],
  ["Hexahedra", { type: "hex", order: 1 }],
]);

/** The format has no names, so they are comments after its end, where no other reader looks. */
export const NAME_COMMENT = /^# (region|group) (-?\d+) (.+)$/;
