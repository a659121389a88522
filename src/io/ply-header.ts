import type { Scanner } from "./scanner.js";

export interface PlyType {
  readonly bytes: number;
  readonly get: (view: DataView, at: number, littleEndian: boolean) => number;
}

export interface PlyProperty {
  readonly name: string;
  readonly type: PlyType;
  /** The type of a list's length. Absent for a single value. */
  readonly lengthType?: PlyType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;

export interface PlyHeader {
  readonly encoding: (typeof ENCODINGS)[number];
  readonly elements: readonly PlyElement[];
}

/** Each type has an old name and a new one. */
const TYPES: readonly (PlyType & { readonly names: readonly string[] })[] = [
  { names: ["char", "int8"], bytes: 1, get: (view, at) => view.getInt8(at) },
  { names: ["uchar", "uint8"], bytes: 1, get: (view, at) => view.getUint8(at) },
  { names: ["short", "int16"], bytes: 2, get: (view, at, little) => view.getInt16(at, little) },
  { names: ["ushort", "uint16"], bytes: 2, get: (view, at, little) => view.getUint16(at, little) },
  { names: ["int", "int32"], bytes: 4, get: (view, at, little) => view.getInt32(at, little) },
  { names: ["uint", "uint32"], bytes: 4, get: (view, at, little) => view.getUint32(at, little) },
  { names: ["int64"], bytes: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  { names: ["uint64"], bytes: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  { names: ["float", "float32"], bytes: 4, get: (view, at, little) => view.getFloat32(at, little) },
  { names: ["double", "float64"], bytes: 8, get: (view, at, little) => view.getFloat64(at, little) },
];

/** Leaves the scanner at the first byte of the data. */
export function readPlyHeader(scanner: Scanner): PlyHeader {
  scanner.skipSpace();
  if (!scanner.accept("ply")) scanner.expected('"ply", which starts a PLY file');
  let encoding: PlyHeader["encoding"] | undefined;
  const elements: PlyElement[] = [];
  for (scanner.skipSpace(); !scanner.accept("end_header"); scanner.skipSpace()) {
    if (scanner.accept("format")) {
      encoding = ENCODINGS.find((name) => scanner.accept(name)) ?? scanner.expected(ENCODINGS.join(" or "));
    } else if (scanner.accept("element")) {
      elements.push(readElement(scanner));
    } else if (scanner.accept("property")) {
      const element = elements.at(-1) ?? scanner.fail("a property comes before any element.");
      element.properties.push(readProperty(scanner));
    } else if (scanner.atEnd() || !Number.isNaN(scanner.tryNumber())) {
      scanner.expected('"end_header"');
    } else {
      checkComment(scanner);
    }
    scanner.skipLine();
  }
  if (!encoding) scanner.fail('the header has no "format" line.');
  scanner.skipLine();
  return { encoding, elements };
}

/** Exporters write free text without "comment" before it; but a keyword joined to something else is a damaged line. */
function checkComment(scanner: Scanner): void {
  const start = scanner.position;
  if (!/format|element|property/i.test(scanner.word())) return;
  scanner.position = start;
  scanner.expected('"format", "element" or "property", between plain spaces');
}

function readElement(scanner: Scanner): PlyElement {
  const name = scanner.word().toLowerCase();
  const count = scanner.integer("the element's count");
  if (count < 0) scanner.fail(`an element cannot occur ${count} times.`);
  return { name, count, properties: [] };
}

function readProperty(scanner: Scanner): PlyProperty {
  const lengthType = scanner.accept("list") ? readType(scanner) : undefined;
  const type = readType(scanner);
  return { name: scanner.word().toLowerCase(), type, lengthType };
}

function readType(scanner: Scanner): PlyType {
  const type = TYPES.find(({ names }) => names.some((name) => scanner.accept(name)));
  return type ?? scanner.expected('a PLY type, such as "float" or "int"');
}
