/** The connections of the dual contour of a solid, before its vertices have places. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { dot, minus, norm, unit, vectorAt } from "../../host/base/vectors.js";
import { type CutEdges, cutEdges } from "../../host/contour/cut-edges.js";
import { type Cycles, findCycles } from "../../host/contour/cycles.js";
import { type Triangulation, triangulate } from "../../host/contour/triangulate.js";
import { BRACKET, zerosOn } from "../../host/contour/zeros.js";
import type { Job } from "../../host/gpu/job.js";
import { distanceField, type Solid } from "../geometry/solid.js";
import { type Contacts, contactsOf } from "./contacts.js";
import type { Grid } from "./grid.js";
import { withoutSpecks } from "./specks.js";

export interface Samples extends Contacts {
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

  const rows = indicesWhere(loose.length, (edge) => loose[edge] === 1);
  const slopes = await slopesAt(gather(zeros, 3, rows), new Float64Array(rows).map(lengthOf), solid, job);
  for (const [at, edge] of rows.entries()) {
    contacts.points.set(vectorAt(zeros, edge), 3 * edge);
    contacts.normals.set(unit(vectorAt(slopes, at)), 3 * edge);
  }
  return { ...contacts, loose };
}

/** Central differences of the distance, across the `widths`. */
async function slopesAt(points: Float64Array, widths: Float64Array, solid: Solid, job: Job): Promise<Float64Array> {
  const slopes = new Float64Array(points.length);
  for (let axis = 0; axis < 3 && points.length > 0; axis++) {
    for (const step of [-0.5, 0.5]) {
      const shifted = points.map((value, at) => (at % 3 === axis ? value + step * widths[(at / 3) | 0] : value));
      const distances = await distanceField(solid, job)(shifted, Infinity);
      for (const [row, distance] of distances.entries()) slopes[3 * row + axis] += step * distance;
    }
  }
  return slopes;
}
