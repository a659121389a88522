/** Heights or depths of the sea bed, as plain data in the coordinates of their file. */
import { MeshwrightError } from "../../../host/base/errors.js";

interface Measured {
  /** Used in messages. */
  readonly name: string;
  /** Which way the values count, if the file or the caller says so. */
  readonly positive?: "up" | "down";
}

export interface Grid extends Measured {
  readonly kind: "grid";
  /** Of the columns and the rows, ascending. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** Row by row; NaN where there is no data. */
  readonly values: Float32Array;
}

export interface Soundings extends Measured {
  readonly kind: "soundings";
  readonly xy: Float64Array;
  readonly values: Float32Array;
}

export type Depths = Grid | Soundings;

const MAX_VALUES = 250_000_000;

export function refuseDepths(name: string, message: string): never {
  throw new MeshwrightError("bad-input", `${name}: ${message}.`);
}

export function checkGridSize(columns: number, rows: number, name: string): void {
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0)) {
    refuseDepths(name, `a grid cannot have ${columns} columns and ${rows} rows. Export it again`);
  }
  if (columns * rows <= MAX_VALUES) return;
  const cause = `the grid has ${columns} × ${rows} values; the limit is ${MAX_VALUES / 1e6} million`;
  throw new MeshwrightError("limit", `${name}: ${cause}. Crop it to the domain.`);
}

export function axis(count: number, first: number, step: number): Float64Array {
  return new Float64Array(count).map((_, at) => first + at * step);
}

/** From axes that may run either way. `valueAt` counts along them as they are given. */
export function gridOf(
  name: string,
  xs: Float64Array,
  ys: Float64Array,
  valueAt: (column: number, row: number) => number,
): Grid {
  const [isWestward, isSouthward] = [xs, ys].map((along) => along[0] > along[along.length - 1]);
  const [columns, rows] = [isWestward ? xs.slice().reverse() : xs, isSouthward ? ys.slice().reverse() : ys];
  if (
    ![columns, rows].every((along) => along.every((at, k) => Number.isFinite(at) && (k === 0 || at > along[k - 1])))
  ) {
    refuseDepths(name, "the coordinates of the grid's columns or rows are not in order. Export it again");
  }
  const values = new Float32Array(xs.length * ys.length);
  for (let row = 0, at = 0; row < ys.length; row++) {
    for (let column = 0; column < xs.length; column++) {
      const value = valueAt(isWestward ? xs.length - 1 - column : column, isSouthward ? ys.length - 1 - row : row);
      // No depth on Earth, in any unit; but a common mark for no data.
      values[at++] = Math.abs(value) < 1e30 ? value : Number.NaN;
    }
  }
  if (values.every(Number.isNaN)) refuseDepths(name, "every value is marked as no data. Export the area of the domain");
  return { kind: "grid", name, xs: columns, ys: rows, values };
}
