/** The flat faces of a surface that lie across the axes. */
import { indicesWhere } from "../../../host/base/arrays.js";
import type { Edges } from "./edges.js";

export interface Plane {
  /** Its coordinate on the axis. */
  readonly at: number;
  readonly area: number;
}

/** A normal within this many radians of an axis is taken to run along it. */
const SQUARE = 5e-3;
/** Faces this near each other, in the local frame, lie in one plane. */
const COPLANAR = 2e-5;

/** Ascending. */
export function planesAcross({ points, triangles, normals, areas }: Edges, axis: number): Plane[] {
  const height = (triangle: number, corner = 0) => points[3 * triangles[3 * triangle + corner] + axis];
  const isLevel = (triangle: number) =>
    areas[triangle] > 0 &&
    Math.abs(normals[3 * triangle + axis]) > 1 - SQUARE ** 2 / 2 &&
    Math.abs(height(triangle, 1) - height(triangle)) + Math.abs(height(triangle, 2) - height(triangle)) < COPLANAR;
  const planes: { at: number; area: number }[] = [];
  for (const triangle of indicesWhere(areas.length, isLevel).sort((a, b) => height(a) - height(b))) {
    const last = planes.at(-1);
    if (last && height(triangle) - last.at < COPLANAR) last.area += areas[triangle];
    else planes.push({ at: height(triangle), area: areas[triangle] });
  }
  return planes;
}
