import { gather, indicesWhere } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { equalRows, type Groups, groupsOf } from "../../../host/base/groups.js";
import { nextEdge, triangleOf } from "../../../host/base/half-edges.js";
import { cross, minus, norm, plus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { type Bvh, buildBvh } from "../../../host/trees/bvh.js";
import { crossings } from "../../../host/trees/crossings.js";
import { buildDipoles, windingNumber } from "../../../host/trees/winding.js";

/** Marks a triangle that was made to close a hole. */
export const CAP = 1;
/** Marks a triangle that the file has both ways round, so that it says nothing of where the inside is. */
export const TWO_SIDED = 2;
/** Marks a triangle that was turned over. */
export const FLIPPED = 4;
/** Marks a triangle that another crosses or touches. */
export const CUT = 8;

/**
 * Triangles that may have any fault, in a local frame. A soup never changes, and works out its tables on demand.
 * A side is one triangle's use of an edge: side 3t + k runs from corner k of triangle t to the next.
 */
export class Soup {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  readonly patches: Uint32Array;
  readonly marks: Uint8Array;
  readonly count: number;
  private readonly known: { edges?: Groups; pieces?: Groups; bvh?: Bvh; dipoles?: Float32Array; isClosed?: boolean } =
    {};

  constructor(points: Float64Array, triangles: Uint32Array, patches: Uint32Array, marks?: Uint8Array) {
    this.points = points;
    this.triangles = triangles;
    this.patches = patches;
    this.marks = marks ?? new Uint8Array(patches.length);
    this.count = patches.length;
  }

  /** The sides, grouped by their two vertices. */
  get edges(): Groups {
    if (this.known.edges) return this.known.edges;
    const { triangles } = this;
    const [low, high] = [new Uint32Array(triangles.length), new Uint32Array(triangles.length)];
    for (let side = 0; side < triangles.length; side++) {
      low[side] = Math.min(triangles[side], this.end(side));
      high[side] = Math.max(triangles[side], this.end(side));
    }
    this.known.edges = equalRows([low, high], this.points.length / 3);
    return this.known.edges;
  }

  /** The triangles, grouped where they are joined by edges that have just two. */
  get pieces(): Groups {
    this.known.pieces ??= this.joined((uses) => uses === 2);
    return this.known.pieces;
  }

  get bvh(): Bvh {
    this.known.bvh ??= buildBvh(this.points, this.triangles);
    return this.known.bvh;
  }

  get dipoles(): Float32Array {
    this.known.dipoles ??= buildDipoles(this.bvh);
    return this.known.dipoles;
  }

  /** The triangles, grouped where they are joined by edges whose number of sides passes the test. */
  joined(test: (uses: number) => boolean): Groups {
    const { starts, items, count } = this.edges;
    const sets = new Components(this.count);
    for (let edge = 0; edge < count; edge++) {
      if (!test(this.uses(edge))) continue;
      const first = triangleOf(items[starts[edge]]);
      for (let at = starts[edge] + 1; at < starts[edge + 1]; at++) sets.join(first, triangleOf(items[at]));
    }
    return groupsOf(sets, this.count);
  }

  /** The number of sides of an edge. */
  uses(edge: number): number {
    const { starts } = this.edges;
    return starts[edge + 1] - starts[edge];
  }

  /** The edges whose number of sides passes the test. */
  edgesWhere(test: (uses: number) => boolean): Uint32Array {
    return indicesWhere(this.edges.count, (edge) => test(this.uses(edge)));
  }

  firstSide(edge: number): number {
    return this.edges.items[this.edges.starts[edge]];
  }

  /** The other side of an edge that has two; else -1. */
  partner(side: number): number {
    const { of, starts, items } = this.edges;
    const first = starts[of[side]];
    return starts[of[side] + 1] - first === 2 ? items[first] + items[first + 1] - side : -1;
  }

  end(side: number): number {
    return this.triangles[nextEdge(side)];
  }

  /** 1 if a side runs to the greater of its vertices, else -1. */
  direction(side: number): number {
    return this.triangles[side] < this.end(side) ? 1 : -1;
  }

  /** For each edge, the sum of the directions of its sides. All are 0 if the triangles enclose something. */
  imbalances(): Int32Array {
    const { of, count } = this.edges;
    const sums = new Int32Array(count);
    for (let side = 0; side < of.length; side++) sums[of[side]] += this.direction(side);
    return sums;
  }

  unbalanced(): Uint32Array {
    const sums = this.imbalances();
    return indicesWhere(sums.length, (edge) => sums[edge] !== 0);
  }

  get isClosed(): boolean {
    this.known.isClosed ??= this.imbalances().every((sum) => sum === 0);
    return this.known.isClosed;
  }

  /** Where a side starts. */
  corner(side: number): Vector {
    return vectorAt(this.points, this.triangles[side]);
  }

  along(side: number): Vector {
    return minus(this.corner(nextEdge(side)), this.corner(side));
  }

  length(side: number): number {
    return norm(this.along(side));
  }

  midpoint(edge: number): Vector {
    const side = this.firstSide(edge);
    return plus(this.corner(side), this.along(side), 0.5);
  }

  centre(triangle: number): Vector {
    return plus(this.corner(3 * triangle), minus(this.along(3 * triangle), this.along(3 * triangle + 2)), 1 / 3);
  }

  /** As long as twice the area. */
  normal(triangle: number): Vector {
    return cross(this.along(3 * triangle), this.along(3 * triangle + 1));
  }

  area(triangle: number): number {
    const { points, triangles } = this;
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const forward = (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]);
      squared += (forward - (points[b + j] - points[a + j]) * (points[c + i] - points[a + i])) ** 2;
    }
    return Math.sqrt(squared) / 2;
  }

  /** Over the longest side. */
  height(triangle: number): number {
    const first = 3 * triangle;
    return (2 * this.area(triangle)) / Math.max(this.length(first), this.length(first + 1), this.length(first + 2));
  }

  /** The numbers of the triangles. */
  all(): Uint32Array {
    return indicesWhere(this.count, () => true);
  }

  areaOf(triangles: Iterable<number> = this.all()): number {
    let area = 0;
    for (const triangle of triangles) area += this.area(triangle);
    return area;
  }

  /** The signed volume between some triangles and a point. */
  volumeOf(members: Uint32Array, apex = this.corner(3 * members[0])): number {
    const { points, triangles } = this;
    let sum = 0;
    for (const triangle of members) {
      const a = 3 * triangles[3 * triangle];
      const b = 3 * triangles[3 * triangle + 1];
      const c = 3 * triangles[3 * triangle + 2];
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        const forward = (points[b + j] - apex[j]) * (points[c + k] - apex[k]);
        sum += (points[a + i] - apex[i]) * (forward - (points[b + k] - apex[k]) * (points[c + j] - apex[j]));
      }
    }
    return sum / 6;
  }

  winding(point: Vector): number {
    return this.isClosed ? crossings(this.bvh, ...point) : windingNumber(this.bvh, this.dipoles, ...point);
  }

  /** New triangles, each with the patch and the marks of its parent among these. */
  derived(triangles: Uint32Array, parents: Uint32Array, points = this.points): Soup {
    return new Soup(points, triangles, gather(this.patches, 1, parents), gather(this.marks, 1, parents));
  }

  picked(triangles: Uint32Array): Soup {
    return this.derived(gather(this.triangles, 3, triangles), triangles);
  }

  /** Itself, if all pass. */
  filter(test: (triangle: number) => boolean): Soup {
    const kept = indicesWhere(this.count, test);
    return kept.length === this.count ? this : this.picked(kept);
  }

  /** With the triangles that pass turned over; itself, if none does. */
  flipped(test: (triangle: number) => boolean): Soup {
    const chosen = indicesWhere(this.count, test);
    if (chosen.length === 0) return this;
    const triangles = this.triangles.slice();
    const marks = this.marks.slice();
    for (const triangle of chosen) {
      marks[triangle] ^= FLIPPED;
      triangles[3 * triangle + 1] = this.triangles[3 * triangle + 2];
      triangles[3 * triangle + 2] = this.triangles[3 * triangle + 1];
    }
    return new Soup(this.points, triangles, this.patches, marks);
  }

  /** With each vertex replaced by another, and without the triangles that this collapses. */
  merged(into: (vertex: number) => number): Soup {
    const corners = this.triangles.map(into);
    if (corners.every((vertex, at) => vertex === this.triangles[at])) return this;
    const isWhole = (at: number) =>
      corners[at] !== corners[at + 1] && corners[at + 1] !== corners[at + 2] && corners[at + 2] !== corners[at];
    return new Soup(this.points, corners, this.patches, this.marks).filter((triangle) => isWhole(3 * triangle));
  }
}
