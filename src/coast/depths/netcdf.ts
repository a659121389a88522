/** A grid in one of NetCDF's three classic formats, by the COARDS and CF conventions. */
import { decodeText } from "../../io/scanner.js";
import { checkGridSize, type Grid, gridOf, refuseDepths } from "./depths.js";

interface Variable {
  readonly name: string;
  readonly dimensions: readonly { readonly name: string; readonly length: number }[];
  readonly attributes: ReadonlyMap<string, string | number>;
  readonly type: number;
  readonly start: number;
}

/** By type code: bytes, and the DataView's name for it. */
const TYPES = [
  undefined,
  [1, "Int8"],
  [1, "Uint8"],
  [2, "Int16"],
  [4, "Int32"],
  [4, "Float32"],
  [8, "Float64"],
  [1, "Uint8"],
  [2, "Uint16"],
  [4, "Uint32"],
  [8, "BigInt64"],
  [8, "BigUint64"],
] as const;
const TEXT = 2;
const HEIGHT_NAMES = /^(z|band1)$|elev|depth|bath|topo|height|altitude/i;

export function readNetcdf(bytes: Uint8Array, name: string): Grid {
  const file = new File(bytes, name);
  const variables = file.header();
  const axisOf = ({ dimensions }: Variable, back: number) =>
    variables.find(
      (other) =>
        other.dimensions.length === 1 && other.name === dimensions.at(-back)?.name && other.dimensions[0].length > 0,
    );
  const grids = variables.filter((each) => each.type !== TEXT && axisOf(each, 1) && axisOf(each, 2));
  const grid = grids.length === 1 ? grids[0] : grids.find((each) => HEIGHT_NAMES.test(each.name));
  if (!grid) {
    const cause =
      grids.length > 0
        ? `it is not plain which of ${grids.map((each) => each.name).join(", ")} holds the depths`
        : "no variable is a grid on two coordinate axes";
    refuseDepths(name, `${cause}. Export one grid, named elevation or depth`);
  }
  const [fast, slow] = [axisOf(grid, 1), axisOf(grid, 2)] as Variable[];
  const [columns, rows] = [fast, slow].map(({ dimensions }) => dimensions[0].length);
  checkGridSize(columns, rows, name);
  const valueAt = file.values(grid, columns * rows);
  const [fastAxis, slowAxis] = [fast, slow].map((each) => {
    const { length } = each.dimensions[0];
    const coordinateAt = file.values(each, length);
    return Float64Array.from({ length }, (_, at) => coordinateAt(at));
  });
  const found = /^(lat|y$|north)/i.test(fast.name)
    ? gridOf(name, slowAxis, fastAxis, (column, row) => valueAt(column * columns + row))
    : gridOf(name, fastAxis, slowAxis, (column, row) => valueAt(row * columns + column));
  const positive = String(grid.attributes.get("positive")).toLowerCase();
  return positive === "up" || positive === "down" ? { ...found, positive } : found;
}

class File {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly name: string;
  private readonly version: number;
  private position = 4;

  constructor(bytes: Uint8Array, name: string) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.name = name;
    this.version = bytes[3];
  }

  header(): Variable[] {
    this.count();
    const dimensions = this.list(() => ({ name: this.text(), length: this.count() }));
    this.attributes();
    return this.list(() => {
      const name = this.text();
      const used = this.several(() => dimensions[this.count()] ?? this.fail());
      const [attributes, type] = [this.attributes(), this.integer(4)];
      this.count();
      return { name, dimensions: used, attributes, type, start: this.integer(this.version === 1 ? 4 : 8) };
    });
  }

  /** Unpacked, with NaN for no data. */
  values({ type, start, attributes }: Variable, count: number): (index: number) => number {
    const [size, kind] = TYPES[type] ?? this.fail();
    if (start + size * count > this.bytes.length) this.fail();
    const get = this.view[`get${kind}`].bind(this.view);
    const [scale, offset] = [Number(attributes.get("scale_factor") ?? 1), Number(attributes.get("add_offset") ?? 0)];
    const [fill, missing] = [attributes.get("_FillValue"), attributes.get("missing_value")];
    return (index) => {
      const value = Number(get(start + size * index));
      return value === fill || value === missing ? Number.NaN : value * scale + offset;
    };
  }

  /** Of a list of numbers, the first. */
  private attributes(): Map<string, string | number> {
    return new Map(
      this.list((): [string, string | number] => {
        const [name, type] = [this.text(), this.integer(4)];
        if (type === TEXT) return [name, this.text()];
        const [[size, kind], count] = [TYPES[type] ?? this.fail(), this.count()];
        const start = this.take(size * count);
        return [name, count > 0 ? Number(this.view[`get${kind}`](start)) : ""];
      }),
    );
  }

  private list<T>(item: () => T): T[] {
    this.integer(4);
    return this.several(item);
  }

  private several<T>(item: () => T): T[] {
    const length = this.count();
    return 4 * length > this.bytes.length ? this.fail() : Array.from({ length }, item);
  }

  private text(): string {
    const length = this.count();
    const start = this.take(length);
    return decodeText(this.bytes.subarray(start, start + length)).replaceAll("\0", "");
  }

  private count(): number {
    return this.integer(this.version === 5 ? 8 : 4);
  }

  private integer(size: 4 | 8): number {
    return size === 4 ? this.view.getUint32(this.take(4)) : Number(this.view.getBigUint64(this.take(8)));
  }

  /** Everything is padded to four bytes. */
  private take(length: number): number {
    const start = this.position;
    this.position += 4 * Math.ceil(length / 4);
    return this.position > this.bytes.length ? this.fail() : start;
  }

  private fail(): never {
    return refuseDepths(this.name, "this NetCDF file is damaged or cut off. Copy or export it again");
  }
}
