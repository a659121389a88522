/** The plane or the cylinder that some triangles lie on. */
import { diagonalise } from "../../../host/base/eigen.js";
import {
  cross,
  dot,
  minus,
  norm,
  perpendicular,
  plus,
  unit,
  type Vector,
  vectorAt,
} from "../../../host/base/vectors.js";
import type { Edges } from "../features/edges.js";

/** Triangles, by their numbers. */
export type Members = Uint32Array | readonly number[];

export interface Plane {
  readonly shape: "plane";
  readonly normal: Vector;
}

export interface Cylinder {
  readonly shape: "cylinder";
  readonly radius: number;
  readonly axis: Vector;
  /** The point of the axis that is level with the mean of the vertices. */
  readonly through: Vector;
}

export interface CylinderFit {
  readonly cylinder: Cylinder;
  /** How far the furthest vertex is off it. */
  readonly error: number;
  /** The variance of the normals about the axis: 0.02 for an arc of 30°, 0.18 for 90°, and 0.5 from 180° on. */
  readonly spread: number;
}

/** In the local frame. */
const FLATNESS = 1e-3;
/** The mean of a plane's unit normals is at least this long. */
const AGREEMENT = 0.9995;

export function cornersOf({ points, triangles }: Edges, triangle: number): Vector[] {
  return [0, 1, 2].map((corner) => vectorAt(points, triangles[3 * triangle + corner]));
}

export function centreOf(edges: Edges, triangle: number): Vector {
  return cornersOf(edges, triangle).reduce((sum, corner) => plus(sum, corner, 1 / 3), [0, 0, 0]);
}

export function areaOf({ areas }: Edges, members: Members): number {
  let area = 0;
  for (const triangle of members) area += areas[triangle];
  return area;
}

/** The mean, by area, of a vector on each triangle. */
export function meanOf(edges: Edges, members: Members, value: (triangle: number) => Vector): Vector {
  const area = areaOf(edges, members) || 1;
  let sum: Vector = [0, 0, 0];
  for (const triangle of members) sum = plus(sum, value(triangle), edges.areas[triangle] / area);
  return sum;
}

/** The least and the greatest of a value at the vertices. */
export function rangeOf(edges: Edges, members: Members, value: (point: Vector) => number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const triangle of members) {
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const found = value(vectorAt(edges.points, edges.triangles[corner]));
      if (found < low) low = found;
      if (found > high) high = found;
    }
  }
  return [low, high];
}

export function meanNormal(edges: Edges, members: Members): Vector {
  return meanOf(edges, members, (triangle) => vectorAt(edges.normals, triangle));
}

/** Undefined unless the triangles are flat, but for noise. */
export function fitPlane(edges: Edges, members: Members): Plane | undefined {
  const mean = meanNormal(edges, members);
  if (norm(mean) < AGREEMENT) return undefined;
  const normal = unit(mean);
  const [low, high] = rangeOf(edges, members, (point) => dot(point, normal));
  return high - low < FLATNESS ? { shape: "plane", normal } : undefined;
}

/** From the axis to a point, at right angles to the axis. */
export function outFrom({ axis, through }: Pick<Cylinder, "axis" | "through">, point: Vector): Vector {
  const offset = minus(point, through);
  return plus(offset, axis, -dot(offset, axis));
}

export function errorOf(edges: Edges, members: Members, cylinder: Cylinder): number {
  return rangeOf(edges, members, (point) => Math.abs(norm(outFrom(cylinder, point)) - cylinder.radius))[1];
}

/** How far the furthest vertex is off the cone about a cylinder's axis that fits best, and the slope of that cone. */
export function taperOf(edges: Edges, members: Members, cylinder: Cylinder): { error: number; slope: number } {
  const height = (point: Vector) => dot(minus(point, cylinder.through), cylinder.axis);
  const excess = (point: Vector) => norm(outFrom(cylinder, point)) - cylinder.radius;
  let [products, squares] = [0, 0];
  for (const triangle of members) {
    for (const corner of cornersOf(edges, triangle)) {
      products += height(corner) * excess(corner);
      squares += height(corner) ** 2;
    }
  }
  const slope = products / squares;
  return { slope, error: rangeOf(edges, members, (point) => Math.abs(excess(point) - slope * height(point)))[1] };
}

/** The axis is the direction that the normals have least of. The error is not finite for flat triangles. */
export function fitCylinder(edges: Edges, members: Members): CylinderFit {
  const [matrix, basis] = [new Float64Array(9), new Float64Array(9)];
  const area = areaOf(edges, members);
  for (const triangle of members) {
    const normal = vectorAt(edges.normals, triangle);
    for (let at = 0; at < 9; at++) matrix[at] += (edges.areas[triangle] / area) * normal[at % 3] * normal[(at / 3) | 0];
  }
  diagonalise(matrix, basis);
  const [least, middle] = [0, 1, 2].sort((a, b) => matrix[4 * a] - matrix[4 * b]);
  const cylinder = circleAbout(edges, members, [basis[least], basis[3 + least], basis[6 + least]]);
  const error = Number.isFinite(cylinder.radius) ? errorOf(edges, members, cylinder) : Infinity;
  return { cylinder, error, spread: matrix[4 * middle] };
}

/** Kåsa's fit, which is least squares on x² + y² = 2ax + 2by + c, about the mean of the vertices. */
function circleAbout(edges: Edges, members: Members, axis: Vector): Cylinder {
  const u = perpendicular(axis);
  const v = cross(axis, u);
  const origin = centreOf(edges, members[0]);
  const [xs, ys] = [new Float64Array(3 * members.length), new Float64Array(3 * members.length)];
  let [meanX, meanY, level] = [0, 0, 0];
  for (let at = 0; at < xs.length; at++) {
    const offset = minus(vectorAt(edges.points, edges.triangles[3 * members[(at / 3) | 0] + (at % 3)]), origin);
    xs[at] = dot(offset, u);
    ys[at] = dot(offset, v);
    meanX += xs[at] / xs.length;
    meanY += ys[at] / xs.length;
    level += dot(offset, axis) / xs.length;
  }
  let [xx, xy, yy, xr, yr] = [0, 0, 0, 0, 0];
  for (let at = 0; at < xs.length; at++) {
    const x = xs[at] - meanX;
    const y = ys[at] - meanY;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xr += x * (x * x + y * y);
    yr += y * (x * x + y * y);
  }
  const determinant = 2 * (xx * yy - xy * xy);
  const [a, b] = [(xr * yy - yr * xy) / determinant, (yr * xx - xr * xy) / determinant];
  const radius = Math.sqrt(a * a + b * b + (xx + yy) / xs.length);
  return {
    shape: "cylinder",
    radius,
    axis,
    through: plus(plus(plus(origin, axis, level), u, meanX + a), v, meanY + b),
  };
}
