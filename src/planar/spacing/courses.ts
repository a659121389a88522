/** Cuts the strands at the joints that must be nodes, and shields sharp corners from endless refinement. */
import { bucketsOf } from "../../../host/base/arrays.js";
import { membersOf } from "../../../host/base/groups.js";
import { DEGREE } from "../../../host/base/plane.js";
import { segmentDistance } from "../../geometry/planar/bezier.js";
import { isStraight, type Point, spanCount } from "../../geometry/planar/curve.js";
import { VOID } from "../../geometry/planar/outline.js";
import type { Chart, Sizes } from "../model.js";
import { isRipple } from "./ripples.js";
import { stretched, Track } from "./track.js";

/** So many edges on a strand, the last `ratio` times as long as the first. */
export interface Split {
  readonly count: number;
  readonly ratio: number;
}

/** The stretch of a strand from one such node to the next. */
export interface Course {
  readonly strand: number;
  readonly track: Track;
  /** The nodes at its ends, and the track's samples there. */
  readonly nodes: readonly [number, number];
  readonly samples: readonly [number, number];
  readonly length: number;
  readonly split?: Split;
}

export interface Courses {
  readonly list: readonly Course[];
  /** x, y of the outline's nodes, and then of the joints that are kept. */
  readonly nodes: readonly number[];
}

export interface JointRules {
  readonly sizes: Sizes;
  /** In radians. Without it, the outline tells whether to keep every joint. */
  readonly cornerAngle?: number;
  /** A smooth joint is not kept nearer than this to another node. */
  readonly floor: Sizes;
  /** The largest distance between edges and curves. */
  readonly sag?: Sizes;
  splitOf(strand: number): Split | undefined;
}

const USUAL_CORNER = 12 * DEGREE;
/** In a sharper wedge, the gap between two nodes is less than their distance from the tip, however small that is. */
const SHARP = 55 * DEGREE;
/** At a cusp, chords of unequal lengths cross, even over the void. */
const CUSP = 10 * DEGREE;
/** A cap there is so many times as long, if that opens its tip by the second factor. */
const [CUSP_CAP, CUSP_GAIN] = [3, 1.1];
/** A cap takes at most this share of a course, so that there is room for one at each end. */
const LONGEST_CAP = 0.42;

export function coursesOf({ outline, stretch }: Chart, rules: JointRules): Courses {
  const nodes = Array.from(outline.nodes);
  const list: Course[] = [];
  for (const [strand, { curve, from, to }] of outline.strands.entries()) {
    const track = new Track(curve, stretch);
    const split = rules.splitOf(strand);
    const kept = split ? [] : keptJoints(track, outline.keepsJoints && rules.cornerAngle === undefined, rules);
    let [node, sample] = [from, 0];
    for (const end of [...kept, track.points.length - 1]) {
      const next = end === track.points.length - 1 ? to : nodes.push(...track.points[end]) / 2 - 1;
      const length = track.distances[end] - track.distances[sample];
      list.push({ strand, track, nodes: [node, next], samples: [sample, end], length, split });
      [node, sample] = [next, end];
    }
  }
  return { list, nodes };
}

/** Corners, and the smooth joints of spans that are long enough to be seen. Gives their samples. */
function keptJoints(track: Track, keepsAll: boolean, { sizes, floor, sag, cornerAngle }: JointRules): number[] {
  const { curve, joints, distances, points } = track;
  const spans = spanCount(curve);
  const isCorner = (joint: number) =>
    joint === spans ||
    (keepsAll && (isStraight(curve, joint - 1) || isStraight(curve, joint))) ||
    (track.turnAt(joints[joint]) > (cornerAngle ?? USUAL_CORNER) && !isRipple(track, joints[joint], sizes, sag));
  const kept: number[] = [];
  for (let joint = 1, corner = 0; joint < spans; joint++) {
    while (corner < joint || !isCorner(corner)) corner++;
    const [before, here, after] = [joints[joint - 1], joints[joint], joints[joint + 1]];
    const size = corner === joint ? 0 : sizes(...points[here]);
    const endsLine =
      (isStraight(curve, joint - 1) && distances[here] - distances[before] > size) ||
      (isStraight(curve, joint) && distances[after] - distances[here] > size);
    const room = Math.min(distances[here] - distances[kept.at(-1) ?? 0], distances[joints[corner]] - distances[here]);
    if (corner === joint || (endsLine && room > floor(...points[here]))) kept.push(here);
  }
  return kept;
}

/** The point at a distance from the start (end 0) or the finish (end 1) of a course. */
function pointFrom({ track, samples }: Course, end: number, distance: number): Point {
  return track.pointAt(track.distances[samples[end]] + (end === 0 ? distance : -distance));
}

/**
 * The two sides of a sharp corner each start with one edge of the same length, which is never divided: the cap (after
 * Ruppert, 1995). Gives that length at the start and the finish of each course, or 0.
 */
export function capsOf({ list, nodes }: Courses, { outline, stretch }: Chart, sizes: Sizes, sag?: Sizes): Float64Array {
  const caps = new Float64Array(2 * list.length);
  const byNode = bucketsOf(Uint32Array.from(list.flatMap((course) => course.nodes)), nodes.length / 2);
  for (let node = 0; 2 * node < nodes.length; node++) {
    const ends = Array.from(membersOf(byNode, node));
    if (ends.length < 2) continue;
    const [x, y] = [nodes[2 * node], nodes[2 * node + 1]];
    const pointAt = (end: number, distance: number) => pointFrom(list[end >> 1], end & 1, distance);
    const bearing = (end: number, distance: number) => {
      const [px, py] = pointAt(end, distance);
      const [dx, dy] = stretched(stretch?.(x, y), px - x, py - y);
      return Math.atan2(dy, dx);
    };
    const wedge = ([one, other]: number[], distance: number) =>
      (bearing(other, distance) - bearing(one, distance) + 2 * Math.PI) % (2 * Math.PI);
    const room = ends.reduce((least, end) => Math.min(least, LONGEST_CAP * list[end >> 1].length), Infinity);
    const reach = Math.min(room, sizes(x, y));
    const longer = Math.min(room, CUSP_CAP * reach);
    const isClose = (end: number) =>
      segmentDistance(...pointAt(end, longer / 2), x, y, ...pointAt(end, longer)) < (sag?.(x, y) ?? 0);
    ends.sort((one, other) => bearing(one, reach) - bearing(other, reach));
    for (const [at, end] of ends.entries()) {
      const pair = [end, ends[(at + 1) % ends.length]];
      const angle = wedge(pair, reach);
      const { left, right } = outline.strands[list[end >> 1].strand];
      if (angle > ((end & 1 ? right : left) === VOID ? CUSP : SHARP)) continue;
      const opens = angle < CUSP && wedge(pair, longer) > CUSP_GAIN * angle && pair.every(isClose);
      for (const side of pair) if (!list[side >> 1].split) caps[side] = Math.max(caps[side], opens ? longer : reach);
    }
  }
  return caps;
}
