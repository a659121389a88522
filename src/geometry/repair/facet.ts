import { cross, dot, minus, unit, type Vector } from "../../../host/base/vectors.js";
import type { Soup } from "./soup.js";

export const CORNERS = [0, 1, 2];

/** One triangle of a soup, unpacked for many tests. Side k runs from corner k to the next. */
export class Facet {
  readonly firstSide: number;
  readonly vertices: readonly number[];
  readonly corners: readonly Vector[];
  readonly sides: readonly Vector[];
  /** Of unit length, or zero. */
  readonly normal: Vector;

  constructor(soup: Soup, triangle: number) {
    const first = 3 * triangle;
    const [a, b, c] = [soup.corner(first), soup.corner(first + 1), soup.corner(first + 2)];
    this.firstSide = first;
    this.vertices = [soup.triangles[first], soup.triangles[first + 1], soup.triangles[first + 2]];
    this.corners = [a, b, c];
    this.sides = [minus(b, a), minus(c, b), minus(a, c)];
    this.normal = unit(cross(this.sides[0], this.sides[1]));
  }

  heightOf(point: Vector): number {
    return dot(minus(point, this.corners[0]), this.normal);
  }

  /** Positive for a point on the inner side of a side. */
  depthOf(point: Vector, side: number): number {
    return dot(cross(this.sides[side], minus(point, this.corners[side])), this.normal);
  }

  isUnder(point: Vector): boolean {
    return this.depthOf(point, 0) > 0 && this.depthOf(point, 1) > 0 && this.depthOf(point, 2) > 0;
  }
}
