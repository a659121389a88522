import { Job } from "../../host/gpu/job.js";
import { type CurveShape, fromCurves } from "../../src/geometry/planar/from-curves.js";
import { assemble } from "../../src/planar/assemble.js";
import { PLANAR_METHODS } from "../../src/planar/methods.js";
import type { Tiling } from "../../src/planar/model.js";
import { Plan } from "../../src/planar/spacing/plan.js";
import { subjectOf } from "../../src/planar/subject.js";

/** The canvas that a method is given for some curves, and a way to run it or its steps without the shared improvement. */
export async function workbench(curves: CurveShape[], options) {
  const job = await Job.open({ backend: "cpu" });
  const [method] = PLANAR_METHODS.filter(({ name, element }) => name === options.method && element === options.element);
  const subject = await subjectOf(fromCurves(curves), options, job);
  const canvas = await new Plan(subject, method, options).canvas(1, job);
  const tiler = await method.load(options);
  const meshOf = async (tiling: Tiling) => (await assemble(tiling, subject, options, job)).mesh;
  return { job, canvas, tiler, meshOf, tile: () => tiler(canvas, job) };
}

export function box(x0: number, y0: number, x1: number, y1: number) {
  return {
    polygon: [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
  };
}
