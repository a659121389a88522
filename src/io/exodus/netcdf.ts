/** NetCDF's classic format with 64-bit offsets, which every release of its library reads. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { concatenate } from "../bytes.js";
import { bigEndian } from "../writing/big-endian.js";
import { type Pieces, text } from "../writing/pieces.js";

export type Attributes = Readonly<Record<string, string | Int32Array | Float32Array>>;

export interface Variable {
  readonly name: string;
  readonly type: keyof typeof TYPES;
  readonly dimensions: readonly string[];
  readonly attributes?: Attributes;
  /** Big-endian, without padding. */
  readonly contents: Iterable<Uint8Array>;
}

const TYPES = {
  char: { code: 2, size: 1 },
  int: { code: 4, size: 4 },
  float: { code: 5, size: 4 },
  double: { code: 6, size: 8 },
};
const DIMENSION_LIST = 10;
const VARIABLE_LIST = 11;
const ATTRIBUTE_LIST = 12;
const MOST_BYTES = 2 ** 32 - 4;

/** A dimension of length 0 is the unlimited one. The file has no records, so its variable must come last. */
export function* netcdf(
  dimensions: ReadonlyMap<string, number>,
  attributes: Attributes,
  variables: readonly Variable[],
): Pieces {
  const sizes = variables.map(({ type, dimensions: names }) =>
    names.reduce((size, name) => size * (dimensions.get(name) || 1), TYPES[type].size),
  );
  if (sizes.some((size) => size > MOST_BYTES)) {
    throw new MeshwrightError("limit", "a block takes over 4 GiB, which this format cannot hold. Write another.");
  }
  const ids = new Map([...dimensions.keys()].map((name, id) => [name, id]));
  const header = (start: number) => {
    let offset = start;
    const entries = variables.map(({ name, type, dimensions: names, attributes: own = {} }, index) => {
      const size = sizes[index] + padding(sizes[index]).length;
      const shape = words(names.length, ...names.map((dimension) => ids.get(dimension) as number));
      const place = words(TYPES[type].code, size, Math.floor(offset / 2 ** 32), offset % 2 ** 32);
      offset += size;
      return concatenate([counted(name), shape, attributeList(own), place]);
    });
    const lengths = [...dimensions].map(([name, length]) => concatenate([counted(name), words(length)]));
    const lists = [list(DIMENSION_LIST, lengths), attributeList(attributes), list(VARIABLE_LIST, entries)];
    return concatenate([text("CDF\x02"), words(0), ...lists]);
  };

  yield header(header(0).length);
  for (const [index, { contents }] of variables.entries()) {
    yield* contents;
    if (sizes[index] % 4 > 0) yield padding(sizes[index]);
  }
}

function words(...values: number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  for (const [at, value] of values.entries()) view.setUint32(4 * at, value);
  return new Uint8Array(view.buffer);
}

function padding(length: number): Uint8Array {
  return new Uint8Array((4 - (length % 4)) % 4);
}

function counted(characters: string): Uint8Array {
  const bytes = text(characters);
  return concatenate([words(bytes.length), bytes, padding(bytes.length)]);
}

function list(tag: number, entries: readonly Uint8Array[]): Uint8Array {
  return concatenate([words(entries.length > 0 ? tag : 0, entries.length), ...entries]);
}

function attributeList(attributes: Attributes): Uint8Array {
  const entries = Object.entries(attributes).map(([name, value]) => {
    if (typeof value === "string") return concatenate([counted(name), words(TYPES.char.code), counted(value)]);
    const { code } = value instanceof Float32Array ? TYPES.float : TYPES.int;
    return concatenate([counted(name), words(code, value.length), ...bigEndian(value)]);
  });
  return list(ATTRIBUTE_LIST, entries);
}
