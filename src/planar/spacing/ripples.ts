/** A curve that was exported as a fine polygon, and rounded, turns to and fro at its joints. Those are no corners. */

import { segmentDistance } from "../../geometry/planar/bezier.js";
import { turnThrough } from "../../geometry/planar/curve.js";
import type { Sizes } from "../model.js";
import type { Course } from "./courses.js";
import type { Track } from "./track.js";

/** A fine polygon is looked at over this share of the size, each way. */
const REACH = 1 / 4;
/** Ripples are lower than the first share of that reach, and than the second of the tolerance. */
const [OF_REACH, OF_SAG] = [0.1, 0.5];
const MOST_STEPS = 256;

/** 0 unless the sample is between two straight spans that are shorter than the reach. */
function reachAt({ parameters, distances, points }: Track, sample: number, sizes: Sizes): number {
  if (parameters[sample + 1] - parameters[sample - 1] !== 2) return 0;
  const reach = REACH * sizes(...points[sample]);
  return Math.max(distances[sample + 1] - distances[sample], distances[sample] - distances[sample - 1]) < reach
    ? reach
    : 0;
}

export function isRipple(track: Track, sample: number, sizes: Sizes, sag: Sizes | undefined): boolean {
  const { distances, points } = track;
  const reach = reachAt(track, sample, sizes);
  if (!sag || reach === 0) return false;
  const [from, to] = [-reach, reach].map((step) => track.pointAt(distances[sample] + step));
  const height = Math.min(OF_REACH * reach, OF_SAG * sag(...points[sample]));
  for (const way of [-1, 1]) {
    for (
      let at = sample;
      Math.abs(distances[at] - distances[sample]) < reach && Math.abs(at - sample) < MOST_STEPS;
      at += way
    ) {
      if (segmentDistance(...points[at], ...from, ...to) > height) return false;
    }
  }
  return true;
}

/** Of the bend at an inner sample of a course, without its ripples. */
export function radiusAt({ track, samples }: Course, sample: number, sizes: Sizes): number {
  const { distances, points } = track;
  const radius = (distances[sample + 1] - distances[sample - 1]) / 2 / track.turnAt(sample);
  const reach = reachAt(track, sample, sizes);
  if (reach === 0) return radius;
  const from = Math.max(distances[samples[0]], distances[sample] - reach);
  const to = Math.min(distances[samples[1]], distances[sample] + reach);
  const turn = turnThrough(track.pointAt(from), points[sample], track.pointAt(to));
  return Math.max(radius, (to - from) / 2 / Math.abs(turn));
}
