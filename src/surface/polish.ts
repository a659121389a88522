import { gather } from "../../host/base/arrays.js";
import { compact } from "../../host/base/compact.js";
import type { Vector } from "../../host/base/vectors.js";
import { snapToBorders } from "./borders.js";
import { placeVertices } from "./place.js";
import { collapseEdges, flipEdges } from "./reconnect.js";
import { recoverCorners, recoverCreases } from "./recover.js";
import { relax } from "./relax.js";
import { rescue } from "./rescue.js";
import type { Sketch } from "./sketch.js";
import { splitLongEdges } from "./split.js";
import type { Subject } from "./subject.js";
import { uncross } from "./uncross.js";

/** In the solid's frame. */
export interface Surface {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  /** A place for each pair of triangles that cross. */
  readonly crossings: readonly Vector[];
  /** The place of a degenerate or folded triangle that could not be mended. */
  readonly flaw?: Vector;
}

const ROUNDS = 6;
/** The rounds that add vertices. The others only even out what these have cut in. */
const RECOVERING_ROUNDS = 4;

/** Places the vertices of a sketch, and mends its triangles without changing its topology. */
export async function polish(subject: Subject, sketch: Sketch): Promise<Surface> {
  const { job } = subject;
  const shell = await placeVertices(subject, sketch);
  await flipEdges(shell, job);
  for (let round = 0; round < ROUNDS; round++) {
    await collapseEdges(shell, job);
    if (round < RECOVERING_ROUNDS) {
      await recoverCreases(subject, shell);
      await recoverCorners(subject, shell);
      if (round > 0) await splitLongEdges(subject, shell);
    }
    await flipEdges(shell, job);
    if (round > 0) await relax(subject, shell);
  }
  await collapseEdges(shell, job);
  await flipEdges(shell, job);
  if (subject.borders) await snapToBorders(subject, subject.borders, shell);
  const [unsound] = await rescue(shell, job);
  const crossings = await uncross(shell, job);

  const triangles = shell.edges.triangles();
  const used = compact(triangles, shell.edges.vertexCount);
  return {
    points: gather(shell.points.data, 3, used),
    triangles,
    crossings: crossings.map((vertex) => shell.point(vertex)),
    flaw: unsound === undefined ? undefined : shell.point(shell.edges.from(unsound)),
  };
}
