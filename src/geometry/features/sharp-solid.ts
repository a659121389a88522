import type { Job } from "../../../host/gpu/job.js";
import { type Solid, turned } from "../solid.js";
import { mainAxes } from "./axes.js";
import { DEGREE } from "./creases.js";
import { Edges } from "./edges.js";
import { findFeatures } from "./features.js";

/** A solid with its features, if it has any. If it may `turn`, its frame then follows its main planes. */
export async function withFeatures(solid: Solid, degrees: number | undefined, turn: boolean, job: Job): Promise<Solid> {
  if (solid.settle) return solid;
  const edges = new Edges(solid.points, solid.triangles);
  await job.pause();
  const half = solid.body ? solid.body.frame.scale / solid.frame.scale : 1;
  const features = findFeatures(edges, solid.patches, degrees && degrees * DEGREE, half);
  const axes = features && turn ? mainAxes(edges) : undefined;
  return axes ? withFeatures(turned(solid, axes), degrees, false, job) : { ...solid, features };
}
