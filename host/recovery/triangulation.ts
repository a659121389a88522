import { nextEdge as next, previousEdge as previous } from "../base/half-edges.js";

/** Points are rounded to a grid this fine, on which `turn` is exact in doubles. */
const GRID = 2 ** 25;
const MARGIN = GRID / 4;
/** An edge is flipped only if the circle test passes by this share of its terms, so that rounding cannot loop. */
const CIRCLE_SLACK = 1e-12;

/**
 * A Delaunay triangulation of points in a plane, inside a square of four more, by Lawson's flips.
 * Edge 3t + k runs anticlockwise from corner k of triangle t.
 */
export class Triangulation {
  readonly corners: number[] = [];
  /** The same edge, run the other way; -1 on the square. */
  readonly twins: number[] = [];
  /** Edges that are never flipped. */
  readonly fixed: boolean[] = [];
  /** For each point, the vertex that stands for it: itself, unless another is at the same place. */
  readonly vertexOf: Uint32Array;
  private readonly xy: Float64Array;
  /** An edge that leaves each vertex. */
  private readonly leaving: Int32Array;

  /** `points` holds x and y of each. It is fastest if neighbours in the list are near each other. */
  constructor(points: ArrayLike<number>) {
    const count = points.length / 2;
    this.xy = onGrid(points);
    this.vertexOf = new Uint32Array(count);
    this.leaving = new Int32Array(count + 4);
    this.setTriangle(0, count, count + 1, count + 2);
    this.setTriangle(3, count, count + 2, count + 3);
    for (const edge of [0, 1, 4, 5]) this.link(edge, -1);
    this.link(2, 3);
    // From coarse to fine, since points along a curve, taken in order, need a quadratic number of flips.
    let last = count;
    for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
      for (let point = stride - 1; point < count; point += 2 * stride) {
        last = this.insert(point, this.leaving[last]);
        this.vertexOf[point] = last;
      }
    }
  }

  /** Twice the signed area of three vertices. */
  turn(a: number, b: number, c: number): number {
    const { xy } = this;
    const forward = (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]);
    return forward - (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]);
  }

  /** The first edge that leaves a vertex and passes the test; or -1. The vertex must not be one of the square's. */
  findLeaving(vertex: number, test: (edge: number) => boolean): number {
    let edge = this.leaving[vertex];
    do {
      if (test(edge)) return edge;
      edge = this.twins[previous(edge)];
    } while (edge !== this.leaving[vertex]);
    return -1;
  }

  /** Turns the diagonal of the two triangles at an edge. The new one is the last edge of both. */
  flip(edge: number): void {
    const { corners, twins, fixed } = this;
    const twin = twins[edge];
    const outer = [previous(edge), next(twin), previous(twin), next(edge)];
    const [c, a, d, b] = outer.map((side) => corners[side]);
    const across = outer.map((side) => twins[side]);
    const wasFixed = outer.map((side) => fixed[side]);
    const [one, other] = [edge - (edge % 3), twin - (twin % 3)];
    this.setTriangle(one, c, a, d);
    this.setTriangle(other, d, b, c);
    for (const [at, side] of [one, one + 1, other, other + 1].entries()) {
      this.link(side, across[at]);
      fixed[side] = wasFixed[at];
    }
    this.link(one + 2, other + 2);
  }

  /** Flips until these edges, and those that the flips disturb, are Delaunay or fixed. Empties the list. */
  relax(edges: number[]): void {
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      const twin = this.twins[edge];
      if (twin < 0 || this.fixed[edge] || !this.isInCircle(edge, this.corners[previous(twin)])) continue;
      const [one, other] = [edge - (edge % 3), twin - (twin % 3)];
      this.flip(edge);
      edges.push(one, one + 1, other, other + 1);
    }
  }

  /** A point on an edge makes a flat triangle, which the first flip removes. */
  private insert(point: number, start: number): number {
    const { corners, twins, xy } = this;
    const first = this.locate(point, start);
    const [a, b, c] = corners.slice(first, first + 3);
    const same = [a, b, c].find(
      (vertex) => xy[2 * vertex] === xy[2 * point] && xy[2 * vertex + 1] === xy[2 * point + 1],
    );
    if (same !== undefined) return same;
    const across = twins.slice(first, first + 3);
    const parts = [first, corners.length, corners.length + 3];
    this.setTriangle(parts[0], a, b, point);
    this.setTriangle(parts[1], b, c, point);
    this.setTriangle(parts[2], c, a, point);
    for (const [at, part] of parts.entries()) {
      this.link(part, across[at]);
      this.link(part + 1, parts[(at + 1) % 3] + 2);
    }
    const flat = parts.find((part) => this.turn(corners[part], corners[part + 1], point) === 0);
    if (flat !== undefined) {
      const beyond = twins[flat] - (twins[flat] % 3);
      this.flip(flat);
      parts.push(flat + 1, beyond, beyond + 1);
    }
    this.relax(parts);
    return point;
  }

  /** The first edge of a triangle that holds the point. The order of the tests varies, so the walk cannot circle. */
  private locate(point: number, start: number): number {
    const { corners, twins } = this;
    let edge = start;
    for (let passed = 0, random = point; passed < 3; ) {
      if (this.turn(corners[edge], corners[next(edge)], point) >= 0) {
        edge = next(edge);
        passed++;
      } else {
        random = (Math.imul(random, 1664525) + 1013904223) | 0;
        edge = random < 0 ? next(twins[edge]) : previous(twins[edge]);
        passed = 0;
      }
    }
    return edge - (edge % 3);
  }

  private isInCircle(edge: number, point: number): boolean {
    const { corners, xy } = this;
    let sum = 0;
    let size = 0;
    for (let k = 0, side = edge; k < 3; k++, side = next(side)) {
      const apex = corners[previous(side)];
      const squared = (xy[2 * apex] - xy[2 * point]) ** 2 + (xy[2 * apex + 1] - xy[2 * point + 1]) ** 2;
      const term = squared * this.turn(point, corners[side], corners[next(side)]);
      sum += term;
      size += Math.abs(term);
    }
    return sum > CIRCLE_SLACK * size;
  }

  private setTriangle(first: number, ...vertices: number[]): void {
    for (let k = 0; k < 3; k++) {
      this.corners[first + k] = vertices[k];
      this.twins[first + k] = -1;
      this.fixed[first + k] = false;
      this.leaving[vertices[k]] = first + k;
    }
  }

  private link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    if (twin >= 0) this.twins[twin] = edge;
  }
}

/** The points as whole numbers, and then the corners of the square. */
function onGrid(points: ArrayLike<number>): Float64Array {
  const low = [Infinity, Infinity];
  let extent = Number.MIN_VALUE;
  for (let at = 0; at < points.length; at++) low[at % 2] = Math.min(low[at % 2], points[at]);
  for (let at = 0; at < points.length; at++) extent = Math.max(extent, points[at] - low[at % 2]);
  const xy = new Float64Array(points.length + 8);
  for (let at = 0; at < points.length; at++) xy[at] = Math.round(((points[at] - low[at % 2]) / extent) * GRID);
  const [near, far] = [-MARGIN, GRID + MARGIN];
  xy.set([near, near, far, near, far, far, near, far], points.length);
  return xy;
}
