/** Triangle's .poly: vertices, segments, holes, and perhaps regions. Each row starts with its own number. */
import { type Point, polyline } from "../geometry/planar/curve.js";
import { COMPUTED, checkSpanCount, drawingOf, type PlanarGeometry, type Seed } from "../geometry/planar/drawing.js";
import { VOID } from "../geometry/planar/outline.js";
import { openSource } from "./bytes.js";
import type { ReadJob } from "./geometry-formats.js";
import { quoted, Scanner } from "./scanner.js";
import { asByteText } from "./text-encoding.js";

type Vertices = Map<number, Point>;

export async function readPoly(bytes: Uint8Array, job: ReadJob): Promise<PlanarGeometry> {
  const { name, scale, task } = job;
  const text = new Scanner(asByteText(bytes), name, { comment: "#" });
  let vertices = await readVertices(text, job);
  if (vertices.size === 0) vertices = await readVertices(await nodeFile(text, job), job);

  const lone = new Set(vertices.keys());
  const chains: { xy: number[]; name: string; last: number }[] = [];
  await eachRow(text, "segments", job, () => {
    const [from, to] = [0, 1].map(() => text.integer("a segment's vertex"));
    const [start, end] = [from, to].map(
      (vertex) => vertices.get(vertex) ?? text.fail(`a segment uses vertex ${vertex}, which the file does not list.`),
    );
    const marker = text.atLineEnd() ? 0 : text.integer("a boundary marker");
    const label = marker === 0 ? "" : `group${marker}`;
    if (chains.at(-1)?.last !== from || chains.at(-1)?.name !== label)
      chains.push({ xy: [...start], name: label, last: from });
    const chain = chains[chains.length - 1];
    chain.xy.push(...end);
    chain.last = to;
    lone.delete(from);
    lone.delete(to);
  });
  if (chains.length === 0) text.fail("there are no segments, so nothing is enclosed. List those of the outline.");

  const holes: Seed[] = [];
  if (!text.atEnd()) await eachRow(text, "holes", job, () => holes.push({ ...position(text), region: VOID }));
  const marked: Seed[] = [];
  if (!text.atEnd()) {
    await eachRow(text, "regions", job, () => marked.push({ ...position(text), region: text.number("an attribute") }));
  }
  const isWhole = marked.every(({ region }) => Number.isInteger(region) && Math.abs(region) < -VOID);
  const regions = isWhole ? marked : marked.map((seed, row) => ({ ...seed, region: row + 1 }));
  await task.pause();
  return drawingOf(
    {
      name,
      strokes: chains.map((chain) => ({ curve: polyline(Float64Array.from(chain.xy)), name: chain.name })),
      points: Float64Array.from([...lone].flatMap((vertex) => vertices.get(vertex) ?? [])),
      fill: "enclosed",
      ...(regions.length > 0 && { region: 0, regionNames: {} }),
      seeds: [...regions, ...holes],
      keepsJoints: true,
      precision: COMPUTED,
    },
    scale,
  );
}

function position(text: Scanner): { x: number; y: number } {
  return { x: text.number("an x coordinate"), y: text.number("a y coordinate") };
}

async function readVertices(text: Scanner, job: ReadJob): Promise<Vertices> {
  const vertices: Vertices = new Map();
  const checkDimension = () => {
    const dimension = text.atLineEnd() ? 2 : text.integer("the dimension");
    if (dimension === 3) text.fail("this is TetGen's .poly, in 3 dimensions. Export the surface as STL, OFF or PLY.");
    if (dimension !== 2) text.fail(`the dimension is ${dimension}, but must be 2.`);
  };
  const add = (number: number) => {
    if (vertices.has(number)) text.fail(`vertex ${number} is listed twice. Give each its own number.`);
    const { x, y } = position(text);
    vertices.set(number, [x, y]);
  };
  await eachRow(text, "vertices", job, add, checkDimension);
  return vertices;
}

/** A line with a count, and that many rows. What a line has after the values that are read is skipped. */
async function eachRow(text: Scanner, what: string, job: ReadJob, row: (number: number) => void, header?: () => void) {
  text.skipSpace();
  const count = text.integer(`the number of ${what}`);
  if (count < 0) text.fail(`the number of ${what} is ${count}.`);
  if (count > text.bytes.length) text.fail(`the file is too short for ${count} ${what}. Copy or export it again.`);
  checkSpanCount(count, job.name);
  header?.();
  text.skipLine();
  await job.task.inBatches(count, 50_000, (from, to) => {
    for (let at = from; at < to; at++) {
      text.skipSpace();
      row(text.integer(`row ${at + 1} of ${count} ${what}`));
      text.skipLine();
    }
  });
}

async function nodeFile(text: Scanner, { name, resolve }: ReadJob): Promise<Scanner> {
  const path = `${name.replace(/^.*[/\\]|\.poly$/gi, "")}.node`;
  const source = await resolve?.(path);
  if (!source) text.fail(`the vertices are in ${quoted(path)}. Supply that file too, or list them in this one.`, 0);
  return new Scanner(asByteText((await openSource(source, { name: path })).bytes), path, { comment: "#" });
}
