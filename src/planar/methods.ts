/** The methods for drawings. The first for an element is its default. */
import type { MeshOptions } from "../options.js";
import type { Tiler } from "./model.js";

export interface PlanarMethod {
  readonly name: string;
  readonly element: "tri" | "quad";
  readonly summary: string;
  /** It is given a canvas of twice the size, and its cells are split into quads at their midpoints. */
  readonly isHalved?: boolean;
  /** Its cells are final: the shared improvement would void what it guarantees. */
  readonly isFinal?: boolean;
  load(options: MeshOptions): Promise<Tiler>;
}

export const PLANAR_METHODS: readonly PlanarMethod[] = [
  {
    name: "frontal",
    element: "tri",
    summary: "lays points from the boundary inwards along a field of six directions",
    load: async () => (await import("./triangles/frontal.js")).frontalTiler,
  },
  {
    name: "delaunay",
    element: "tri",
    summary: "adds the circumcentre of the largest triangle until all are small enough",
    load: async () => (await import("./triangles/delaunay.js")).delaunayTiler,
  },
];
