import type { Vector } from "../../host/base/vectors.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { ClosestPoint } from "../../host/trees/closest.js";

/** The nearest point of some segments, if one is within reach, and the index of its segment. */
export type Curves = (point: Vector, reach: number) => { point: Vector; index: number } | undefined;

/** A segment may have the same point at both ends. */
export function curvesOf(points: Float64Array, from: Uint32Array, to: Uint32Array): Curves {
  if (from.length === 0) return () => undefined;
  const flatTriangles = new Uint32Array(3 * from.length).map((_, at) => (at % 3 ? to : from)[Math.floor(at / 3)]);
  const tree = buildBvh(points, flatTriangles);
  const closest = new ClosestPoint(tree);
  return (point, reach) =>
    closest.find(...point, reach)
      ? { point: [closest.x, closest.y, closest.z], index: tree.source[closest.triangle] }
      : undefined;
}
