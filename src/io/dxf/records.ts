/** A DXF file is pairs of a group code and a value. Code 0 starts a record. */
import { MeshwrightError } from "../../../host/base/errors.js";
import type { Point } from "../../geometry/planar/curve.js";
import { decodeText, Scanner } from "../scanner.js";
import { asByteText } from "../text-encoding.js";

const BINARY_SIGNATURE = "AutoCAD Binary DXF\r\n\x1a\0";

type Value = number | string;

export class DxfRecord {
  readonly type: string;
  readonly codes: number[] = [];
  readonly values: Value[] = [];
  readonly fail: (cause: string) => never;

  constructor(type: string, fail: (cause: string) => never) {
    this.type = type;
    this.fail = fail;
  }

  text(code: number): string {
    const text = String(this.values[this.codes.indexOf(code)] ?? "");
    return text.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  /** Without a fallback, it must be there. */
  number(code: number, fallback?: number): number {
    const value = this.values[this.codes.indexOf(code)] ?? fallback;
    return typeof value === "number" ? value : this.fail(`this ${this.type} lacks group ${code}`);
  }

  numbers(code: number): number[] {
    return this.values.filter((_, at) => this.codes[at] === code) as number[];
  }

  point(code: number, fallback?: number): Point {
    return [this.number(code, fallback), this.number(code + 10, fallback)];
  }

  points(code: number): Point[] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)];
    if (xs.length !== ys.length) this.fail(`this ${this.type} has ${xs.length} values of x, but ${ys.length} of y`);
    return xs.map((x, at) => [x, ys[at]]);
  }
}

interface Pairs {
  /** Undefined at the end of the file. */
  next(): [code: number, value: Value] | undefined;
  readonly position: number;
  fail(cause: string, position: number): never;
}

export function* recordsOf(bytes: Uint8Array, name: string): Generator<DxfRecord> {
  const isBinary = decodeText(bytes.subarray(0, BINARY_SIGNATURE.length)) === BINARY_SIGNATURE;
  if (/^AC10\d\d/.test(decodeText(bytes.subarray(0, 6)))) {
    throw new MeshwrightError("unsupported", `${name}: this is a DWG file. Save it as DXF.`);
  }
  const pairs = isBinary ? binaryPairs(bytes, name) : textPairs(bytes, name);
  let record: DxfRecord | undefined;
  for (let pair = pairs.next(); pair; pair = pairs.next()) {
    const [code, value] = pair;
    if (code !== 0) {
      record?.codes.push(code);
      record?.values.push(value);
      continue;
    }
    if (record) yield record;
    const { position } = pairs;
    record = new DxfRecord(String(value).toUpperCase(), (cause) => pairs.fail(`${cause}. Export it again.`, position));
    if (record.type === "EOF") break;
  }
  if (record) yield record;
}

const within = (code: number, ...bounds: number[]) =>
  bounds.some((low, at) => at % 2 === 0 && code >= low && code <= bounds[at + 1]);

function textPairs(bytes: Uint8Array, name: string): Pairs {
  const text = new Scanner(asByteText(bytes), name);
  const pairs = {
    position: 0,
    fail: (cause: string, position: number) => text.fail(cause, position),
    next(): [number, Value] | undefined {
      if (text.atEnd()) return undefined;
      const code = text.integer("a group code");
      text.skipToData();
      pairs.position = text.position;
      const isNumber = (code >= 10 && code < 80) || (code >= 210 && code < 240);
      // Some writers put "nan" or "1.#INF" where nothing reads it, so only its use is an error.
      const number = isNumber ? text.tryNumber() : Number.NaN;
      if (isNumber && Number.isNaN(number) && !/^[-+]?(nan|inf|1\.#)/i.test(peek(text)))
        text.expected(`a number for group ${code}`);
      const value = isNumber ? number : text.restOfLine();
      text.skipLine();
      return [code, value];
    },
  };
  return pairs;
}

function peek(text: Scanner): string {
  const { position } = text;
  const word = text.word();
  text.position = position;
  return word;
}

function binaryPairs(bytes: Uint8Array, name: string): Pairs {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Up to release 12 a code is one byte, so the first value starts at once.
  const isOld = bytes[BINARY_SIGNATURE.length + 1] !== 0 && bytes[BINARY_SIGNATURE.length] === 0;
  const take = (count: number) => {
    if (pairs.position + count > bytes.length)
      pairs.fail("the file is cut off. Copy or export it again.", pairs.position);
    pairs.position += count;
    return pairs.position - count;
  };
  const skip = (count: number) => take(count) && "";
  const pairs = {
    position: BINARY_SIGNATURE.length,
    fail(cause: string, position: number): never {
      throw new MeshwrightError("bad-input", `${name}, byte ${position}: ${cause}`);
    },
    next(): [number, Value] | undefined {
      if (pairs.position >= bytes.length) return undefined;
      const short = isOld ? bytes[take(1)] : 255;
      const code = short === 255 ? view.getUint16(take(2), true) : short;
      if (within(code, 10, 59, 110, 149, 210, 239, 460, 469, 1010, 1059)) return [code, view.getFloat64(take(8), true)];
      if (within(code, 60, 79, 170, 179, 270, 289, 370, 389, 400, 409, 1060, 1070))
        return [code, view.getInt16(take(2), true)];
      if (within(code, 90, 99, 420, 429, 440, 459, 1071, 1071)) return [code, skip(4)];
      if (within(code, 160, 169)) return [code, skip(8)];
      if (within(code, 290, 299)) return [code, skip(1)];
      if (within(code, 310, 319, 1004, 1004)) return [code, skip(bytes[take(1)])];
      const end = bytes.indexOf(0, pairs.position);
      const start = take((end < 0 ? bytes.length : end) + 1 - pairs.position);
      return [code, decodeText(bytes.subarray(start, end))];
    },
  };
  return pairs;
}
