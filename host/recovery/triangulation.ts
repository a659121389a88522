import { extended } from "../base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../base/half-edges.js";
import { isInCircle, turn } from "../base/predicates.js";

/** In place of a twin, a corner or a leaving edge. */
export const NONE = -1;

/**
 * Triangles in a plane, with the local changes that all planar methods are made of. Edge 3t + k runs anticlockwise
 * from corner k of triangle t. Adding a point or a triangle may replace the arrays.
 */
export class Triangulation {
  /** x, y of each vertex. */
  xy: Float64Array;
  /** An edge that leaves each vertex; NONE while it is in no triangle. */
  leaving: Int32Array;
  pointCount = 0;
  /** The vertex that each edge leaves; NONE in a triangle that was removed. */
  corners: Int32Array;
  /** The same edge, run the other way. */
  twins: Int32Array;
  /** Not zero for an edge that is never flipped. The value stays with the edge, and both of its halves. */
  fixed: Int32Array;
  /** One a triangle. The parts of a triangle inherit it. */
  regions: Int32Array;
  edgeCount = 0;
  /** Takes the place of the circle test, for a metric. `relax` need not end with one. */
  wantsFlip?: (edge: number) => boolean;

  /** With room for so many vertices. */
  constructor(room: number) {
    this.xy = new Float64Array(2 * room);
    this.leaving = new Int32Array(room);
    this.corners = new Int32Array(6 * room);
    this.twins = new Int32Array(6 * room);
    this.fixed = new Int32Array(6 * room);
    this.regions = new Int32Array(2 * room);
  }

  /** Makes room for so many more vertices, and their triangles. */
  reserve(more: number): void {
    const [points, edges] = [this.pointCount + more, this.edgeCount + 6 * more];
    if (points > this.leaving.length) {
      this.xy = extended(this.xy, 2 * points);
      this.leaving = extended(this.leaving, points);
    }
    if (edges <= this.corners.length) return;
    this.corners = extended(this.corners, edges);
    this.twins = extended(this.twins, edges);
    this.fixed = extended(this.fixed, edges);
    this.regions = extended(this.regions, edges / 3);
  }

  /** A vertex that is in no triangle yet. */
  addPoint(x: number, y: number): number {
    if (this.pointCount === this.leaving.length) this.reserve(16 + (this.pointCount >> 1));
    const vertex = this.pointCount++;
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    this.leaving[vertex] = NONE;
    return vertex;
  }

  /** Gives its first edge. It has no neighbours yet. */
  addTriangle(a: number, b: number, c: number, region: number): number {
    if (this.edgeCount === this.corners.length) this.reserve(16 + (this.pointCount >> 1));
    const { corners, twins, fixed, leaving } = this;
    const first = this.edgeCount;
    this.edgeCount += 3;
    corners[first] = a;
    corners[first + 1] = b;
    corners[first + 2] = c;
    for (let edge = first; edge < first + 3; edge++) {
      leaving[corners[edge]] = edge;
      twins[edge] = NONE;
      fixed[edge] = 0;
    }
    this.regions[triangleOf(first)] = region;
    return first;
  }

  /** Twice the signed area of three vertices. Its sign is exact. */
  turn(a: number, b: number, c: number): number {
    const { xy } = this;
    return turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  }

  /** Positive if the point is to the left of the edge. */
  side(edge: number, x: number, y: number): number {
    const { xy, corners } = this;
    const a = corners[edge];
    const b = corners[nextEdge(edge)];
    return turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y);
  }

  /** The next edge anticlockwise that leaves the same vertex; NONE at a border. */
  around(edge: number): number {
    return this.twins[previousEdge(edge)];
  }

  /** The edges that leave a vertex that is on no border. */
  spokesOf(vertex: number): number[] {
    const spokes = [this.leaving[vertex]];
    for (let spoke = this.around(spokes[0]); spoke !== spokes[0]; spoke = this.around(spoke)) spokes.push(spoke);
    return spokes;
  }

  /** An edge that leaves a vertex and passes the test; or NONE. Where borders touch, only one fan is searched. */
  findLeaving(vertex: number, test: (edge: number) => boolean): number {
    const first = this.leaving[vertex];
    let edge = first;
    do {
      if (test(edge)) return edge;
      edge = this.around(edge);
    } while (edge !== first && edge !== NONE);
    if (edge === first) return NONE;
    for (edge = first; this.twins[edge] !== NONE; ) {
      edge = nextEdge(this.twins[edge]);
      if (test(edge)) return edge;
    }
    return NONE;
  }

  /** Or NONE. The search is spelled out for a vertex that is on no border, since it is hot. */
  edgeBetween(from: number, to: number): number {
    const first = this.leaving[from];
    let edge = first;
    do {
      if (this.corners[nextEdge(edge)] === to) return edge;
      edge = this.around(edge);
    } while (edge !== first && edge !== NONE);
    return edge === first ? NONE : this.findLeaving(from, (other) => this.corners[nextEdge(other)] === to);
  }

  link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    if (twin !== NONE) this.twins[twin] = edge;
  }

  /** Whether the two triangles at an edge are convex together. */
  canFlip(edge: number): boolean {
    const { corners } = this;
    const twin = this.twins[edge];
    if (twin === NONE || this.fixed[edge]) return false;
    const near = corners[previousEdge(edge)];
    const far = corners[previousEdge(twin)];
    return this.turn(near, corners[edge], far) > 0 && this.turn(far, corners[twin], near) > 0;
  }

  /** Turns the diagonal of two triangles. The new one is the edge before this one, and the edges after stay as they are. */
  flip(edge: number): void {
    const { corners, leaving } = this;
    const twin = this.twins[edge];
    const near = previousEdge(edge);
    const far = previousEdge(twin);
    leaving[corners[edge]] = nextEdge(twin);
    leaving[corners[twin]] = nextEdge(edge);
    corners[edge] = corners[far];
    corners[twin] = corners[near];
    this.takeOver(edge, far);
    this.takeOver(twin, near);
    this.link(near, far);
  }

  /** Whether a flip would bring the edge in line with the circle test. */
  isIllegal(edge: number): boolean {
    const { corners } = this;
    const twin = this.twins[edge];
    if (twin === NONE || this.fixed[edge]) return false;
    if (this.wantsFlip) return this.wantsFlip(edge) && this.canFlip(edge);
    return isInCircle(this.xy, corners[edge], corners[twin], corners[previousEdge(edge)], corners[previousEdge(twin)]);
  }

  /** Flips until these edges, and those that the flips disturb, are Delaunay or fixed (Lawson). Empties the list. */
  relax(edges: number[]): void {
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (!this.isIllegal(edge)) continue;
      const twin = this.twins[edge];
      this.flip(edge);
      edges.push(edge, nextEdge(edge), twin, nextEdge(twin));
    }
  }

  /** Joins a vertex to the corners of the triangle at an edge. */
  splitTriangle(edge: number, vertex: number): void {
    const second = nextEdge(edge);
    const third = previousEdge(edge);
    const apex = this.corners[third];
    const region = this.regions[triangleOf(edge)];
    const right = this.addTriangle(this.corners[second], apex, vertex, region);
    const left = this.addTriangle(apex, this.corners[edge], vertex, region);
    this.corners[third] = vertex;
    this.takeOver(right, second);
    this.takeOver(left, third);
    this.link(second, right + 2);
    this.link(third, left + 1);
    this.link(right + 1, left + 2);
  }

  /** Puts a vertex on an edge, which then ends at it. */
  splitEdge(edge: number, vertex: number): void {
    const twin = this.twins[edge];
    const rest = this.halve(edge, vertex);
    if (twin === NONE) return;
    this.link(edge, this.halve(twin, vertex));
    this.link(twin, rest);
  }

  /** Merges the vertex that an edge leaves, which must be on no border or fixed edge, into the one that it reaches. */
  collapse(edge: number): void {
    const { corners, twins, fixed, leaving } = this;
    const twin = twins[edge];
    const [from, to] = [corners[edge], corners[twin]];
    for (let spoke = this.around(edge); spoke !== edge; spoke = this.around(spoke)) corners[spoke] = to;
    for (const [inner, outer] of [
      [previousEdge(edge), nextEdge(edge)],
      [nextEdge(twin), previousEdge(twin)],
    ]) {
      const kept = twins[inner];
      this.link(kept, twins[outer]);
      fixed[kept] = fixed[outer];
      leaving[corners[kept]] = kept;
      leaving[corners[nextEdge(kept)]] = nextEdge(kept);
    }
    for (const gone of [edge, twin]) corners.fill(NONE, gone - (gone % 3), gone - (gone % 3) + 3);
    leaving[from] = NONE;
  }

  private halve(edge: number, vertex: number): number {
    const second = nextEdge(edge);
    const { corners, regions } = this;
    const rest = this.addTriangle(vertex, corners[second], corners[previousEdge(edge)], regions[triangleOf(edge)]);
    this.corners[second] = vertex;
    this.fixed[rest] = this.fixed[edge];
    this.takeOver(rest + 1, second);
    this.link(second, rest + 2);
    return rest;
  }

  /** `edge` takes the place of `old` beside its neighbour. */
  private takeOver(edge: number, old: number): void {
    this.link(edge, this.twins[old]);
    this.fixed[edge] = this.fixed[old];
    this.fixed[old] = 0;
  }
}
