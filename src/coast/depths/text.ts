/** ESRI's ASCII grid, and lines of x, y and z. */
import { Growing } from "../../../host/base/growing.js";
import type { Task } from "../../../host/base/task.js";
import { Scanner } from "../../io/scanner.js";
import { axis, checkGridSize, type Depths, type Grid, gridOf, refuseDepths } from "./depths.js";

export async function readAsciiGrid(bytes: Uint8Array, name: string, task: Task): Promise<Grid> {
  const text = new Scanner(bytes, name);
  const header = new Map<string, number>();
  while (!text.atEnd() && /[a-z]/i.test(String.fromCharCode(bytes[text.position]))) {
    if (text.accept("nan")) {
      text.position -= 3;
      break;
    }
    const key = text.word().toLowerCase();
    header.set(key, text.accept("nan") ? Number.NaN : text.number(`the value of ${key}`));
  }
  const entry = (key: string) => header.get(key) ?? text.fail(`the header lacks ${key}. Export the grid again.`, 0);
  const [columns, rows] = [entry("ncols"), entry("nrows")];
  checkGridSize(columns, rows, name);
  if (2 * columns * rows > bytes.length)
    text.fail(`the file is too short for ${columns} × ${rows} values. Copy it again.`);
  const [xs, ys] = ["x", "y"].map((letter) => {
    const step = header.get(`d${letter}`) ?? entry("cellsize");
    return axis(
      letter === "x" ? columns : rows,
      header.get(`${letter}llcenter`) ?? entry(`${letter}llcorner`) + step / 2,
      step,
    );
  });
  const missing = header.get("nodata_value") ?? -9999;
  const values = new Float32Array(columns * rows);
  await task.inBatches(values.length, 1 << 18, (from, to) => {
    for (let at = from; at < to; at++) {
      text.skipSpace();
      const value = heightIn(text);
      values[at] = value === missing ? Number.NaN : value;
    }
  });
  if (!text.atEnd()) text.fail(`there are more than ${columns} × ${rows} values. Check ncols and nrows.`);
  return gridOf(name, xs, ys, (column, row) => values[(rows - 1 - row) * columns + column]);
}

function heightIn(text: Scanner): number {
  const value = text.tryNumber();
  return Number.isNaN(value) && !text.accept("nan") && !text.accept("-nan") ? text.expected("a height") : value;
}

const MOST_HEADER_LINES = 20;
const NO_DATA = [-9999, -99999, -32767, -32768, 99999];
const COLUMN_NAMES = [/^(x|lon|east)/i, /^(y|lat|north)/i, /^(z|depth|elev|height|bath|topo|alt|value)/i];
const [SPACE, COMMA, SEMICOLON, QUOTE, POINT, EMPTY, LINE_FEED] = [...' ,;".?\n'].map((character) =>
  character.charCodeAt(0),
);

/** Points on the crossings of columns and rows are a grid. A header may name the columns, in any order. */
export async function readXyz(source: Uint8Array, name: string, task: Task): Promise<Depths> {
  const text = new Scanner(withSpaces(source), name, { comment: "#" });
  const header = skipHeader(text);
  const named = COLUMN_NAMES.map((pattern) => header.findIndex((word) => pattern.test(word)));
  const order = named.includes(-1) ? [0, 1, 2] : named;
  const width = Math.max(...order) + 1;
  const [xy, zs] = [new Growing(new Float64Array()), new Growing(new Float32Array())];
  const row = new Float64Array(width);
  for (let line = 1; !text.atEnd(); line++) {
    const start = text.position;
    if (text.bytes[start] === EMPTY && /^[?\s]*$/.test(text.restOfLine())) continue;
    text.position = start;
    for (let at = 0; at < width; at++) {
      if (at === order[2]) row[at] = heightIn(text);
      else if (order.includes(at)) row[at] = text.number("a coordinate");
      else text.word();
    }
    text.skipLine();
    if (line % 65_536 === 0) await task.pause();
    if (!(Math.abs(row[order[2]]) < 1e30) || NO_DATA.includes(row[order[2]])) continue;
    xy.push(row[order[0]]);
    xy.push(row[order[1]]);
    zs.push(row[order[2]]);
  }
  if (zs.length === 0)
    refuseDepths(name, "there are no lines of x, y and depth. Give those, or an ESRI, NetCDF or GeoTIFF grid");
  if (xy.data.some((value) => Math.abs(value) > 1e15))
    refuseDepths(name, "a coordinate is past 1e15. Export the points again");
  const soundings = { kind: "soundings", name, xy: xy.toArray(), values: zs.toArray() } as const;
  return asGrid(name, soundings.xy, soundings.values) ?? soundings;
}

/** Commas part the values, unless semicolons or tabs do: then they are decimal commas. */
function withSpaces(bytes: Uint8Array): Uint8Array {
  const sample = String.fromCharCode(...bytes.subarray(0, 4096));
  const comma = /\d"?[;\t] ?"?-?\d+,\d|\d,\d+"?[;\t]|^-?\d+,\d+ +-?\d+,\d+ /m.test(sample) ? POINT : SPACE;
  const spaced = new Growing(new Uint8Array(), bytes.length);
  let isBlank = true;
  for (const byte of bytes) {
    const parts = byte === SEMICOLON || (byte === COMMA && comma === SPACE);
    // An empty cell keeps its column.
    if (parts && isBlank) spaced.push(EMPTY);
    spaced.push(parts || byte === QUOTE ? SPACE : byte === COMMA ? comma : byte);
    isBlank = parts || byte === LINE_FEED || (isBlank && (byte <= SPACE || byte === QUOTE));
  }
  return spaced.data.subarray(0, spaced.length);
}

/** Gives the words of the last line before the first that is mostly numbers. */
function skipHeader(text: Scanner): string[] {
  let header: string[] = [];
  for (let line = 0; line < MOST_HEADER_LINES && !text.atEnd(); line++) {
    const { position } = text;
    const words = text.restOfLine().split(/\s+/);
    if (
      words.filter((word) => /^(nan|[-+]?[\d.]+([de][-+]?\d+)?)$/i.test(word)).length >= Math.max(2, words.length / 2)
    ) {
      text.position = position;
      break;
    }
    header = words;
  }
  return header;
}

function asGrid(name: string, xy: Float64Array, zs: Float32Array): Grid | undefined {
  const [xs, ys] = [0, 1].map((along) =>
    new Float64Array(zs.length)
      .map((_, at) => xy[2 * at + along])
      .sort()
      .filter((value, at, all) => value !== all[at - 1]),
  );
  if (xs.length * ys.length > 2 * zs.length || zs.length < 4) return undefined;
  const [columns, rows] = [xs, ys].map((along) => new Map(Array.from(along, (value, at) => [value, at])));
  const values = new Float32Array(xs.length * ys.length).fill(Number.NaN);
  for (let at = 0; at < zs.length; at++)
    values[(rows.get(xy[2 * at + 1]) ?? 0) * xs.length + (columns.get(xy[2 * at]) ?? 0)] = zs[at];
  return { kind: "grid", name, xs, ys, values };
}
