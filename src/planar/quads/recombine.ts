/** Blossom-Quad (Remacle et al., 2012): the pairs of triangles that make the best quads in all. */
import { Growing } from "../../../host/base/growing.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import type { Task } from "../../../host/base/task.js";
import { perfectMatching } from "../../../host/matching/perfect-matching.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import { triangulationOf } from "../constrained.js";
import type { Chart, Tiling } from "../model.js";

/** The cost of a corner is this times the cosine's size. */
const SKEW = 40;
/** One that is not convex costs the first number more; on the boundary, where no smoothing opens it, the second. */
const [CONCAVE, STUCK] = [40, 200];
const NEARLY_FLAT = 0.2;

/** Each face must have an even number of triangles. Quads may be concave. */
export async function recombined(triangles: Tiling, { stretch }: Chart, task: Task): Promise<Tiling> {
  const mesh = triangulationOf(triangles);
  const { corners, twins, fixed } = mesh;
  const firstFree = triangles.boundary.xy.length / 2;
  const inner = new Growing(new Uint32Array(), mesh.edgeCount >> 1);
  for (let edge = 0; edge < mesh.edgeCount; edge++) if (!fixed[edge] && edge < twins[edge]) inner.push(edge);
  const ends = new Uint32Array(2 * inner.length);
  const costs = new Int32Array(inner.length);
  const quad = new Uint32Array(4);
  for (let at = 0; at < inner.length; at++) {
    const edge = inner.data[at];
    ends[2 * at] = triangleOf(edge);
    ends[2 * at + 1] = triangleOf(twins[edge]);
    quad[0] = corners[edge];
    quad[1] = corners[previousEdge(twins[edge])];
    quad[2] = corners[twins[edge]];
    quad[3] = corners[previousEdge(edge)];
    costs[at] = Math.round(costOf(mesh.xy, quad, firstFree, stretch));
  }
  const matched = await perfectMatching(mesh.edgeCount / 3, ends, costs, task);
  const dropped = Int32Array.from(matched, (at, triangle) => {
    return at < 0 ? NONE : ends[2 * at] === triangle ? inner.data[at] : twins[inner.data[at]];
  });
  return { boundary: triangles.boundary, corners: 4, ...quadsOf(mesh, dropped) };
}

function costOf(xy: Float64Array, quad: Uint32Array, firstFree: number, stretchAt: Chart["stretch"]): number {
  const stretch = stretchAt?.(xy[2 * quad[0]], xy[2 * quad[0] + 1]);
  let cost = 0;
  let ux = 0;
  let uy = 0;
  for (let side = 3; side < 8; side++) {
    const node = quad[side & 3];
    const dx = xy[2 * quad[(side + 1) & 3]] - xy[2 * node];
    const dy = xy[2 * quad[(side + 1) & 3] + 1] - xy[2 * node + 1];
    const x = stretch ? stretch[0] * dx + stretch[1] * dy : dx;
    const y = stretch ? stretch[1] * dx + stretch[2] * dy : dy;
    const length = Math.sqrt(x * x + y * y);
    const cosine = (ux * x + uy * y) / length;
    const sine = (ux * y - uy * x) / length;
    ux = x / length;
    uy = y / length;
    if (side === 3) continue;
    cost += SKEW * Math.abs(cosine);
    if (sine < 0 || (sine < NEARLY_FLAT && cosine > 0))
      cost += (node < firstFree ? STUCK : CONCAVE) - 2 * SKEW * Math.min(0, sine);
  }
  return cost;
}

/**
 * `dropped` is the edge of each triangle that it shares with its partner. Where the graph has no perfect matching,
 * the single triangles are joined in pairs by paths, and each edge across a path gets a node: all cells are then even.
 */
function quadsOf(mesh: Triangulation, dropped: Int32Array): Pick<Tiling, "xy" | "cells" | "regions"> {
  const { corners, twins } = mesh;
  const xy = new Growing(mesh.xy.subarray(0, 2 * mesh.pointCount));
  function addMean(nodes: readonly number[]): number {
    for (const axis of [0, 1]) xy.push(nodes.reduce((sum, node) => sum + xy.data[2 * node + axis], 0) / nodes.length);
    return xy.length / 2 - 1;
  }
  const middles = new Map<number, number>();
  for (const edge of crossedEdges(mesh, dropped)) {
    const node = addMean([corners[edge], corners[twins[edge]]]);
    middles.set(edge, node).set(twins[edge], node);
  }
  const [cells, regions] = [new Growing(new Uint32Array(), mesh.edgeCount), new Growing(new Int32Array())];
  for (let triangle = 0; triangle < dropped.length; triangle++) {
    const edge = dropped[triangle];
    if (edge !== NONE && twins[edge] < edge) continue;
    const first = 3 * triangle;
    const rim =
      edge === NONE
        ? [first, first + 1, first + 2]
        : [nextEdge(edge), previousEdge(edge), nextEdge(twins[edge]), previousEdge(twins[edge])];
    const ring: number[] = [];
    let start = 0;
    for (const side of rim) {
      ring.push(corners[side]);
      const middle = middles.get(side);
      if (middle !== undefined) start = ring.push(middle) - 1;
    }
    const centre = ring.length > 4 ? addMean(ring) : ring[3];
    for (let at = 0; at < (ring.length > 4 ? ring.length : 1); at += 2) {
      for (let step = 0; step < 3; step++) cells.push(ring[(ring.length > 4 ? start + at + step : step) % ring.length]);
      cells.push(centre);
      regions.push(mesh.regions[triangle]);
    }
  }
  return { xy: xy.toArray(), cells: cells.toArray(), regions: regions.toArray() };
}

/** Breadth first from each single triangle to the nearest other. An edge that two paths cross stays whole. */
function crossedEdges({ twins, fixed }: Triangulation, dropped: Int32Array): Set<number> {
  const singles = new Set<number>();
  for (let triangle = 0; triangle < dropped.length; triangle++) if (dropped[triangle] === NONE) singles.add(triangle);
  const crossed = new Set<number>();
  for (const start of singles) {
    singles.delete(start);
    const entries = new Map([[start, NONE]]);
    for (const triangle of entries.keys()) {
      if (singles.delete(triangle)) {
        for (let edge = entries.get(triangle) ?? NONE; edge !== NONE; edge = entries.get(triangleOf(edge)) ?? NONE) {
          const lesser = Math.min(edge, twins[edge]);
          if (dropped[triangleOf(edge)] !== edge && !crossed.delete(lesser)) crossed.add(lesser);
        }
        break;
      }
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (!fixed[edge] && !entries.has(triangleOf(twins[edge]))) entries.set(triangleOf(twins[edge]), edge);
      }
    }
  }
  return crossed;
}
