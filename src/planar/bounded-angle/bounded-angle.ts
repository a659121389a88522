/**
 * Triangles with angles from 19.47° to 141.06°, by dual contouring on a quadtree (Liang and Zhang, 2013). The nodes are
 * the paper's. They are joined by Delaunay triangles, whose least angle is never below that of the paper's fans.
 */
import { gather, indicesWhere } from "../../../host/base/arrays.js";
import { previousEdge } from "../../../host/base/half-edges.js";
import { DEGREE } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { boundsOf } from "../../../host/trees/hilbert.js";
import { SegmentTree } from "../../../host/trees/segment-tree.js";
import type { Point } from "../../geometry/planar/curve.js";
import { insertAll, tilingOf } from "../constrained.js";
import type { Canvas, Tiling } from "../model.js";
import { placeText } from "../places.js";
import { Ground } from "../quadtree/ground.js";
import { cornerAngle, LEAST_ANGLE, leastAngle } from "./bounds.js";
import { Curves } from "./curves.js";
import { divide } from "./division.js";
import { Grid } from "./grid.js";
import { mend } from "./mend.js";
import { seedsOf } from "./seeds.js";

/** Each halves the cells where the bounds are missed, as they are in a gap that is narrower than a cell. */
const MOST_REFINEMENTS = 8;

export async function boundedAngle(canvas: Canvas, job: Job): Promise<Tiling> {
  const ground = new Ground(canvas);
  const curves = new Curves(canvas);
  const grid = new Grid(ground);
  await grid.followSizes(job);
  await grid.followBends(curves, job);
  for (let refinements = 0; ; refinements++) {
    const { inner, stops } = await seedsOf(grid.tree, await grid.leaves(job), curves, job);
    const division = await divide(canvas, stops, job);
    const { mesh, boundary } = division;
    const inBounds = indicesWhere(inner.length / 2, (at) => ground.isInBounds(inner[2 * at], inner[2 * at + 1]));
    await insertAll(mesh, gather(inner, 2, inBounds), job);
    const faulty = await mend(division, canvas.chart.outline, job);
    const curable = awayFromSharpCorners(mesh, faulty, canvas);
    if (curable.length === 0 || refinements === MOST_REFINEMENTS) {
      if (faulty.length > 0) job.warn(missedBounds(mesh, faulty, canvas));
      return tilingOf(mesh, boundary);
    }
    grid.refine(curable);
  }
}

/** The centres of the faulty triangles that are further than a size from any corner that is itself below the bound. */
function awayFromSharpCorners(mesh: Triangulation, faulty: readonly number[], { boundary, sizes }: Canvas): Point[] {
  const sharp = new SegmentTree(mesh, boundsOf(boundary.xy));
  for (const edge of faulty.flatMap((first) => [first, first + 1, first + 2])) {
    const isCorner = mesh.fixed[edge] && mesh.fixed[previousEdge(edge)];
    if (isCorner && cornerAngle(mesh, edge) < LEAST_ANGLE) sharp.add(mesh.corners[edge], mesh.corners[edge]);
  }
  return faulty.map((first) => centreOf(mesh, first)).filter(([x, y]) => sharp.nearest(x, y, sizes(x, y)) < 0);
}

function centreOf({ xy, corners }: Triangulation, first: number): Point {
  const mean = (axis: number) => corners.subarray(first, first + 3).reduce((sum, at) => sum + xy[2 * at + axis] / 3, 0);
  return [mean(0), mean(1)];
}

function missedBounds(mesh: Triangulation, faulty: readonly number[], { chart }: Canvas): string {
  const worst = faulty.reduce((one, other) => (leastAngle(mesh, other) < leastAngle(mesh, one) ? other : one));
  return (
    `bounded-angle: the bounds hold on smooth outlines only, and ${faulty.length} of the triangles at sharp corners or ` +
    `in narrow gaps miss them. The least angle is ${(leastAngle(mesh, worst) / DEGREE).toFixed(1)}°, ` +
    `near ${placeText(chart, ...centreOf(mesh, worst))}.`
  );
}
