/**
 * Between boundaries, triangulations and tilings. In all of these triangulations the boundary's nodes are the first
 * vertices, and `fixed` is 1 + the index of the boundary's edge.
 */
import { bucketsOf, gather } from "../../host/base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../../host/base/half-edges.js";
import { isInCircle } from "../../host/base/predicates.js";
import type { Task } from "../../host/base/task.js";
import { delaunay, insert } from "../../host/recovery/delaunay.js";
import { recover, relaxAll } from "../../host/recovery/segments.js";
import { NONE, Triangulation } from "../../host/recovery/triangulation.js";
import { insertionOrder } from "../../host/trees/hilbert.js";
import { type Outline, VOID } from "../geometry/planar/outline.js";
import type { Boundary, Canvas, Tiling } from "./model.js";
import { stretched } from "./spacing/track.js";

const BATCH = 1 << 14;
const METRIC_PASSES = 20;

/** The constrained Delaunay triangulation of a boundary, in a frame. What is not to be meshed has the region VOID. */
export function constrained(boundary: Boundary, outline: Outline): Triangulation {
  const { mesh, clashes } = tryConstrained(boundary, outline);
  if (clashes.length > 0) throw new Error("the edges of a boundary must meet only at their ends");
  return mesh;
}

/** The same, with circles that are round in the chart's metric, now and as points are added. */
export function constrainedOn({ boundary, chart: { outline, stretch } }: Canvas): Triangulation {
  const mesh = constrained(boundary, outline);
  if (!stretch) return mesh;
  const local = new Float64Array(8);
  mesh.wantsFlip = (edge) => {
    const { xy, corners, twins, regions } = mesh;
    if (regions[triangleOf(edge)] === VOID) return false;
    const nodes = [edge, twins[edge], previousEdge(edge), previousEdge(twins[edge])].map((each) => 2 * corners[each]);
    const [x, y] = [0, 1].map((axis) => nodes.reduce((sum, node) => sum + xy[node + axis], 0) / 4);
    const matrix = stretch(x, y);
    for (const [at, node] of nodes.entries()) local.set(stretched(matrix, xy[node] - x, xy[node + 1] - y), 2 * at);
    return isInCircle(local, 0, 1, 2, 3);
  };
  for (let pass = 0, flips = 1; pass < METRIC_PASSES && flips > 0; pass++) {
    flips = 0;
    for (let edge = 0; edge < mesh.edgeCount; edge++) {
      if (!mesh.isIllegal(edge)) continue;
      mesh.flip(edge);
      flips++;
    }
  }
  return mesh;
}

/** `clashes` are the edges that cross or touch others, or that face the wrong region. With any, the mesh is of no use. */
export function tryConstrained(boundary: Boundary, outline: Outline): { mesh: Triangulation; clashes: number[] } {
  const { edges } = boundary;
  const { mesh, vertexOf } = delaunay(boundary.xy);
  const clashes: number[] = [];
  for (let index = 0; index < edges.length / 2; index++) {
    const [from, to] = [edges[2 * index], edges[2 * index + 1]];
    const obstacle = recover(mesh, vertexOf[from], vertexOf[to], (edge) => {
      if (mesh.fixed[edge]) clashes.push(index, mesh.fixed[edge] - 1);
      if (mesh.corners[edge] !== from || mesh.corners[nextEdge(edge)] !== to) clashes.push(index);
      mesh.fixed[edge] = mesh.fixed[mesh.twins[edge]] = 1 + index;
    });
    if (obstacle !== NONE) clashes.push(index, mesh.fixed[obstacle] - 1);
    if (vertexOf[from] === vertexOf[to]) clashes.push(index);
  }
  if (clashes.length > 0) return { mesh, clashes };
  relaxAll(mesh);
  return { mesh, clashes: paintRegions(mesh, boundary, outline) };
}

/** Floods from the frame. Gives the edges whose strands name another region than the flood brings. */
function paintRegions(mesh: Triangulation, boundary: Boundary, { strands }: Outline): number[] {
  const { corners, twins, fixed, regions } = mesh;
  const wrong: number[] = [];
  const regionBeside = (edge: number) => {
    const { left, right } = strands[boundary.strands[fixed[edge] - 1]];
    return corners[edge] === boundary.edges[2 * fixed[edge] - 2] ? left : right;
  };
  const seen = new Uint8Array(mesh.edgeCount / 3);
  const reached = [triangleOf(twins.indexOf(NONE))];
  seen[reached[0]] = 1;
  regions[reached[0]] = VOID;
  for (const triangle of reached) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (fixed[edge] && regionBeside(edge) !== regions[triangle]) wrong.push(fixed[edge] - 1);
      const other = triangleOf(twins[edge]);
      if (twins[edge] === NONE || seen[other]) continue;
      seen[other] = 1;
      regions[other] = fixed[edge] ? regionBeside(twins[edge]) : regions[triangle];
      reached.push(other);
    }
  }
  return wrong;
}

/** Adds points (x, y of each) that lie within the frame. They are numbered in an order of their own. */
export async function insertAll(mesh: Triangulation, points: Float64Array, task: Task): Promise<void> {
  const sorted = gather(points, 2, insertionOrder(points));
  mesh.reserve(points.length / 2);
  let start = 0;
  await task.inBatches(points.length / 2, BATCH, (from, to) => {
    for (let at = from; at < to; at++) {
      const vertex = insert(mesh, mesh.addPoint(sorted[2 * at], sorted[2 * at + 1]), start);
      if (vertex !== NONE) start = mesh.leaving[vertex];
    }
  });
}

/** The triangles that are in a region. Inner nodes are numbered as they are met. */
export function tilingOf(mesh: Triangulation, boundary: Boundary): Tiling {
  const { corners } = mesh;
  const numbers = new Int32Array(mesh.pointCount).fill(NONE);
  const xy = new Float64Array(2 * mesh.pointCount);
  xy.set(boundary.xy);
  let count = 0;
  for (; 2 * count < boundary.xy.length; count++) numbers[count] = count;
  const cells = new Uint32Array(mesh.edgeCount);
  const regions = new Int32Array(mesh.edgeCount / 3);
  let length = 0;
  for (let first = 0; first < mesh.edgeCount; first += 3) {
    const region = mesh.regions[triangleOf(first)];
    if (corners[first] === NONE || region === VOID) continue;
    regions[triangleOf(length)] = region;
    for (let edge = first; edge < first + 3; edge++) {
      const vertex = corners[edge];
      if (numbers[vertex] === NONE) {
        xy[2 * count] = mesh.xy[2 * vertex];
        xy[2 * count + 1] = mesh.xy[2 * vertex + 1];
        numbers[vertex] = count++;
      }
      cells[length++] = numbers[vertex];
    }
  }
  const used = { xy: xy.subarray(0, 2 * count), cells: cells.subarray(0, length) };
  return { boundary, corners: 3, ...used, regions: regions.subarray(0, length / 3) };
}

/** A tiling of triangles, to be changed. It has no frame, so the edges beside the void have no twins. */
export function triangulationOf({ boundary, xy, cells, regions }: Tiling): Triangulation {
  const count = xy.length / 2;
  const mesh = new Triangulation(Math.max(count, Math.ceil(cells.length / 6)) + (count >> 5));
  for (let at = 0; at < xy.length; at += 2) mesh.addPoint(xy[at], xy[at + 1]);
  for (let at = 0; at < cells.length; at += 3) {
    mesh.addTriangle(cells[at], cells[at + 1], cells[at + 2], regions[triangleOf(at)]);
  }
  const { starts, items } = bucketsOf(cells, count);
  const edgeBetween = (from: number, to: number) => {
    for (let at = starts[from]; at < starts[from + 1]; at++) if (cells[nextEdge(items[at])] === to) return items[at];
    return NONE;
  };
  for (let edge = 0; edge < cells.length; edge++) {
    const to = cells[nextEdge(edge)];
    if (cells[edge] < to) mesh.link(edge, edgeBetween(to, cells[edge]));
  }
  for (let end = 0; end < boundary.edges.length; end++) {
    const edge = edgeBetween(boundary.edges[end], boundary.edges[end ^ 1]);
    if (edge !== NONE) mesh.fixed[edge] = 1 + (end >> 1);
  }
  return mesh;
}
