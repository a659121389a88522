/** Where a drawing itself asks for small elements: tight curves and short courses. */
import { Growing } from "../../../host/base/growing.js";
import { isStraight, type Point, turnThrough } from "../../geometry/planar/curve.js";
import type { Strand } from "../../geometry/planar/outline.js";
import { areaOfOutline, senseOf } from "../../geometry/planar/rings.js";
import type { Chart, Sizes } from "../model.js";
import type { Course, Courses } from "./courses.js";
import { radiusAt } from "./ripples.js";
import { Track } from "./track.js";

/** The size beside a short course, in its lengths, and in a gap, in its widths. */
export const BESIDE = 1.15;

/** Segments with a size on each, as `Cones` takes them. */
export class Sources extends Growing<Float64Array> {
  constructor(first: Float64Array = new Float64Array()) {
    super(first);
  }

  add(from: Point, to: Point, size: number): void {
    const at = this.claim(5);
    this.data.set([...from, ...to, size], at);
  }
}

/** The strands as fine polygons, with the value 0: their cones are distances. */
export function sourcesAlong(strands: readonly Strand[]): Sources {
  const sources = new Sources();
  for (const { curve } of strands) {
    const { points } = new Track(curve);
    for (let at = 1; at < points.length; at++) sources.add(points[at - 1], points[at], 0);
  }
  return sources;
}

/** How closely edges follow a curve. */
export interface Bends {
  /** The largest distance between them, unless that takes a size below `sagFloor`. */
  readonly sag: Sizes;
  readonly sagFloor: Sizes;
  /** The largest angle that an edge may span, unless that takes a size below `floor`. */
  readonly arc: number;
  readonly floor: Sizes;
}

/** Chords may change the area by this share, times the square of the widest arc: 0.3% at 22.5°. */
const AREA_CHANGE = 0.02;

/** With a narrower arc where chords would change the area too much, as in a sheet that is full of small holes. */
export function keepingArea(bends: Bends, { list }: Courses, { outline }: Chart, sizes: Sizes): Bends {
  const area = areaOfOutline(outline, [outline.nodes[0], outline.nodes[1]]);
  let lost = 0;
  for (const course of list) {
    const { track, samples, strand } = course;
    for (let sample = samples[0] + 1; sample < samples[1]; sample++) {
      const edge = Math.min(sizes(...track.points[sample]), bends.arc * radiusAt(course, sample, sizes));
      lost +=
        (senseOf(outline.strands[strand]) *
          turnThrough(track.points[sample - 1], track.points[sample], track.points[sample + 1]) *
          edge ** 2) /
        12;
    }
  }
  const allowed = AREA_CHANGE * bends.arc ** 2 * area;
  return Math.abs(lost) > allowed
    ? { ...bends, arc: bends.arc * Math.max(0.5, Math.sqrt(allowed / Math.abs(lost))) }
    : bends;
}

export function addCurves(sources: Sources, course: Course, { sag, sagFloor, arc, floor }: Bends, sizes: Sizes): void {
  const { track, samples } = course;
  const { distances, points } = track;
  let [first, least] = [samples[0], Infinity];
  for (let sample = first + 1; sample < samples[1]; sample++) {
    const radius = radiusAt(course, sample, sizes);
    const bySag = Math.max(Math.sqrt(8 * radius * sag(...points[sample])), sagFloor(...points[sample]));
    least = Math.min(least, bySag, Math.max(arc * radius, floor(...points[sample])));
    if (distances[sample] - distances[first] < least / 2 && sample + 1 < samples[1]) continue;
    // A long line beside a tight bend is no part of it.
    const isLine = isStraight(track.curve, Math.floor(track.parameters[sample - 1]));
    const from = isLine && distances[sample] - distances[first] > 2 * least ? points[sample] : points[first];
    const isLast = sample + 1 === samples[1] && !isStraight(track.curve, Math.floor(track.parameters[sample]));
    if (isLast && least < sizes(...points[sample])) sources.add(points[sample], points[sample + 1], least);
    if (least < sizes(...points[sample])) sources.add(from, points[sample], least);
    [first, least] = [sample, Infinity];
  }
}

export function addIfShort(sources: Sources, { track, samples, length }: Course, sizes: Sizes, floor: Sizes): void {
  const [from, to] = [track.points[samples[0]], track.points[samples[1]]];
  const size = Math.max(BESIDE * length, floor(...from));
  if (size < sizes(...from)) sources.add(from, to, size);
}
