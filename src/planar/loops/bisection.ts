/** Triangles by splitting loops on lines that meet them at about 60° (Schweingruber and Rank, after Bank). */
import { DEGREE } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Canvas, Tiling } from "../model.js";
import type { Line, Shape } from "./loop.js";
import { relaxed } from "./relaxation.js";
import { bestLine, spreadStarts } from "./search.js";
import { type Split, Splitter } from "./splitter.js";

const IDEAL = 60 * DEGREE;
/** Of a line's length over the loop's diagonal, beside the squared misses of the four angles. */
const LENGTH_WEIGHT = 0.1;
/** Lines are tried from so many nodes of a loop, beginning at its first. */
const STARTS = 6;

export async function bisection(canvas: Canvas, job: Job): Promise<Tiling> {
  const splitter = new Splitter(canvas, 3);
  await splitter.run("bisection", atSixtyDegrees, job);
  return relaxed(splitter.triangles(), canvas.sizes, job);
}

const atSixtyDegrees: Split = (shape, splitter) => {
  const line =
    bestLine(shape, spreadStarts(shape, STARTS), priceOf, splitter) ??
    bestLine(shape, spreadStarts(shape, STARTS ** 2), priceOf, splitter);
  return line && splitter.cut(shape, line);
};

function priceOf({ from, to, atFrom, atTo, length }: Line, { angles, diagonal }: Shape): number {
  const misses = missOf(atFrom) + missOf(angles[from] - atFrom) + missOf(atTo) + missOf(angles[to] - atTo);
  return misses + (LENGTH_WEIGHT * length) / diagonal;
}

/** The squared misses of the triangles that will share an angle, in ideal angles. */
function missOf(angle: number): number {
  const triangles = Math.max(1, Math.round(angle / IDEAL));
  return (angle / IDEAL - triangles) ** 2 / triangles;
}
