import { MeshwrightError } from "../../../host/base/errors.js";
import { MAX_INPUT_BYTES } from "../../../host/base/limits.js";
import type { Task } from "../../../host/base/task.js";
import type { DataArray } from "../../model/mesh.js";
import { quoted, Scanner } from "../scanner.js";
import { binaryBytes, type Fail } from "./binary.js";
import type { ArrayElement, VtkDocument } from "./document.js";

export type Values = DataArray["values"];

interface NumberType {
  readonly stored: { new (buffer: ArrayBuffer): ArrayLike<number | bigint>; readonly BYTES_PER_ELEMENT: number };
  /** The type of a Mesh's arrays that holds it. */
  readonly held: new (
    length: number,
  ) => Values;
}

export const NUMBER_TYPES = new Map<string | undefined, NumberType>([
  ["Int8", { stored: Int8Array, held: Int32Array }],
  ["UInt8", { stored: Uint8Array, held: Int32Array }],
  ["Int16", { stored: Int16Array, held: Int32Array }],
  ["UInt16", { stored: Uint16Array, held: Int32Array }],
  ["Int32", { stored: Int32Array, held: Int32Array }],
  ["UInt32", { stored: Uint32Array, held: Uint32Array }],
  ["Int64", { stored: BigInt64Array, held: Float64Array }],
  ["UInt64", { stored: BigUint64Array, held: Float64Array }],
  ["Float32", { stored: Float32Array, held: Float32Array }],
  ["Float64", { stored: Float64Array, held: Float64Array }],
]);

/** Compressed arrays may unpack to this much in all. */
const MAX_UNPACKED_BYTES = 4 * MAX_INPUT_BYTES;
const TEXT_BATCH = 2 ** 18;

export function holdsNumbers({ attributes }: ArrayElement): boolean {
  return NUMBER_TYPES.has(attributes.type);
}

/** Decodes the arrays of one file. */
export class ValueReader {
  private readonly document: VtkDocument;
  private readonly task: Task;
  private unpacked = 0;

  constructor(document: VtkDocument, task: Task) {
    this.document = document;
    this.task = task;
  }

  /** Throws "bad-input", naming the file, the line and the array. */
  fail({ attributes, section, position }: ArrayElement, complaint: string): never {
    return this.document.file.fail(`the array ${quoted(attributes.Name ?? section)} ${complaint}.`, position);
  }

  /** All the values of an array, which must be `count`. */
  async read(array: ArrayElement, count: number): Promise<Values> {
    const fail: Fail = (complaint) => this.fail(array, complaint);
    const { type: typeName = "", format = "ascii" } = array.attributes;
    const type = NUMBER_TYPES.get(typeName) ?? fail(`has the type ${quoted(typeName)}. Use one such as Float64`);
    await this.task.pause();
    if (format === "ascii") return this.fromText(array, count, fail);
    if (format !== "binary" && format !== "appended") {
      fail(`has the format ${quoted(format)}. Use ascii, binary or appended`);
    }
    if (count === 0) return new type.held(0);

    const width = type.stored.BYTES_PER_ELEMENT;
    this.book(count * width);
    const bytes = await binaryBytes(this.document, array, count * width, fail, this.task);
    return fromBytes(bytes, type, this.document.root.byte_order === "BigEndian");
  }

  private async fromText(array: ArrayElement, count: number, fail: Fail): Promise<Values> {
    const { bytes, name } = this.document.file;
    const text = new Scanner(bytes.subarray(0, array.end), name);
    text.position = array.start;
    const miscounted = (how: string) => fail(`has ${how} than the ${count} values that it should. Correct the counts`);
    if (count > array.end - array.start) miscounted("fewer");
    const values = await textValues(text, array.attributes.type, count, () => miscounted("fewer"), this.task);
    if (!text.atEnd()) miscounted("more");
    return values;
  }

  private book(byteCount: number): void {
    this.unpacked += byteCount;
    if (byteCount <= MAX_INPUT_BYTES && this.unpacked <= MAX_UNPACKED_BYTES) return;
    const limits = `${MAX_INPUT_BYTES / 2 ** 30} GiB each, or ${MAX_UNPACKED_BYTES / 2 ** 30} GiB in all`;
    const { name } = this.document.file;
    throw new MeshwrightError("limit", `${name}: the arrays are past the limit of ${limits}. Export fewer.`);
  }
}

/** `bytes` must have a buffer to themselves, and are changed. */
export function fromBytes(bytes: Uint8Array<ArrayBuffer>, type: NumberType, isBigEndian: boolean): Values {
  if (isBigEndian) reverseEach(bytes, type.stored.BYTES_PER_ELEMENT);
  const stored = new type.stored(bytes.buffer);
  if (stored instanceof type.held) return stored;
  const values = new type.held(stored.length);
  for (let at = 0; at < values.length; at++) values[at] = Number(stored[at]);
  return values;
}

/** The next `count` numbers on any lines. `typeName` is one of NUMBER_TYPES. */
export async function textValues(
  text: Scanner,
  typeName: string | undefined,
  count: number,
  cutOff: () => never,
  task: Task,
): Promise<Values> {
  const values = new (NUMBER_TYPES.get(typeName) as NumberType).held(count);
  const isWhole = !typeName?.startsWith("Float");
  await task.inBatches(count, TEXT_BATCH, (from, to) => {
    for (let at = from; at < to; at++) {
      if (text.atEnd()) cutOff();
      const value = isWhole ? text.integer("a value") : realNumber(text);
      values[at] = value;
      if (isWhole && values[at] !== value) text.fail(`${value} does not fit the type ${typeName}.`);
    }
  });
  return values;
}

/** Results may hold values that are not finite. */
function realNumber(text: Scanner): number {
  const value = text.tryNumber();
  if (!Number.isNaN(value) || text.accept("nan") || text.accept("-nan")) return value;
  if (text.accept("inf") || text.accept("infinity")) return Infinity;
  if (text.accept("-inf") || text.accept("-infinity")) return -Infinity;
  return text.expected("a number");
}

function reverseEach(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
