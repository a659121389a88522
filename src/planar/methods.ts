/** The methods for drawings. The first for an element is its default. */
import { type MeshOptions, refuseOption } from "../options.js";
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

async function treeTiler({ tree }: MeshOptions): Promise<Tiler> {
  const { squareTree, triangleTree } = await import("./quadtree/quadtree.js");
  return tree === "square" ? squareTree : triangleTree;
}

export const PLANAR_METHODS: readonly PlanarMethod[] = [
  {
    name: "delquad",
    element: "quad",
    summary: "advances a Delaunay front of right triangles along a cross field, and pairs them by a perfect matching",
    load: async () => (await import("./quads/delquad.js")).delquad,
  },
  {
    name: "frontal",
    element: "quad",
    summary: "lays points from the boundary inwards along a cross field, and pairs their triangles",
    load: async () => (await import("./quads/frontal.js")).frontalQuads,
  },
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
  {
    name: "quadtree",
    element: "tri",
    summary: "takes its inner nodes from a tree of triangles or squares",
    load: treeTiler,
  },
  {
    name: "bisection",
    element: "tri",
    summary: "splits the domain again and again, on lines that meet its edge at about 60°",
    load: async () => (await import("./loops/bisection.js")).bisection,
  },
  {
    name: "bounded-angle",
    element: "tri",
    summary: "contours a quadtree, for angles from 19.47° to 141.06° within smooth curves",
    isFinal: true,
    load: async ({ divisions }) => {
      if (divisions?.length)
        refuseOption("bounded-angle divides the curves itself. Leave out --divide, or choose another method.");
      return (await import("./bounded-angle/bounded-angle.js")).boundedAngle;
    },
  },
];
