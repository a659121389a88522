import type { Box } from "./geometry.js";

export function boundsOf(points: Float64Array): Box {
  const box: [...Box] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at++) {
    const axis = at % 3;
    if (points[at] < box[axis]) box[axis] = points[at];
    if (points[at] > box[axis + 3]) box[axis + 3] = points[at];
  }
  return box;
}

/** Local coordinates, in which a box is centred and its longest side runs from -1 to 1: all that f32 needs. */
export class Frame {
  readonly centre: readonly number[];
  /** World lengths in one local unit. */
  readonly scale: number;
  /** The box's local half sides, and its local diagonal. */
  readonly half: readonly number[];
  readonly diagonal: number;

  constructor(box: Box) {
    const half = [0, 1, 2].map((axis) => (box[axis + 3] - box[axis]) / 2);
    this.centre = half.map((length, axis) => box[axis] + length);
    this.scale = Math.max(...half) || 1;
    this.half = half.map((length) => length / this.scale);
    this.diagonal = 2 * Math.hypot(...this.half);
  }

  toLocal(points: Float64Array): Float64Array {
    const { centre, scale } = this;
    const result = new Float64Array(points.length);
    for (let at = 0; at < points.length; at++) result[at] = (points[at] - centre[at % 3]) / scale;
    return result;
  }

  toWorld(points: Float64Array): Float64Array {
    const { centre, scale } = this;
    const result = new Float64Array(points.length);
    for (let at = 0; at < points.length; at++) result[at] = centre[at % 3] + scale * points[at];
    return result;
  }

  /** A local length as the user would write it. */
  lengthText(length: number, digits = 3): string {
    return String(Number((length * this.scale).toPrecision(digits)));
  }

  placeText(point: ArrayLike<number>): string {
    const decimals = Math.max(0, Math.min(100, 3 - Math.floor(Math.log10(this.scale))));
    return `(${this.centre.map((centre, axis) => Number((centre + this.scale * point[axis]).toFixed(decimals))).join(", ")})`;
  }

  extentText(): string {
    return this.half.map((length) => this.lengthText(2 * length)).join(" × ");
  }
}
