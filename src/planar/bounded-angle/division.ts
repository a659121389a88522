/** Divides the strands at the nodes that the grid has put on them. */
import type { Task } from "../../../host/base/task.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { type Point, pointAt } from "../../geometry/planar/curve.js";
import { tryConstrained } from "../constrained.js";
import type { Boundary, Canvas } from "../model.js";
import type { Stop } from "./seeds.js";

/** In cell sides: a stop this near to a pin gives way to it, and one this near to the stop before is left out. */
const FROM_PIN = 0.4;
const FROM_STOP = 0.1;
/** A cell has stops on one curve only. Another that passes more edges of the canvas than this without any gets a node. */
const MOST_BARE = 2;
const MOST_TRIES = 8;

export interface Division {
  readonly boundary: Boundary;
  /** For each node, whether it may slide along its strand. */
  readonly isLoose: Uint8Array;
  readonly mesh: Triangulation;
  /** The middles of the stretches of curve whose edges crossed at first. */
  readonly crossings: readonly Point[];
}

/** The edges of the canvas that `mustStay` marks are kept, and so are those where new ones would cross. */
export async function divide(
  canvas: Canvas,
  stops: readonly Stop[],
  mustStay: Uint8Array,
  task: Task,
): Promise<Division> {
  const ordered = stops.filter(({ strand }) => strand >= 0);
  ordered.sort((a, b) => a.strand - b.strand || a.parameter - b.parameter);
  const isKept = mustStay.slice();
  let crossings: Point[] = [];
  for (let tries = 0; ; tries++) {
    await task.pause();
    if (tries === MOST_TRIES) isKept.fill(1);
    const { boundary, isLoose, sources } = chain(canvas, ordered, isKept);
    const { mesh, clashes } = tryConstrained(boundary, canvas.chart.outline);
    if (clashes.length === 0 || tries === MOST_TRIES) return { boundary, isLoose, mesh, crossings };
    if (tries === 0) crossings = clashes.map((edge) => middleOf(edge, boundary, canvas));
    for (const edge of clashes) isKept.fill(1, sources[2 * edge], sources[2 * edge + 1] + 1);
  }
}

function middleOf(edge: number, { strands, parameters }: Boundary, { chart }: Canvas): Point {
  return pointAt(chart.outline.strands[strands[edge]].curve, (parameters[2 * edge] + parameters[2 * edge + 1]) / 2);
}

/** `sources` has the first and the last edge of the canvas that each new edge runs along. */
function chain(canvas: Canvas, stops: readonly Stop[], isKept: Uint8Array) {
  const { outline } = canvas.chart;
  const old = canvas.boundary;
  const xy = Array.from(outline.nodes);
  const loose: number[] = new Array(xy.length / 2).fill(0);
  const [edges, strands, parameters, sources]: number[][] = [[], [], [], []];
  const firstStops = new Map<number, number>();
  for (let at = stops.length - 1; at >= 0; at--) firstStops.set(stops[at].strand, at);

  let [node, parameter, source, next, bare] = [0, 0, 0, 0, 0];
  const gapTo = ([x, y]: Point, other: number) => Math.hypot(x - xy[2 * other], y - xy[2 * other + 1]);
  function addNode(place: Point, isLoose: boolean): number {
    xy.push(...place);
    return loose.push(Number(isLoose)) - 1;
  }
  function reach(edge: number, to: number, at: number): void {
    edges.push(node, to);
    strands.push(old.strands[edge]);
    parameters.push(parameter, at);
    sources.push(source, edge);
    [node, parameter, source, bare] = [to, at, edge, 0];
  }

  const isPinned = pinsOf(old, isKept);
  for (let edge = 0, pin = -1; edge < old.strands.length; edge++) {
    const strand = old.strands[edge];
    const { curve, from, to } = outline.strands[strand];
    if (old.strands[edge - 1] !== strand) {
      [node, parameter, source, next] = [from, 0, edge, firstStops.get(strand) ?? stops.length];
    }
    if (pin < edge) pin = isPinned.indexOf(1, edge);
    const ahead = pointAt(curve, old.parameters[2 * pin + 1]);
    const end = old.parameters[2 * edge + 1];
    bare++;
    for (; stops[next]?.strand === strand && stops[next].parameter < end; next++) {
      const { x, y, pitch } = stops[next];
      const behind = gapTo([x, y], node) < (loose[node] ? FROM_STOP : FROM_PIN) * pitch;
      if (isKept[edge] || behind || Math.hypot(x - ahead[0], y - ahead[1]) < FROM_PIN * pitch) continue;
      reach(edge, addNode([x, y], true), stops[next].parameter);
    }
    if (old.strands[edge + 1] !== strand) reach(edge, to, end);
    else if (isPinned[edge] || bare > MOST_BARE) reach(edge, addNode(pointAt(curve, end), !isPinned[edge]), end);
    if (isPinned[edge]) source = edge + 1;
  }
  const boundary: Boundary = {
    xy: Float64Array.from(xy),
    edges: Uint32Array.from(edges),
    strands: Uint32Array.from(strands),
    parameters: Float64Array.from(parameters),
  };
  return { boundary, isLoose: Uint8Array.from(loose), sources };
}

/** For each edge of the canvas, whether its end must stay: the canvas has kept a joint there, or an edge beside it is kept. */
function pinsOf({ parameters }: Boundary, isKept: Uint8Array): Uint8Array {
  return isKept.map((kept, edge) => kept || isKept[edge + 1] || Number(Number.isInteger(parameters[2 * edge + 1])));
}
