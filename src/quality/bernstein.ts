/** Past this many halvings in all, or in a row, the least value is too near zero to tell, and counts as zero. */
const MAX_SPLITS = 4096;
const MAX_DEPTH = 60;
/** A value below this share of the largest is rounding noise. */
const NOISE = 1e-10;

/**
 * Decides whether a polynomial is positive on the unit square or cube, from its values on a grid (Johnen, Remacle and
 * Geuzaine). Its Bernstein coefficients bound it from below and equal it at the corners; halving tightens the bound.
 */
export class BernsteinBounds {
  private readonly width: number;
  private readonly size: number;
  private readonly strides: number[];
  /** For each axis, where each row of coefficients along it starts. */
  private readonly rows: Uint16Array[];
  private readonly corners: Uint16Array;
  private readonly fromValues: Float64Array;
  /** The coefficients of the boxes that are still in doubt. */
  private readonly stack: Float64Array;
  private readonly row: Float64Array;

  /** `abscissae` are the grid's places along each axis: one more than the degree. */
  constructor(abscissae: readonly number[], dimension: number) {
    const width = abscissae.length;
    this.width = width;
    this.size = width ** dimension;
    this.strides = Array.from({ length: dimension }, (_, axis) => width ** axis);
    const all = Uint16Array.from({ length: this.size }, (_, index) => index);
    const digit = (index: number, stride: number) => Math.floor(index / stride) % width;
    this.rows = this.strides.map((stride) => all.filter((index) => digit(index, stride) === 0));
    this.corners = all.filter((index) => this.strides.every((stride) => digit(index, stride) % (width - 1) === 0));
    this.fromValues = Float64Array.from(abscissae.flatMap((_, index) => lagrangeCoefficients(abscissae, index)));
    this.stack = new Float64Array(this.size * (MAX_DEPTH + 1));
    this.row = new Float64Array(width);
  }

  /** `values` are on the grid, the first axis fastest. */
  isPositive(values: Float64Array): boolean {
    const { stack, size, corners } = this;
    let floor = 0;
    for (let at = 0; at < size; at++) floor = Math.max(floor, NOISE * values[at]);
    stack.set(values);
    for (let axis = 0; axis < this.strides.length; axis++) this.interpolate(axis);

    for (let top = 0, splits = 0; top >= 0; ) {
      let least = Infinity;
      for (let at = top; at < top + size; at++) least = Math.min(least, stack[at]);
      if (least > floor) {
        top -= size;
        continue;
      }
      for (let k = 0; k < corners.length; k++) if (!(stack[top + corners[k]] > floor)) return false;
      if (++splits > MAX_SPLITS || top === size * MAX_DEPTH) return false;
      this.halve(top, this.mostCurvedAxis(top));
      top += size;
    }
    return true;
  }

  private interpolate(axis: number): void {
    const { stack, row, width, fromValues } = this;
    const stride = this.strides[axis];
    const starts = this.rows[axis];
    for (let r = 0; r < starts.length; r++) {
      for (let i = 0; i < width; i++) row[i] = stack[starts[r] + i * stride];
      for (let k = 0; k < width; k++) {
        let sum = 0;
        for (let i = 0; i < width; i++) sum += fromValues[i * width + k] * row[i];
        stack[starts[r] + k * stride] = sum;
      }
    }
  }

  /** The bound's slack along an axis is in proportion to the second differences. */
  private mostCurvedAxis(box: number): number {
    const { stack, width } = this;
    let best = 0;
    let most = 0;
    for (let axis = 0; axis < this.strides.length; axis++) {
      const stride = this.strides[axis];
      const starts = this.rows[axis];
      for (let r = 0; r < starts.length; r++) {
        for (let i = 2, at = box + starts[r] + stride; i < width; i++, at += stride) {
          const bend = Math.abs(stack[at - stride] - 2 * stack[at] + stack[at + stride]);
          if (bend > most) {
            most = bend;
            best = axis;
          }
        }
      }
    }
    return best;
  }

  /** De Casteljau's algorithm: the upper half replaces the box, and the lower half goes on top of it. */
  private halve(box: number, axis: number): void {
    const { stack, width, size } = this;
    const stride = this.strides[axis];
    const starts = this.rows[axis];
    for (let r = 0; r < starts.length; r++) {
      const first = box + starts[r];
      for (let level = 0; level < width; level++) {
        stack[first + size + level * stride] = stack[first];
        for (let i = level + 1, at = first; i < width; i++, at += stride)
          stack[at] = (stack[at] + stack[at + stride]) / 2;
      }
    }
  }
}

/** The Bernstein coefficients of the polynomial that is 1 at one abscissa and 0 at the others. */
function lagrangeCoefficients(abscissae: readonly number[], index: number): number[] {
  let product = [1];
  for (const root of abscissae.filter((_, other) => other !== index)) {
    const [atZero, atOne] = [-root, 1 - root].map((value) => value / (abscissae[index] - root));
    const degree = product.length;
    const factor = product;
    product = [...factor, 0].map((c, k) => ((degree - k) * c * atZero + k * (factor[k - 1] ?? 0) * atOne) / degree);
  }
  return product;
}
