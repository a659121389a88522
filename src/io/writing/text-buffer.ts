const ZERO = 0x30;
const SPACE = 0x20;

/** Spells numbers straight into bytes. Its methods can be chained. The caller sees to it that there is room. */
export class TextBuffer {
  length = 0;
  private readonly bytes: Uint8Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  ascii(text: string): this {
    const { bytes, length } = this;
    for (let k = 0; k < text.length; k++) bytes[length + k] = text.charCodeAt(k);
    this.length = length + text.length;
    return this;
  }

  /** A number from 0 to 2³¹ − 1, to the right of at least `width` columns. */
  integer(value: number, width = 0): this {
    const { bytes, length: start } = this;
    let rest = value | 0;
    let at = start + Math.max(width, digitCount(rest));
    this.length = at;
    do {
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - 10 * tens;
      rest = tens;
    } while (rest > 0);
    while (at > start) bytes[--at] = SPACE;
    return this;
  }

  /** A row of three `values`, or its first two, as the shortest decimals that read back as the same doubles. */
  point(values: ArrayLike<number>, row: number, separator = " ", axes = 3): this {
    this.ascii(String(values[3 * row]));
    for (let axis = 1; axis < axes; axis++) this.ascii(separator).ascii(String(values[3 * row + axis]));
    return this;
  }

  integers(values: Uint32Array, separator = " "): this {
    const between = separator.charCodeAt(0);
    for (let k = 0; k < values.length; k++) {
      if (k > 0) this.bytes[this.length++] = between;
      this.integer(values[k]);
    }
    return this;
  }

  /** To the right of `width` columns. */
  padded(text: string, width: number): this {
    for (let k = text.length; k < width; k++) this.bytes[this.length++] = SPACE;
    return this.ascii(text);
  }

  /** A copy of what was written. */
  take(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}

function digitCount(value: number): number {
  if (value < 1e4) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : 4;
  if (value < 1e7) return value < 1e5 ? 5 : value < 1e6 ? 6 : 7;
  return value < 1e8 ? 8 : value < 1e9 ? 9 : 10;
}

/** A number with a decimal point, as Fortran needs, and with as many of its digits as fit in `width` characters. */
export function fittedReal(value: number, width: number): string {
  const exact = withPoint(String(value));
  if (exact.length <= width) return exact;
  const size = Math.abs(value);
  // From a thousandth up, leading zeros take no more room than an exponent.
  const isPlain = size >= 1e-3 && size < 10 ** (width - 4);
  if (isPlain) return value.toFixed(width - exact.indexOf(".") - 1).slice(0, width);
  let decimals = width - "-0.e+0".length + Number(value > 0);
  while (value.toExponential(decimals).length > width) decimals--;
  return value.toExponential(decimals);
}

export function withPoint(text: string): string {
  if (text.includes(".")) return text;
  return text.includes("e") ? text.replace("e", ".e") : `${text}.`;
}
