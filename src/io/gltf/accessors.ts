import type { Json } from "../json.js";
import type { Container } from "./container.js";

/** Rows of numbers, which are left in their buffer. */
export interface Accessor {
  readonly count: number;
  readonly at: (row: number, column: number) => number;
}

interface Component {
  readonly bytes: number;
  /** What stands for 1, where whole numbers are normalised. */
  readonly one?: number;
  readonly read: (view: DataView, at: number) => number;
}

const COMPONENTS: Readonly<Record<number, Component | undefined>> = {
  5120: { bytes: 1, one: 127, read: (view, at) => view.getInt8(at) },
  5121: { bytes: 1, one: 255, read: (view, at) => view.getUint8(at) },
  5122: { bytes: 2, one: 32767, read: (view, at) => view.getInt16(at, true) },
  5123: { bytes: 2, one: 65535, read: (view, at) => view.getUint16(at, true) },
  5125: { bytes: 4, read: (view, at) => view.getUint32(at, true) },
  5126: { bytes: 4, read: (view, at) => view.getFloat32(at, true) },
};

const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };
/** Rows that a sparse accessor leaves at zero take no room in the file, so nothing else bounds their count. */
const MOST_ZERO_ROWS = 2 ** 16;

export class Accessors {
  private readonly container: Container;
  private readonly accessors: Json[];
  private readonly views: Json[];
  private readonly buffers: Json[];

  constructor(container: Container) {
    const { document } = container;
    this.container = container;
    this.accessors = document.get("accessors").items();
    this.views = document.get("bufferViews").items();
    this.buffers = document.get("buffers").items();
  }

  /** The accessor that `index` names. Its count is checked against its buffer, and nothing is copied. */
  async open(index: Json, type: keyof typeof WIDTHS): Promise<Accessor> {
    const accessor = index.among(this.accessors);
    if (accessor.get("type").text() !== type) accessor.get("type").fail(`should be ${type}`);
    const component = componentOf(accessor);
    const count = accessor.get("count").whole();
    const sparse = accessor.get("sparse");
    const isZero = sparse.exists && !accessor.get("bufferView").exists;
    if (isZero && count > sparse.get("count").whole() + MOST_ZERO_ROWS) {
      accessor.fail(`promises ${count} rows, but the file holds few of them`);
    }
    const dense = isZero ? () => 0 : await this.rows(accessor, component, count, WIDTHS[type]);
    const at = sparse.exists ? await this.overlaid(dense, sparse, component, WIDTHS[type]) : dense;
    const { one } = component;
    if (!one || !accessor.get("normalized").flag()) return { count, at };
    return { count, at: (row, column) => Math.max(-1, at(row, column) / one) };
  }

  /** A sparse accessor lists, in rising order, rows that replace the dense ones. */
  private async overlaid(dense: Accessor["at"], sparse: Json, component: Component, width: number) {
    const count = sparse.get("count").whole();
    const indices = await this.rows(sparse.get("indices"), componentOf(sparse.get("indices")), count, 1);
    const values = await this.rows(sparse.get("values"), component, count, width);
    return (row: number, column: number) => {
      let low = 0;
      for (let high = count; low < high; ) {
        const middle = (low + high) >>> 1;
        if (indices(middle, 0) < row) low = middle + 1;
        else high = middle;
      }
      return low < count && indices(low, 0) === row ? values(low, column) : dense(row, column);
    };
  }

  private async rows(owner: Json, { bytes, read }: Component, count: number, width: number): Promise<Accessor["at"]> {
    const view = owner.get("bufferView").among(this.views);
    const buffer = await this.container.load(view.get("buffer").among(this.buffers));
    const start = view.get("byteOffset").whole(0);
    const length = view.get("byteLength").whole();
    if (start + length > buffer.length)
      view.fail(`ends past the ${buffer.length} bytes of its buffer, which is cut off`);
    const offset = owner.get("byteOffset").whole(0);
    const stride = view.get("byteStride").whole(0) || bytes * width;
    if (stride < bytes * width) view.get("byteStride").fail("is shorter than a row");
    if (count > 0 && offset + stride * (count - 1) + bytes * width > length) {
      owner.fail(`promises ${count} rows, but its ${length} bytes are too short for them`);
    }
    const data = new DataView(buffer.buffer, buffer.byteOffset + start, length);
    return (row, column) => read(data, offset + stride * row + bytes * column);
  }
}

function componentOf(owner: Json): Component {
  const type = owner.get("componentType");
  return COMPONENTS[type.whole()] ?? type.fail("is no type of number");
}
