import { dot, type Vector } from "../base/vectors.js";

/** A monotone map of one axis, linear between knots and a plain shift beyond them. */
class Ruler {
  private readonly from: readonly number[];
  private readonly to: readonly number[];

  constructor(from: readonly number[], to: readonly number[]) {
    this.from = from;
    this.to = to;
  }

  map(value: number): number {
    if (this.from.length === 0) return value;
    const knot = Math.max(0, this.knotsUpTo(value) - 1);
    return this.to[knot] + (value - this.from[knot]) * this.slope(value);
  }

  slope(value: number): number {
    const { from, to } = this;
    const next = this.knotsUpTo(value);
    return next === 0 || next === from.length ? 1 : (to[next] - to[next - 1]) / (from[next] - from[next - 1]);
  }

  private knotsUpTo(value: number): number {
    let low = 0;
    for (let high = this.from.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.from[middle] <= value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** Planes across one axis, ascending: where each lies in an even lattice, and where it is to be. */
export interface Knots {
  readonly even: readonly number[];
  readonly placed: readonly number[];
}

/** Widens and narrows the slabs of an even lattice, so that some of its planes fall on given ones. */
export class Stretch {
  readonly knots: readonly Knots[];
  /** The most that any slab is widened by. */
  readonly widest: number;
  private readonly forward: readonly Ruler[];
  private readonly backward: readonly Ruler[];

  /** One set of knots an axis. */
  constructor(knots: readonly Knots[]) {
    this.knots = knots;
    this.forward = knots.map(({ even, placed }) => new Ruler(even, placed));
    this.backward = knots.map(({ even, placed }) => new Ruler(placed, even));
    this.widest = Math.max(1, ...knots.flatMap(({ even }, axis) => even.map((at) => this.forward[axis].slope(at))));
  }

  /** Where points of the even lattice go. */
  place(points: Float64Array): Float64Array {
    if (this.knots.every(({ even }) => even.length < 2)) return points;
    return points.map((value, at) => this.forward[at % 3].map(value));
  }

  /** The inverse of `place`, for one coordinate. */
  even(coordinate: number, axis: number): number {
    return this.backward[axis].map(coordinate);
  }

  /** How many times wider the cubes at a placed point have become along a direction. 1 if that is zero. */
  widthAlong(place: Vector, direction: Vector): number {
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) squares += (direction[axis] / this.backward[axis].slope(place[axis])) ** 2;
    return Math.sqrt(squares / dot(direction, direction)) || 1;
  }
}
