import type { Scanner } from "../scanner.js";

/** The numbers in a section, whether they are text or binary. `what` names one in an error. */
export interface Values {
  /** An int. */
  integer(what: string): number;
  /** A size_t. */
  size(what: string): number;
  real(what: string): number;
}

export function textValues(file: Scanner): Values {
  const integer = (what: string) => {
    file.skipSpace();
    return file.integer(what);
  };
  return {
    integer,
    size: integer,
    real(what) {
      file.skipSpace();
      return file.number(what);
    },
  };
}

/** Takes the 1 that tells the byte order, at the scanner's position. */
export function binaryValues(file: Scanner, sizeBytes: number): Values {
  const { bytes } = file;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const take = (count: number, what: string) => {
    if (file.position + count > bytes.length) {
      file.fail(`the file ends where ${what} should be. It is cut off: copy or export it again.`);
    }
    file.position += count;
    return file.position - count;
  };
  const one = take(4, "the byte order");
  const isLittle = view.getInt32(one, true) === 1;
  if (view.getInt32(one, isLittle) !== 1) file.fail("the binary data do not start with 1. Export the mesh again.");
  return {
    integer: (what) => view.getInt32(take(4, what), isLittle),
    size(what) {
      const at = take(sizeBytes, what);
      if (sizeBytes === 4) return view.getUint32(at, isLittle);
      const [low, high] = isLittle ? [at, at + 4] : [at + 4, at];
      return view.getUint32(low, isLittle) + 2 ** 32 * view.getUint32(high, isLittle);
    },
    real(what) {
      const value = view.getFloat64(take(8, what), isLittle);
      return Number.isFinite(value) ? value : file.fail(`${what} is ${value}. Export the mesh again.`);
    },
  };
}
