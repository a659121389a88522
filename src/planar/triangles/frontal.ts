/** Triangles on points that a front lays along an asterisk field (Georgiadis, Beaufort, Lambrechts and Remacle, 2017). */
import type { Job } from "../../../host/gpu/job.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { baseMeshOf } from "../base-mesh.js";
import { constrainedOn, insertAll, tilingOf } from "../constrained.js";
import { Directions } from "../directions.js";
import type { Canvas, Tiler } from "../model.js";
import { spawn } from "../spawn.js";
import { refine } from "./delaunay.js";

/** Where fronts meet, a hole with a radius of more sizes than this gets a point. */
const WIDEST_HOLE = { 6: 0.85, 4: 1 };

export const frontalTiler: Tiler = async (canvas, job) => tilingOf(await alongField(canvas, 6, job), canvas.boundary);

/** With six directions the triangles are equilateral, and with four they are halves of squares. */
export async function alongField(canvas: Canvas, count: 4 | 6, job: Job): Promise<Triangulation> {
  const base = await baseMeshOf(canvas, job);
  const field = await Directions.on(base.mesh, canvas, count, job);
  const points = await spawn(canvas, field, base.squares, job);
  const mesh = constrainedOn(canvas);
  await insertAll(mesh, points, job);
  await refine(mesh, canvas, WIDEST_HOLE[count], job);
  return mesh;
}
