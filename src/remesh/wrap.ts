/** A closed manifold to remesh, for a function or for triangles that could not be made one. */
import { gather, marked } from "../../host/base/arrays.js";
import type { Job } from "../../host/gpu/job.js";
import { withBorders } from "../geometry/features/charts.js";
import { findCreases } from "../geometry/features/creases.js";
import { Edges } from "../geometry/features/edges.js";
import { nearestSources } from "../geometry/solid.js";
import { centresOf } from "../surface/assemble.js";
import { linesOf } from "../surface/crease-map.js";
import { searchSurface } from "../surface/search.js";
import type { SizeRequest } from "./model.js";

/** The contour is this much finer than the mesh, and no coarser than LARGEST in the local frame. */
const FINER = 0.8;
const LARGEST = 0.08;

export async function wrap({ solid, field, size }: SizeRequest, job: Job) {
  const { points, triangles } = await searchSurface({
    solid,
    field: { ...field, constant: Math.min(FINER * size, LARGEST) },
    wishes: {},
    ...linesOf(solid, undefined),
    job,
  });
  const edges = new Edges(points, triangles);
  const patches = gather(solid.patches, 1, nearestSources(solid.bvh, centresOf(points, triangles, 3)));
  const flags = withBorders(edges, findCreases(edges), patches);
  return { edges, creases: marked(flags) };
}
