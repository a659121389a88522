import { dot, minus, norm, plus, type Vector } from "../../../host/base/vectors.js";

/** How far along the line from `a` to `b` the foot of a point is: 0 at `a`, and 1 at `b`. */
export function shareAlong(point: Vector, a: Vector, b: Vector): number {
  const along = minus(b, a);
  return dot(minus(point, a), along) / dot(along, along) || 0;
}

export function between(a: Vector, b: Vector, share: number): Vector {
  return plus(a, minus(b, a), share);
}

export function distance(a: Vector, b: Vector): number {
  return norm(minus(a, b));
}

export function distanceToSegment(point: Vector, a: Vector, b: Vector): number {
  return distance(point, between(a, b, Math.min(1, Math.max(0, shareAlong(point, a, b)))));
}

/** The low and the high corner of the box round some points, grown by a margin. */
export function boxAround(points: readonly Vector[], margin: number): Float64Array {
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], point[axis] - margin);
      box[axis + 3] = Math.max(box[axis + 3], point[axis] + margin);
    }
  }
  return box;
}
