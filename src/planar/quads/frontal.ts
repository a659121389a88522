/** Quads on points that a front lays along a cross field (Georgiadis, Beaufort, Lambrechts and Remacle, 2017). */
import { tilingOf } from "../constrained.js";
import type { Tiler } from "../model.js";
import { alongField } from "../triangles/frontal.js";
import { recombined } from "./recombine.js";

export const frontalQuads: Tiler = async (canvas, job) =>
  recombined(tilingOf(await alongField(canvas, 4, job), canvas.boundary), canvas.chart, job);
