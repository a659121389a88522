import { extended } from "../../../host/base/arrays.js";
import { Growing } from "../../../host/base/growing.js";
import { turn } from "../../../host/base/predicates.js";
import type { Boundary, Tiling } from "../model.js";
import { Pairing } from "./pairing.js";

/** Triangles and quads, as a method makes them one by one. */
export class Patchwork {
  readonly boundary: Boundary;
  /** Adding a point may replace it. */
  xy: Float64Array;
  pointCount: number;
  private readonly cells = new Growing(new Uint32Array(0));
  private readonly regions = new Growing(new Int32Array(0));
  private readonly diagonals = new Growing(new Uint32Array(0));

  constructor(boundary: Boundary) {
    this.boundary = boundary;
    this.xy = boundary.xy.slice();
    this.pointCount = boundary.xy.length / 2;
  }

  addPoint(x: number, y: number): number {
    if (2 * this.pointCount === this.xy.length) this.xy = extended(this.xy, 4 * this.pointCount);
    this.xy[2 * this.pointCount] = x;
    this.xy[2 * this.pointCount + 1] = y;
    return this.pointCount++;
  }

  /** Twice the signed area of three points. Its sign is exact. */
  turn(a: number, b: number, c: number): number {
    const { xy } = this;
    return turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  }

  /** Whether two segments have a point in common. Collinear ones are taken not to. */
  meet(a: number, b: number, c: number, d: number): boolean {
    return (
      Math.sign(this.turn(a, b, c)) !== Math.sign(this.turn(a, b, d)) &&
      Math.sign(this.turn(c, d, a)) !== Math.sign(this.turn(c, d, b))
    );
  }

  addTriangle(a: number, b: number, c: number, region: number): void {
    this.cells.push(a);
    this.cells.push(b);
    this.cells.push(c);
    this.regions.push(region);
  }

  /** It may be concave. */
  addQuad(a: number, b: number, c: number, d: number, region: number): void {
    const isAcrossAC =
      Math.min(this.turn(a, b, c), this.turn(c, d, a)) >= Math.min(this.turn(b, c, d), this.turn(d, a, b));
    this.diagonals.push(this.cells.length + 2);
    this.addTriangle(a, b, isAcrossAC ? c : d, region);
    this.addTriangle(c, d, isAcrossAC ? a : b, region);
    if (!isAcrossAC) this.diagonals.data[this.diagonals.length - 1]--;
  }

  /** With each quad as two. */
  triangles(): Tiling {
    const xy = this.xy.slice(0, 2 * this.pointCount);
    return { boundary: this.boundary, xy, corners: 3, cells: this.cells.toArray(), regions: this.regions.toArray() };
  }

  pairing(): Pairing {
    const pairing = new Pairing(this.triangles());
    for (const diagonal of this.diagonals.toArray()) pairing.join(diagonal);
    return pairing;
  }
}
