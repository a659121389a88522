/** Where a drawing itself asks for small elements: tight curves and short courses. */
import { Growing } from "../../../host/base/growing.js";
import type { Point } from "../../geometry/planar/curve.js";
import type { Sizes } from "../model.js";
import type { Course } from "./courses.js";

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

/** How closely edges follow a curve. */
export interface Bends {
  /** The largest distance between them. */
  readonly sag: Sizes;
  /** The largest angle that an edge may span, unless that takes a size below `floor`. */
  readonly arc: number;
  readonly floor: Sizes;
}

export function addCurves(sources: Sources, course: Course, { sag, arc, floor }: Bends, sizes: Sizes): void {
  const { track, samples } = course;
  const { distances, points } = track;
  let [first, least] = [samples[0], Infinity];
  for (let sample = first + 1; sample < samples[1]; sample++) {
    const radius = (distances[sample + 1] - distances[sample - 1]) / 2 / track.turnAt(sample);
    const bySag = Math.sqrt(8 * radius * sag(...points[sample]));
    least = Math.min(least, bySag, Math.max(arc * radius, floor(...points[sample])));
    if (distances[sample] - distances[first] < least / 2 && sample + 1 < samples[1]) continue;
    // A long piece beside a tight bend is no part of it.
    const from = distances[sample] - distances[first] > 2 * least ? points[sample] : points[first];
    if (least < sizes(...points[sample])) sources.add(from, points[sample], least);
    [first, least] = [sample, Infinity];
  }
}

export function addIfShort(sources: Sources, { track, samples, length }: Course, sizes: Sizes, floor: Sizes): void {
  const [from, to] = [track.points[samples[0]], track.points[samples[1]]];
  const size = Math.max(BESIDE * length, floor(...from));
  if (size < sizes(...from)) sources.add(from, to, size);
}
