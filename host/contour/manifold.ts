import { extended } from "../base/arrays.js";
import { nextEdge, previousEdge } from "../base/half-edges.js";
import { matchSides } from "../base/sides.js";

/** In place of the vertices of a triangle, or the edge of a vertex, that is gone. */
export const GONE = -1;

/** A closed, oriented manifold of triangles, as half-edges, with the edits that keep it one. */
export class Manifold {
  /** Both count those that are gone. */
  edgeCount: number;
  vertexCount: number;
  private starts: Int32Array;
  private twins: Int32Array;
  private leaving: Int32Array;

  constructor(triangles: Uint32Array, vertexCount: number) {
    this.edgeCount = triangles.length;
    this.vertexCount = vertexCount;
    this.starts = new Int32Array(triangles);
    this.twins = matchSides([{ type: "tri", order: 1, nodes: triangles }], vertexCount).partner;
    this.leaving = new Int32Array(vertexCount).fill(GONE);
    for (let edge = 0; edge < triangles.length; edge++) this.leaving[triangles[edge]] = edge;
  }

  from(edge: number): number {
    return this.starts[edge];
  }

  to(edge: number): number {
    return this.starts[nextEdge(edge)];
  }

  /** The third vertex of the edge's triangle. */
  apex(edge: number): number {
    return this.starts[previousEdge(edge)];
  }

  twin(edge: number): number {
    return this.twins[edge];
  }

  /** True for one of the two halves of each edge that is not gone. */
  isFirstHalf(edge: number): boolean {
    return this.starts[edge] !== GONE && this.twins[edge] > edge;
  }

  /** One edge that leaves a vertex, or GONE. */
  edgeOf(vertex: number): number {
    return this.leaving[vertex];
  }

  /** The next edge that leaves the same vertex, anticlockwise. */
  turn(edge: number): number {
    return this.twins[previousEdge(edge)];
  }

  /** All the edges that leave a vertex, anticlockwise. */
  fan(vertex: number): number[] {
    const first = this.leaving[vertex];
    const edges = [first];
    for (let edge = this.turn(first); edge !== first; edge = this.turn(edge)) edges.push(edge);
    return edges;
  }

  /** The edge from one vertex to another, or GONE. */
  edgeBetween(vertex: number, other: number): number {
    let edge = this.leaving[vertex];
    do {
      if (this.to(edge) === other) return edge;
      edge = this.turn(edge);
    } while (edge !== this.leaving[vertex]);
    return GONE;
  }

  canFlip(edge: number): boolean {
    return this.edgeBetween(this.apex(edge), this.apex(this.twins[edge])) === GONE;
  }

  /** Afterwards the edge joins the two apexes. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const [a, b, c, d] = [this.from(edge), this.to(edge), this.apex(edge), this.apex(twin)];
    const [cb, ac] = this.outerTwins(edge);
    const [da, bd] = this.outerTwins(twin);
    this.setTriangle(edge, d, c, a, twin, ac, da);
    this.setTriangle(twin, c, d, b, edge, bd, cb);
  }

  /** The link condition: the ends have no common neighbour but the apexes, and are not half of a tetrahedron. */
  canCollapse(edge: number): boolean {
    const [fan, kept] = [this.fan(this.from(edge)), this.to(edge)];
    if (fan.length === 3 && this.fan(kept).length === 3) return false;
    return fan.filter((other) => this.edgeBetween(kept, this.to(other)) !== GONE).length === 2;
  }

  /** Merges the edge's start into its end. */
  collapse(edge: number): void {
    const [removed, kept] = [this.from(edge), this.to(edge)];
    const halves = [edge, this.twins[edge]];
    for (const other of this.fan(removed)) this.starts[other] = kept;
    for (const half of halves) {
      const [inwards, outwards] = this.outerTwins(half);
      this.link(inwards, outwards);
      this.leaving[this.apex(half)] = inwards;
      this.leaving[kept] = outwards;
      this.starts.fill(GONE, half - (half % 3), half - (half % 3) + 3);
    }
    this.leaving[removed] = GONE;
  }

  /** Puts a new vertex in an edge, and gives its number. Only the edges of the two triangles are numbered anew. */
  split(edge: number): number {
    const twin = this.twins[edge];
    const [a, b, c, d] = [this.from(edge), this.to(edge), this.apex(edge), this.apex(twin)];
    const [cb, ac] = this.outerTwins(edge);
    const [da, bd] = this.outerTwins(twin);
    const [middle, left, right] = [this.vertexCount++, this.edgeCount, this.edgeCount + 3];
    this.edgeCount += 6;
    if (this.vertexCount > this.leaving.length) this.leaving = extended(this.leaving, 2 * this.vertexCount);
    if (this.edgeCount > this.starts.length) {
      this.starts = extended(this.starts, 2 * this.edgeCount);
      this.twins = extended(this.twins, 2 * this.edgeCount);
    }
    this.setTriangle(edge, a, middle, c, right, left + 2, ac);
    this.setTriangle(left, middle, b, c, twin, cb, nextEdge(edge));
    this.setTriangle(twin, b, middle, d, left, right + 2, bd);
    this.setTriangle(right, middle, a, d, edge, da, nextEdge(twin));
    return middle;
  }

  /** Three vertices for each triangle that is not gone. */
  triangles(): Uint32Array {
    return new Uint32Array(this.starts.subarray(0, this.edgeCount).filter((vertex) => vertex !== GONE));
  }

  /** The twins of the next edge and of the previous one. */
  private outerTwins(edge: number): [number, number] {
    return [this.twins[nextEdge(edge)], this.twins[previousEdge(edge)]];
  }

  /** Gives the triangle of `edge` its vertices and its twins, from that edge on. */
  private setTriangle(edge: number, a: number, b: number, c: number, ba: number, cb: number, ac: number): void {
    this.setEdge(edge, a, ba);
    this.setEdge(nextEdge(edge), b, cb);
    this.setEdge(previousEdge(edge), c, ac);
  }

  private setEdge(edge: number, from: number, twin: number): void {
    this.starts[edge] = from;
    this.leaving[from] = edge;
    this.link(edge, twin);
  }

  private link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
  }
}
