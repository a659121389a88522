export type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Int8Array | Uint8Array;

/** The numbers below `count` that pass the test, in order. */
export function indicesWhere(count: number, test: (index: number) => boolean): Uint32Array {
  const found = new Uint32Array(count);
  let length = 0;
  for (let index = 0; index < count; index++) if (test(index)) found[length++] = index;
  return found.slice(0, length);
}

/** The positions of all but the zeros, in order: faster than `indicesWhere`. */
export function marked(flags: Uint8Array): Uint32Array {
  let count = 0;
  for (let index = 0; index < flags.length; index++) count += (flags[index] + 255) >> 8;
  const found = new Uint32Array(count);
  for (let index = 0, length = 0; length < count; index++) if (flags[index]) found[length++] = index;
  return found;
}

/** Past this, it pays to copy rows as plain words. */
const MANY_ROWS = 256;

/** The chosen rows of an array that has `width` values a row. */
export function gather<T extends Numbers>(values: T, width: number, rows: Uint32Array): T {
  const result = new (values.constructor as new (length: number) => T)(width * rows.length);
  const words = (width * values.BYTES_PER_ELEMENT) / 4;
  if (rows.length > MANY_ROWS && values.BYTES_PER_ELEMENT >= 4) {
    gatherWords(wordsOf(values), words, rows, wordsOf(result));
    return result;
  }
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < width; column++) result[width * row + column] = values[width * rows[row] + column];
  }
  return result;
}

function wordsOf({ buffer, byteOffset, byteLength }: Numbers): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** A loop that sees one type of array is several times as fast as one that sees them all. */
function gatherWords(values: Int32Array, width: number, rows: Uint32Array, into: Int32Array): void {
  for (let row = 0; row < rows.length; row++) {
    for (let column = 0; column < width; column++) into[width * row + column] = values[width * rows[row] + column];
  }
}

/** A copy with zeros added, to make it `length` long. */
export function extended<T extends Numbers>(values: T, length: number): T {
  const result = new (values.constructor as new (length: number) => T)(length);
  result.set(values);
  return result;
}

export function least(values: Numbers): number {
  let result = Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] < result) result = values[at];
  return result;
}

export function greatest(values: Numbers): number {
  let result = -Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] > result) result = values[at];
  return result;
}

/** The last index whose start is at most `value`. `starts` ascend, and the first is at most that. */
export function runAt(starts: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = starts.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (starts[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Where each key occurs: the positions of key k are `items[starts[k]]` up to `items[starts[k + 1]]`, in order. */
export interface Buckets {
  readonly starts: Uint32Array;
  readonly items: Uint32Array;
}

/** A counting sort of the positions in `keys`. Keys of `keyCount` or more are left out. */
export function bucketsOf(keys: Uint32Array | Uint8Array, keyCount: number): Buckets {
  const starts = new Uint32Array(keyCount + 2);
  for (let at = 0; at < keys.length; at++) if (keys[at] < keyCount) starts[keys[at] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const items = new Uint32Array(starts[keyCount + 1]);
  for (let at = 0; at < keys.length; at++) if (keys[at] < keyCount) items[starts[keys[at] + 1]++] = at;
  return { starts: starts.subarray(0, keyCount + 1), items };
}
