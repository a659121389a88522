import { cross, dot, minus, norm, perpendicular, unit, type Vector } from "../../../host/base/vectors.js";

/** Right-handed coordinates in which a plane is z = 0. */
export class Plane {
  readonly normal: Vector;
  private readonly origin: Vector;
  private readonly x: Vector;
  private readonly y: Vector;

  /** `along` must lie in the plane. Without a normal, any plane through it is taken. */
  constructor(origin: Vector, normal: Vector, along = perpendicular(unit(normal))) {
    this.origin = origin;
    this.x = unit(along);
    const across = cross(normal, this.x);
    this.y = norm(across) > 0 ? unit(across) : perpendicular(this.x);
    this.normal = cross(this.x, this.y);
  }

  toLocal(point: Vector): Vector {
    const offset = minus(point, this.origin);
    return [dot(offset, this.x), dot(offset, this.y), dot(offset, this.normal)];
  }

  project(point: Vector): Vector {
    const [x, y] = this.toLocal(point);
    return [x, y, 0];
  }
}

/** Twice the signed area of three points, by their x and y. */
export function turn(a: Vector, b: Vector, c: Vector): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** Whether a polygon winds round a point, by their x and y. */
export function encircles(polygon: readonly Vector[], point: Vector): boolean {
  let winding = 0;
  for (const [at, a] of polygon.entries()) {
    const b = polygon[(at + 1) % polygon.length];
    const rise = Number(b[1] > point[1]) - Number(a[1] > point[1]);
    if (rise * turn(a, b, point) > 0) winding += rise;
  }
  return winding !== 0;
}
