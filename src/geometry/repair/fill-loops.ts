import type { Vector } from "../../../host/base/vectors.js";
import { fillOutline } from "../../../host/recovery/fill.js";

/** The two ends of each edge of a closed loop. */
export function edgesOfLoop(loop: readonly number[]): number[] {
  return loop.flatMap((vertex, at) => [vertex, loop[(at + 1) % loop.length]]);
}

/** `fillOutline` for vertices of a surface, which `project` puts in a plane. */
export function fillLoops(
  loops: readonly (readonly number[])[],
  project: (vertex: number) => Vector,
  segments: readonly number[] = [],
): number[] | undefined {
  const outline = loops.flatMap(edgesOfLoop);
  const vertices = [...new Set([...outline, ...segments])];
  const numbers = new Map(vertices.map((vertex, at) => [vertex, at]));
  const numbered = (ends: readonly number[]) => ends.map((vertex) => numbers.get(vertex) as number);
  const points = vertices.flatMap((vertex) => project(vertex).slice(0, 2));
  return fillOutline(points, numbered(outline), numbered(segments))?.map((at) => vertices[at]);
}
