import { MeshwrightError } from "../../host/base/errors.js";
import type { PlyType } from "./ply-header.js";
import type { Scanner } from "./scanner.js";

/** The values after a PLY header, one at a time, in either encoding. */
export interface PlyValues {
  next(type: PlyType): number;
  /** Passes a value that need not be a finite number. */
  skip(type: PlyType): void;
  endRow(): void;
  /** Whether there are enough bytes left for `rows` rows of these types. */
  hasRoom(rows: number, types: readonly PlyType[]): boolean;
  /** Whether nothing but white space is left. */
  atEnd(): boolean;
  fail(message: string): never;
}

export function textValues(scanner: Scanner): PlyValues {
  return {
    next() {
      scanner.skipSpace();
      return scanner.number("a value");
    },
    skip() {
      if (scanner.atEnd()) scanner.expected("a value");
      scanner.skipRestOfWord();
    },
    endRow() {
      if (!scanner.atLineEnd()) scanner.expected("the end of the line, after the properties that the header lists");
    },
    // A value takes a digit, and a space unless it is the last.
    hasRoom: (rows, types) => 2 * rows * types.length - 1 <= scanner.bytes.length - scanner.position,
    atEnd: () => scanner.atEnd(),
    fail: (message) => scanner.fail(message),
  };
}

export function binaryValues(scanner: Scanner, littleEndian: boolean): PlyValues {
  const { bytes, name } = scanner;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

  function fail(message: string): never {
    throw new MeshwrightError("bad-input", `${name}, byte ${scanner.position}: ${message}`);
  }

  function skip(type: PlyType): void {
    if (scanner.position + type.bytes > bytes.length) fail("the file is cut off: copy or export it again.");
    scanner.position += type.bytes;
  }

  return {
    next(type) {
      skip(type);
      return type.get(view, scanner.position - type.bytes, littleEndian);
    },
    skip,
    endRow() {},
    hasRoom: (rows, types) =>
      rows * types.reduce((sum, type) => sum + type.bytes, 0) <= bytes.length - scanner.position,
    atEnd: () => bytes.subarray(scanner.position).every((byte) => byte === 0 || byte === 0x0a || byte === 0x0d),
    fail,
  };
}
