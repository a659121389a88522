import type { Vector } from "../../host/base/vectors.js";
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

function times(rows: readonly Vector[], points: Float64Array): Float64Array {
  return points.map((_, at) => {
    const [row, first] = [rows[at % 3], at - (at % 3)];
    return row[0] * points[first] + row[1] * points[first + 1] + row[2] * points[first + 2];
  });
}

/** Local coordinates, in which a box is centred and its longest side runs from -1 to 1: all that f32 needs. */
export class Frame {
  private readonly centre: readonly number[];
  /** World lengths in one local unit. */
  readonly scale: number;
  /** The box's local half sides, and the local length of the diagonal that tolerances are shares of. */
  readonly half: readonly number[];
  readonly diagonal: number;

  /** The world directions of the local axes, if they differ. */
  private readonly axes: readonly Vector[] | undefined;

  /** If there are `axes`, the box is taken along them, and `diagonal` is that of the world's own box. */
  constructor(box: Box, axes?: readonly Vector[], diagonal?: number) {
    const half = [0, 1, 2].map((axis) => (box[axis + 3] - box[axis]) / 2);
    this.axes = axes;
    this.centre = half.map((length, axis) => box[axis] + length);
    this.scale = Math.max(...half) || 1;
    this.half = half.map((length) => length / this.scale);
    this.diagonal = diagonal === undefined ? 2 * Math.hypot(...this.half) : diagonal / this.scale;
  }

  static along(axes: readonly Vector[], points: Float64Array): Frame {
    const { diagonal, scale } = new Frame(boundsOf(points));
    return new Frame(boundsOf(times(axes, points)), axes, diagonal * scale);
  }

  toLocal(points: Float64Array): Float64Array {
    const { axes, centre, scale } = this;
    const result = axes ? times(axes, points) : points.slice();
    for (let at = 0; at < result.length; at++) result[at] = (result[at] - centre[at % 3]) / scale;
    return result;
  }

  toWorld(points: Float64Array): Float64Array {
    const { axes, centre, scale } = this;
    const result = new Float64Array(points.length);
    for (let at = 0; at < points.length; at++) result[at] = centre[at % 3] + scale * points[at];
    return axes
      ? times(
          [0, 1, 2].map((row) => [axes[0][row], axes[1][row], axes[2][row]]),
          result,
        )
      : result;
  }

  /** A local length as the user would write it. */
  lengthText(length: number, digits = 3): string {
    return String(Number((length * this.scale).toPrecision(digits)));
  }

  placeText(point: ArrayLike<number>): string {
    const decimals = Math.max(0, Math.min(100, 3 - Math.floor(Math.log10(this.scale))));
    const world = this.toWorld(Float64Array.of(point[0], point[1], point[2]));
    return `(${Array.from(world, (value) => Number(value.toFixed(decimals))).join(", ")})`;
  }

  /** The corners of the box, for a frame that is not turned. */
  boundsText(): string {
    return `from ${this.placeText(this.half.map((length) => -length))} to ${this.placeText(this.half)}`;
  }

  extentText(): string {
    return this.half.map((length) => this.lengthText(2 * length)).join(" × ");
  }
}
