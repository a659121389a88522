/** Quads by cutting loops from their centres, along lines that meet them at right angles (Choi). */
import { DEGREE, distance, RIGHT_ANGLE } from "../../../host/base/plane.js";
import type { Tiler } from "../model.js";
import type { Line, Loop, Shape } from "./loop.js";
import { splitIntoQuads } from "./quads.js";
import { bestLine, clearance, spreadStarts } from "./search.js";
import { partOf, type Split, type Splitter } from "./splitter.js";

/** A loop that bends inwards by more than this in all is split there before it gets a centre. */
const MOST_INWARD = 30 * DEGREE;
/** The paper's bound on the cutting line index. The second holds for the lines that make up the least number. */
const SQUARE = 0.175;
const TOLERABLE = 0.5;
const LEAST_SPOKES = 3;
/** Cutting lines are at least this far apart at the centre, and leave no gap wider than the second. */
const LEAST_GAP = 65 * DEGREE;
const MOST_GAP = 130 * DEGREE;
/** A loop is narrow if a cutting line would be shorter than this, in edges of the wanted size. */
const SHORTEST_SPOKE = 0.9;
/** It is narrow too if one is this many times as long as another. */
const MOST_UNEVEN = 2.5;
const LEAST_CLEARANCE = 0.5;
/** Of length against angles in the splitting line index. The paper has 1. */
const LENGTH_WEIGHT = 0.3;
/** The paper has no such term, but without it a narrow loop is peeled quad by quad, in quadratic time. */
const BALANCE_WEIGHT = 0.08;
const STARTS = 32;

export const centering: Tiler = (canvas, job) => splitIntoQuads("centering", fromCentre, canvas, job);

const fromCentre: Split = (shape, splitter) => {
  const { inward } = shape;
  const sectors = inward <= MOST_INWARD ? cutFromCentre(shape, splitter) : undefined;
  if (sectors) return sectors;
  const starts = spreadStarts(shape, STARTS);
  const reflex = inward > MOST_INWARD ? starts.filter((at) => shape.angles[at] > Math.PI + DEGREE) : [];
  const line = bestLine(shape, reflex, splittingIndex, splitter) ?? bestLine(shape, starts, splittingIndex, splitter);
  return line && splitter.cut(shape, line);
};

function offSquare(angle: number, whole: number): number {
  return Math.abs(angle - RIGHT_ANGLE) + Math.abs(whole - angle - RIGHT_ANGLE);
}

function splittingIndex(line: Line, shape: Shape): number {
  const misses = offSquare(line.atFrom, shape.angles[line.from]) + offSquare(line.atTo, shape.angles[line.to]);
  return (
    misses / (2 * Math.PI) + (LENGTH_WEIGHT * line.length) / shape.diagonal + BALANCE_WEIGHT * shape.imbalance(line)
  );
}

interface Spoke {
  readonly at: number;
  readonly direction: number;
  readonly index: number;
  /** Its length in wanted sizes. */
  readonly span: number;
}

function cutFromCentre(shape: Shape, splitter: Splitter): Loop[] | undefined {
  const { loop } = shape;
  const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const first = 2 * loop.nodes[0];
  const centre = splitter.addNode(splitter.xy[first] + mean(shape.xs), splitter.xy[first + 1] + mean(shape.ys));
  const spokes = spokesOf(shape, centre, splitter);
  if (!spokes) {
    splitter.dropNode();
    return undefined;
  }
  // Every sector is even if the edges of each spoke and its place in the loop add up to the same parity.
  const misfit = (parity: number) =>
    spokes.reduce((sum, { at, span }) => sum + Math.abs(Math.log(splitter.edgesFor(span, at + parity) / span)), 0);
  const parity = misfit(0) <= misfit(1) ? 0 : 1;
  const lines = spokes.map(({ at }) => splitter.divide(centre, loop.nodes[at], at + parity));
  const twice = loop.nodes.concat(loop.nodes);
  return spokes.map(({ at }, index) => {
    const next = (index + 1) % spokes.length;
    const rim = twice.slice(at, at + shape.steps(at, spokes[next].at) + 1);
    return partOf(loop, [centre].concat(lines[index], rim, lines[next].toReversed()));
  });
}

/** The cutting lines, in the loop's order. There are none in a narrow loop, or one that the centre does not see whole. */
function spokesOf(shape: Shape, centre: number, splitter: Splitter): Spoke[] | undefined {
  const { xy, sizes } = splitter;
  const { nodes } = shape.loop;
  if (nodes.some((node, at) => splitter.turn(centre, node, nodes[shape.after(at)]) <= 0)) return undefined;
  const all = nodes.map((node, at) => {
    const direction = Math.atan2(xy[2 * centre + 1] - xy[2 * node + 1], xy[2 * centre] - xy[2 * node]);
    const span = (2 * distance(xy, centre, node)) / (sizes.data[centre] + sizes.data[node]);
    return { at, direction, span, index: offSquare(shape.angleFromEdge(at, direction), shape.angles[at]) };
  });
  const gap = (from: Spoke, to: Spoke) => (to.direction - from.direction + 2 * Math.PI) % (2 * Math.PI);
  const chosen: Spoke[] = [];
  const isEnough = () =>
    chosen.length >= LEAST_SPOKES &&
    chosen.every((spoke, at) => gap(spoke, chosen[(at + 1) % chosen.length]) <= MOST_GAP);
  for (const spoke of all.sort((a, b) => a.index - b.index)) {
    if (spoke.index > TOLERABLE || (spoke.index > SQUARE && isEnough())) break;
    if (chosen.some((other) => Math.min(gap(spoke, other), gap(other, spoke)) < LEAST_GAP)) continue;
    if (spoke.span < SHORTEST_SPOKE || clearance(shape, centre, nodes[spoke.at], splitter) < LEAST_CLEARANCE)
      return undefined;
    chosen.push(spoke);
    chosen.sort((a, b) => a.at - b.at);
  }
  const spans = chosen.map(({ span }) => span);
  return isEnough() && Math.max(...spans) <= MOST_UNEVEN * Math.min(...spans) ? chosen : undefined;
}
