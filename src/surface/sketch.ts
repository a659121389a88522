/** The connections of the dual contour of a solid, before its vertices have places. */
import { gather, indicesWhere, marked } from "../../host/base/arrays.js";
import { dot, minus, norm, unit, vectorAt } from "../../host/base/vectors.js";
import { type CutEdges, cutEdges } from "../../host/contour/cut-edges.js";
import { type Cycles, findCycles, type Hermite } from "../../host/contour/cycles.js";
import { type Triangulation, triangulate } from "../../host/contour/triangulate.js";
import { BRACKET, zerosOn } from "../../host/contour/zeros.js";
import type { Job } from "../../host/gpu/job.js";
import { distanceField, type Solid } from "../geometry/solid.js";
import { contactsOf, slopesAt } from "./contacts.js";
import type { Grid } from "./grid.js";
import { withoutSpecks } from "./specks.js";

export interface Samples extends Hermite {
  /** 1 where the sign changes away from every triangle, as it does across a hole. */
  readonly loose: Uint8Array;
}

export interface Sketch extends Triangulation {
  readonly edges: CutEdges;
  readonly samples: Samples;
  readonly cycles: Cycles;
}

/** Normals this opposed belong to the two sides of a wall, a gap or a thin wedge. */
const OPPOSED = -0.5;

export async function sketchOf(solid: Solid, { tree, roots, size, distances }: Grid, job: Job): Promise<Sketch> {
  const edges = await cutEdges(tree, roots, distances, job);
  const samples = await samplesAt(await zerosOn(edges, distances, size), edges, solid, job);
  const cycles = await findCycles(edges, samples, job);
  const sketch = { ...(await triangulate(cycles, job)), edges, samples, cycles };
  return { ...sketch, triangles: withoutSpecks(sketch, solid) };
}

/** The samples whose polygons meet one that faces the other way. That is where a wall has a false hole, or a gap a bridge. */
export function thinPlaces({ samples, cycles: { partner } }: Sketch): Float64Array {
  const isOpposed = (side: number) =>
    partner[side] >= 0 &&
    dot(vectorAt(samples.normals, side >> 2), vectorAt(samples.normals, partner[side] >> 2)) < OPPOSED;
  return gather(
    samples.points,
    3,
    indicesWhere(partner.length, isOpposed).map((side) => side >> 2),
  );
}

async function samplesAt(zeros: Float64Array, { inner, outer }: CutEdges, solid: Solid, job: Job): Promise<Samples> {
  const spans = outer.map((end, at) => end - inner[at]);
  const contacts = await contactsOf(solid, zeros, spans.map(Math.sign), job);
  const lengthOf = (edge: number) => norm(vectorAt(spans, edge));
  const isLoose = (edge: number) =>
    !solid.settle && norm(minus(vectorAt(zeros, edge), vectorAt(contacts.points, edge))) > 2 * BRACKET * lengthOf(edge);
  const loose = new Uint8Array(zeros.length / 3).map((_, edge) => Number(isLoose(edge)));

  const rows = marked(loose);
  const slopes = await slopesAt(
    (points) => distanceField(solid, job)(points, Infinity),
    gather(zeros, 3, rows),
    (at) => lengthOf(rows[at]),
  );
  for (const [at, edge] of rows.entries()) {
    contacts.points.set(vectorAt(zeros, edge), 3 * edge);
    contacts.normals.set(unit(vectorAt(slopes, at)), 3 * edge);
  }
  return { ...contacts, loose };
}
