/** Moves vertices on to the borders between named patches, where those run over a smooth surface. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { angleBetween, minus, norm, type Vector } from "../../host/base/vectors.js";
import { GONE } from "../../host/contour/manifold.js";
import type { Edges } from "../geometry/features/edges.js";
import { nearestSources, type Solid } from "../geometry/solid.js";
import { type Curves, curvesOf } from "./curves.js";
import type { Shell } from "./shell.js";
import type { Subject } from "./subject.js";

export interface Borders {
  readonly lines: Curves;
  /** Where a border ends, forks or has a kink. */
  readonly joints: Curves;
}

const KINK = Math.PI / 6;
/** A vertex moves no more than this share of the size, and keeps this much merit in its triangles. */
const REACH = 0.8;
const LEAST_MERIT = 0.25;
/** A vertex of a crease only moves to a point that is this near one, as a share of the size. */
const ON_CREASE = 1e-3;

/** `creases` flags the edges that the mesh follows anyway. */
export function bordersOf({ points, patches }: Solid, edges: Edges, creases: Uint8Array): Borders | undefined {
  const patchAt = (edge: number) => patches[Math.floor(edge / 3)];
  const borders = indicesWhere(creases.length, (edge) => {
    const other = edges.partner[edge];
    return other >= 0 && !creases[edge] && patchAt(edge) !== patchAt(other);
  });
  if (borders.length === 0) return undefined;
  const leaving = new Map<number, number[]>();
  for (const edge of borders) leaving.set(edges.from(edge), [...(leaving.get(edges.from(edge)) ?? []), edge]);
  const isJoint = (ways: number[]) =>
    ways.length !== 2 || angleBetween(edges.vector(ways[0]), edges.vector(ways[1])) < Math.PI - KINK;
  const joints = Uint32Array.from(leaving.keys()).filter((vertex) => isJoint(leaving.get(vertex) ?? []));
  const [from, to] = [borders.map((edge) => edges.from(edge)), borders.map((edge) => edges.to(edge))];
  return { lines: curvesOf(points, from, to), joints: curvesOf(points, joints, joints) };
}

/** First the nearest vertex goes to each joint; then, of each edge that still crosses a border, the nearer end. */
export async function snapToBorders({ solid, creases, job }: Subject, borders: Borders, shell: Shell): Promise<void> {
  const { edges } = shell;
  const footOf = (vertex: number, curves: Curves, reach = REACH) =>
    curves(shell.point(vertex), reach * shell.sizes.data[vertex]);
  const nearestFirst = (vertices: Uint32Array, curves: Curves) =>
    Array.from(vertices)
      .flatMap((vertex) => {
        const foot = footOf(vertex, curves);
        return foot ? [{ ...foot, vertex, gap: norm(minus(foot.point, shell.point(vertex))) }] : [];
      })
      .sort((one, other) => one.gap - other.gap);
  const near = indicesWhere(edges.vertexCount, (at) => edges.edgeOf(at) !== GONE && !!footOf(at, borders.lines, 2));
  await job.pause();
  /** The patch of each vertex that is near a border, and not yet on it. */
  const patchOf = new Map<number, number>();
  for (const [at, triangle] of nearestSources(solid.bvh, gather(shell.points.data, 3, near)).entries()) {
    patchOf.set(near[at], solid.patches[triangle]);
  }

  function trySnap(vertex: number, point: Vector): boolean {
    const old = shell.site(vertex);
    const sides = old.normals.length;
    const size = shell.sizes.data[vertex];
    if (sides > 2 || (sides === 2 && !creases(point, ON_CREASE * size).isListed)) return false;
    shell.put(vertex, { ...old, point });
    if (shell.worstAround(vertex) >= LEAST_MERIT) return patchOf.delete(vertex);
    shell.put(vertex, old);
    return false;
  }

  const taken = new Set<number>();
  for (const { vertex, point, index } of nearestFirst(near, borders.joints)) {
    if (!taken.has(index) && trySnap(vertex, point)) taken.add(index);
  }
  for (const { vertex, point } of nearestFirst(near, borders.lines)) {
    const patch = patchOf.get(vertex);
    const isAcross = (edge: number) => (patchOf.get(edges.to(edge)) ?? patch) !== patch;
    if (patch !== undefined && edges.fan(vertex).some(isAcross)) trySnap(vertex, point);
  }
}
