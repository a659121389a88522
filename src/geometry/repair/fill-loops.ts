import type { Vector } from "../../../host/base/vectors.js";
import { fillOutline } from "../../../host/recovery/fill.js";

/** `fillOutline` for vertices of a surface, which `project` puts in a plane. */
export function fillLoops(
  loops: readonly (readonly number[])[],
  project: (vertex: number) => Vector,
  segments: readonly number[] = [],
): number[] | undefined {
  const numbers = new Map<number, number>();
  const points: number[] = [];
  function numberOf(vertex: number): number {
    if (!numbers.has(vertex)) {
      const [x, y] = project(vertex);
      numbers.set(vertex, numbers.size);
      points.push(x, y);
    }
    return numbers.get(vertex) as number;
  }
  const outline: number[] = [];
  for (const loop of loops) {
    for (let at = 0; at < loop.length; at++) outline.push(numberOf(loop[at]), numberOf(loop[(at + 1) % loop.length]));
  }
  const inner = segments.map(numberOf);
  const vertices = [...numbers.keys()];
  return fillOutline(points, outline, inner)?.map((at) => vertices[at]);
}
