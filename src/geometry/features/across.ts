import { dot, scaled, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Bvh } from "../../../host/trees/bvh.js";
import { FirstHit } from "../../../host/trees/first-hit.js";
import type { Edges } from "./edges.js";

/** Which way to look from a face: through the wall behind it, or over the gap before it. */
export const WALL = -1;
export const GAP = 1;
/** Normals this opposed belong to the two sides of a wall or a gap, and not to a crease. */
const OPPOSED = -0.8;
/** A ray starts this far from its own face, in the local frame. */
const CLEAR = 1e-9;

/** Measures walls and gaps. */
export class Across {
  /** The triangle on the far side of the last one. */
  triangle = -1;
  private readonly bvh: Bvh;
  private readonly edges: Edges;
  private readonly ray: FirstHit;

  constructor(bvh: Bvh, edges: Edges) {
    this.bvh = bvh;
    this.edges = edges;
    this.ray = new FirstHit(bvh);
  }

  /** At a place on a triangle. Infinity if no opposite face is within reach. */
  width(place: Vector, triangle: number, way: number, reach: number): number {
    const normal = vectorAt(this.edges.normals, triangle);
    if (!this.ray.find(place, scaled(normal, way), CLEAR, reach)) return Infinity;
    this.triangle = this.bvh.source[this.ray.triangle];
    return dot(normal, vectorAt(this.edges.normals, this.triangle)) < OPPOSED ? this.ray.distance : Infinity;
  }
}
