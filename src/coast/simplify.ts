/** Takes the detail that is smaller than the mesh out of a coast. Land is never cut through, and no sea is shut off. */
import { Heap } from "../../host/base/heap.js";
import type { Task } from "../../host/base/task.js";
import { distance, endOf, startOf } from "../geometry/planar/bezier.js";
import { type Outline, VOID } from "../geometry/planar/outline.js";
import type { Simplification } from "../model/report.js";
import type { Sizes } from "../planar/model.js";
import { closeChannels } from "./channels.js";
import { ANCHORED, areaOf, boxOf, cross, FREE, gapBetween, NAMED, type Shore, turn, type Vertex } from "./shore.js";
import { outlineOfShore, shoreOf, waterAngle } from "./shore-outline.js";

type Counts = { -readonly [Key in keyof Simplification]: number };

/** In sizes. Shorter edges collapse, and loops that fit in a smaller box are dropped. */
const SHORTEST = 0.6;
const SMALLEST_LOOP = 1;
/** Sharper corners of the water are cut off. */
const SHARPEST = (40 * Math.PI) / 180;
/** A sharper corner is cut off even if it is long, where it is so many sizes wide. */
const [SPIKE, BLUNT] = [(25 * Math.PI) / 180, 0.4];
/** Runs of edges are replaced at once, up to this share of the size and this many. */
const [THINNED, MOST_THINNED] = [0.1, 64];
const MAX_SWEEPS = 30;
const NOTABLE_AREA_CHANGE = 0.05;

export async function simplified(
  outline: Outline,
  sizes: Sizes,
  task: Task,
): Promise<Outline & { simplification: Simplification }> {
  const shore = shoreOf(outline, sizes);
  const counts = { islands: 0, ponds: 0, inlets: 0, channels: 0, areaChange: 0 };
  const before = waterArea(shore);
  await thinOut(shore, task);
  for (let sweep = 0, changes = 1; sweep < MAX_SWEEPS && changes > 0; sweep++) {
    changes = dropSmallLoops(shore, counts) + (await collapseShortEdges(shore, sizes, task));
    changes += cutSpikes(shore) + (await closeChannels(shore, counts, task));
  }
  bluntSpikes(shore);
  if (hasCrossing(shore)) {
    task.warn(`${outline.name}: curves lie too near each other to be simplified, so all their detail is kept.`);
    return { ...outline, simplification: { islands: 0, ponds: 0, inlets: 0, channels: 0, areaChange: 0 } };
  }
  counts.areaChange = waterArea(shore) / before - 1;
  const result = outlineOfShore(shore, outline);
  warnOfLosses(outline, result, counts.areaChange, task);
  return { ...result, simplification: counts };
}

function waterArea({ vertices }: Shore): number {
  const [origin] = vertices;
  let sum = 0;
  for (const vertex of vertices)
    if (vertex.next && vertex.sides.right === VOID) sum += turn(origin, vertex, vertex.next);
  return sum / 2;
}

function dropSmallLoops(shore: Shore, counts: Counts): number {
  const seen = new Set<Vertex>();
  const loops: { loop: Vertex[]; area: number }[] = [];
  for (const start of shore.vertices) {
    const loop: Vertex[] = [];
    for (let vertex: Vertex | undefined = start; vertex && !seen.has(vertex); vertex = vertex.next)
      loop.push(seen.add(vertex) && vertex);
    if (loop.at(-1)?.next === start && start.sides.right === VOID) loops.push({ loop, area: areaOf(loop) });
  }
  // The largest stays, however small. What lies within another goes before it.
  loops.sort((a, b) => Math.abs(a.area) - Math.abs(b.area)).pop();
  let dropped = 0;
  for (const { loop, area } of loops) {
    const [x0, y0, x1, y1] = boxOf(loop);
    const size = loop.reduce((least, vertex) => Math.min(least, vertex.size), Infinity);
    const isSliver =
      loop.length === 3 && loop.some((vertex, at) => gapBetween(vertex, loop[(at + 1) % 3]) < (SHORTEST * size) / 2);
    const isSmall = Math.max(x1 - x0, y1 - y0) < (isSliver ? 2 : 1) * SMALLEST_LOOP * size;
    if (!isSmall || loop.some(({ hold }) => hold === ANCHORED) || !shore.allows(loop, [], loop)) continue;
    shore.remove(loop);
    counts[area < 0 ? "islands" : "ponds"]++;
    dropped++;
  }
  return dropped;
}

/** A quick first step, for a coast that is very much finer than the mesh. */
async function thinOut(shore: Shore, task: Task): Promise<void> {
  let count = 0;
  for (const start of shore.vertices) {
    const run = [start];
    for (let next = start.next; next && next.next !== start && run.length < MOST_THINNED; next = next.next) {
      if (gapBetween(start, next) > THINNED * start.size) break;
      run.push(next);
      if (next.hold !== FREE) break;
    }
    if (run.length > 2 && run[run.length - 1].next?.next !== start) shore.replace(run);
    if (++count % 4096 === 0) await task.pause();
  }
}

/** The shortest first. */
async function collapseShortEdges(shore: Shore, sizes: Sizes, task: Task): Promise<number> {
  const heap = new Heap();
  const queued: [Vertex, Vertex][] = [];
  const queue = (vertex?: Vertex) => {
    // The chords of a curve are short only to follow it.
    const source = vertex?.source ?? [];
    if (vertex && source.length > 6 && distance(startOf(source), endOf(source)) > SHORTEST * vertex.size) return;
    const share = vertex?.next ? gapBetween(vertex, vertex.next) / Math.min(vertex.size, vertex.next.size) : 1;
    if (vertex?.next && share < SHORTEST) heap.push(queued.push([vertex, vertex.next]) - 1, share);
  };
  for (const vertex of shore.vertices) queue(vertex);
  let count = 0;
  for (let step = 1; heap.size > 0; step++) {
    const [b, c] = queued[heap.pop()];
    const start = shore.vertices.has(b) && b.next === c && collapse(shore, b, c, sizes);
    if (step % 4096 === 0) await task.pause();
    if (!start) continue;
    count++;
    queue(start);
    queue(start.next);
  }
  return count;
}

/** Gives the vertex before the change, if there is one. */
function collapse(shore: Shore, b: Vertex, c: Vertex, sizes: Sizes): Vertex | undefined {
  const [a, d] = [b.previous, c.next];
  if (a === d) return undefined;
  if (a && d && b.hold === FREE && c.hold === FREE) {
    const [x, y] = keepingArea(a, b, c, d);
    if (shore.replace([a, b, c, d], { ...b, x, y, size: sizes(x, y), node: undefined })) return a;
  }
  const choices = [a && [a, b, c], d && [b, c, d]].filter((chain) => chain !== undefined);
  const cost = ([before, vertex, after]: Vertex[]) => Math.abs(turn(before, vertex, after));
  choices.sort((one, other) => one[1].hold - other[1].hold || cost(one) - cost(other));
  return choices.find((chain) => chain[1].hold < NAMED && shore.replace(chain))?.[0];
}

/** The midpoint of b and c, moved across a–d until the area is as before (Kronenfeld and others), but not far. */
function keepingArea(a: Vertex, b: Vertex, c: Vertex, d: Vertex): [number, number] {
  const middle = { x: (b.x + c.x) / 2, y: (b.y + c.y) / 2 };
  const [base, reach] = [gapBetween(a, d) || 1, gapBetween(b, c) / 2];
  const shift = Math.max(-reach, Math.min(reach, (2 * areaOf([a, b, c, d]) - turn(a, middle, d)) / base));
  return [middle.x + (shift * (d.y - a.y)) / base, middle.y - (shift * (d.x - a.x)) / base];
}

function cutSpikes(shore: Shore): number {
  let count = 0;
  for (const vertex of [...shore.vertices]) {
    const { previous, next, hold, sides } = vertex;
    if (!previous || !next || hold >= NAMED || sides.right !== VOID || waterAngle(previous, vertex, next) >= SHARPEST)
      continue;
    if (gapBetween(previous, next) < SHORTEST * vertex.size && shore.replace([previous, vertex, next])) count++;
  }
  return count;
}

/** What is left are long spikes. Each loses its tip, up to where it is as wide as a narrow channel. */
function bluntSpikes(shore: Shore): void {
  for (const tip of [...shore.vertices]) {
    const { previous, next, hold, sides } = tip;
    if (!previous || !next || hold >= NAMED || sides.right !== VOID) continue;
    const angle = waterAngle(previous, tip, next);
    if (angle >= SPIKE) continue;
    const room = Math.min(gapBetween(tip, previous), gapBetween(tip, next)) / 2;
    const depth = Math.min(room, (BLUNT * tip.size) / (2 * Math.sin(angle / 2)));
    const [first, second] = [previous, next].map((end): Vertex => {
      const share = depth / gapBetween(tip, end);
      return { ...tip, x: tip.x + share * (end.x - tip.x), y: tip.y + share * (end.y - tip.y), node: undefined };
    });
    if (gapBetween(first, second) === 0 || !shore.allows([previous, tip], [[first, second]], [first, tip, second]))
      continue;
    shore.remove([tip]);
    shore.link(previous, first);
    shore.link(first, second);
    shore.link(second, next);
  }
}

/** Only the chords of curves that nearly touch can give one. */
function hasCrossing(shore: Shore): boolean {
  return [...shore.vertices].some((a) => {
    const b = a.next;
    return b && shore.near(boxOf([a, b])).some((c) => c.next && cross(a, b, c, c.next));
  });
}

function warnOfLosses(before: Outline, after: Outline, areaChange: number, task: Task): void {
  const labels = ({ strands, regionNames }: Outline) =>
    new Set(
      strands.flatMap(({ name, left, right }) => [
        ...(name ? [`the edges named ${name}`] : []),
        ...[left, right].filter((region) => region !== VOID).map((region) => `region ${regionNames[region] ?? region}`),
      ]),
    );
  const kept = labels(after);
  const lost = [...labels(before)].filter((label) => !kept.has(label));
  const remedy = "Give a smaller size to keep more";
  if (lost.length > 0) {
    const more = lost.length > 1 ? ` and ${lost.length - 1} more` : "";
    task.warn(`${before.name}: simplifying left out ${lost[0]}${more}. ${remedy}.`);
  }
  if (Math.abs(areaChange) > NOTABLE_AREA_CHANGE) {
    task.warn(`${before.name}: simplifying changed the area by ${(100 * areaChange).toFixed(0)}%. ${remedy}.`);
  }
}
