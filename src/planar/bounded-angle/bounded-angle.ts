/**
 * Triangles with angles from 19.47° to 141.06°, by dual contouring on a quadtree (Liang and Zhang, 2013). The nodes are
 * the paper's. They are joined by Delaunay triangles, whose least angle is never below that of the paper's fans.
 */
import { gather, indicesWhere } from "../../../host/base/arrays.js";
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { DEGREE, distance, distanceToSegment } from "../../../host/base/plane.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { SegmentTree } from "../../../host/trees/segment-tree.js";
import type { Point } from "../../geometry/planar/curve.js";
import { insertAll, tilingOf } from "../constrained.js";
import type { Boundary, Canvas, Sizes, Tiling } from "../model.js";
import { placeText } from "../places.js";
import { Ground, segmentsOf } from "../quadtree/ground.js";
import { cornerAngle, LEAST_ANGLE, leastAngle } from "./bounds.js";
import { Curves, turnBetween } from "./curves.js";
import { type Division, divide } from "./division.js";
import { Grid } from "./grid.js";
import { mend } from "./mend.js";
import { seedsOf } from "./seeds.js";

/** Each halves the cells where the bounds are missed, as they are in a gap that is narrower than a cell. */
const MOST_REFINEMENTS = 14;
/** A long, thin gap doubles its faults with each. They may pass the number of the boundary's edges by this many. */
const MOST_FAULTS = 2000;
/** No triangle on an edge keeps the bounds with less height than this, in lengths of the edge. */
const LEAST_HEIGHT = Math.tan(LEAST_ANGLE) / 2;
/** A curve's direction at a node is taken this share of an edge away. */
const NEAR_END = 1e-3;

export async function boundedAngle(canvas: Canvas, job: Job): Promise<Tiling> {
  let ground = new Ground(canvas);
  let curves = new Curves(canvas);
  const sharp = sharpCornersOf(ground, curves);
  const grid = new Grid(ground);
  await grid.followSizes(ground, job);
  await grid.followBends(canvas.boundary, curves, job);
  let best: { division: Division; faulty: number[] } | undefined;
  for (let refinements = 0; ; refinements++) {
    const { inner, stops } = await seedsOf(grid.tree, await grid.leaves(ground, job), curves, job);
    const division = await divide(canvas, stops, sharp.isBeside, job);
    await insertAll(division.mesh, clearOf(division.boundary, inner, ground), job);
    const faulty = await mend(division, canvas.chart.outline, job);
    if (!best || faulty.length < best.faulty.length) best = { division, faulty };
    const places = curablePlaces(division, faulty, sharp.edges, canvas.sizes);
    const isHopeless = refinements === MOST_REFINEMENTS || places.length > sharp.isBeside.length + MOST_FAULTS;
    if (places.length === 0 || isHopeless) break;
    grid.refine([...places, ...division.crossings]);
    // Smaller cells need closer chords.
    ground = new Ground({ ...canvas, boundary: division.boundary });
    curves = new Curves(ground.canvas);
  }
  if (best.faulty.length > 0) job.warn(missedBounds(best.division.mesh, best.faulty, canvas));
  return tilingOf(best.division.mesh, best.division.boundary);
}

/** The edges at the corners that are themselves below the bound. They stay as the canvas has them. */
function sharpCornersOf(
  { mesh, bounds, canvas }: Ground,
  curves: Curves,
): { edges: SegmentTree; isBeside: Uint8Array } {
  const { fixed, corners } = mesh;
  const edges = new SegmentTree(mesh, bounds);
  const isBeside = new Uint8Array(canvas.boundary.strands.length);
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (!fixed[edge] || !fixed[previousEdge(edge)] || cornerAngle(mesh, edge) >= LEAST_ANGLE) continue;
    // The chords of a smooth curve may meet sharply too, where the sizes are coarse.
    const [one, other] = [edge, previousEdge(edge)].map((side): Point => {
      const isStart = canvas.boundary.edges[2 * fixed[side] - 2] === corners[edge];
      const [x, y] = curves.along(fixed[side] - 1, isStart ? NEAR_END : 1 - NEAR_END);
      return [x - mesh.xy[2 * corners[edge]], y - mesh.xy[2 * corners[edge] + 1]];
    });
    if (turnBetween(one, other) >= LEAST_ANGLE) continue;
    for (const side of [edge, previousEdge(edge)]) {
      edges.add(corners[side], corners[nextEdge(side)]);
      isBeside[fixed[side] - 1] = 1;
    }
  }
  return { edges, isBeside };
}

/** The centres of the faulty triangles, less those within a size, or their own length, of a sharp corner's edge. */
function curablePlaces({ mesh }: Division, faulty: readonly number[], sharp: SegmentTree, sizes: Sizes): Point[] {
  const lengthOf = (edge: number) => distance(mesh.xy, mesh.corners[edge], mesh.corners[nextEdge(edge)]);
  return faulty.flatMap((first) => {
    const centre = centreOf(mesh, first);
    const reach = Math.max(sizes(...centre), ...[first, first + 1, first + 2].map(lengthOf));
    return sharp.nearest(...centre, reach) < 0 ? [centre] : [];
  });
}

/** A point that has backed off from one curve may have come too near to another. */
function clearOf(boundary: Boundary, points: Float64Array, ground: Ground): Float64Array {
  const { xy, edges } = boundary;
  const segments = segmentsOf(boundary);
  const clear = indicesWhere(points.length / 2, (point) => {
    const [x, y] = [points[2 * point], points[2 * point + 1]];
    if (!ground.isInBounds(x, y)) return false;
    const edge = segments.nearest(x, y, ground.canvas.sizes(x, y) / 2);
    if (edge < 0 || 2 * edge >= edges.length) return true;
    const [from, to] = [edges[2 * edge], edges[2 * edge + 1]];
    return distanceToSegment(xy, from, to, x, y) > LEAST_HEIGHT * distance(xy, from, to);
  });
  return gather(points, 2, clear);
}

function centreOf({ xy, corners }: Triangulation, first: number): Point {
  const mean = (axis: number) => corners.subarray(first, first + 3).reduce((sum, at) => sum + xy[2 * at + axis] / 3, 0);
  return [mean(0), mean(1)];
}

function missedBounds(mesh: Triangulation, faulty: readonly number[], { chart }: Canvas): string {
  const worst = faulty.reduce((one, other) => (leastAngle(mesh, other) < leastAngle(mesh, one) ? other : one));
  const count = faulty.length === 1 ? "1 triangle misses" : `${faulty.length} triangles miss`;
  const least = `${(leastAngle(mesh, worst) / DEGREE).toFixed(1)}°, near ${placeText(chart, ...centreOf(mesh, worst))}`;
  return `bounded-angle: ${count} the bounds, which do not hold at sharp corners or in the narrowest gaps; the least angle is ${least}`;
}
