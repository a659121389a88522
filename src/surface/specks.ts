import { gather, indicesWhere } from "../../host/base/arrays.js";
import { Components } from "../../host/base/components.js";
import { nearestSources, type Solid } from "../geometry/solid.js";
import type { Sketch } from "./sketch.js";

/** A shell around one point of the grid has 6 polygons; this many go round four or five points. */
const SPECK_POLYGONS = 24;

/**
 * The tip of a wedge is thinner than any cell, so the grid sees it as a row of islands. A small shell is dropped unless
 * it is the largest that was found on some connected piece of the solid's triangles.
 */
export function withoutSpecks({ triangles, vertexCount, cycles, samples }: Sketch, solid: Solid): Uint32Array {
  const shells = joinedBy(triangles, vertexCount);
  const shellOf = (polygon: number) => shells.root(cycles.of[4 * polygon]);
  const sizes = new Uint32Array(vertexCount);
  for (let polygon = 0; polygon < samples.loose.length; polygon++) sizes[shellOf(polygon)]++;
  if (!sizes.some((size) => size > 0 && size <= SPECK_POLYGONS)) return triangles;

  const pieces = joinedBy(solid.triangles, solid.points.length / 3);
  const largest = new Map<number, number>();
  for (const [polygon, triangle] of nearestSources(solid.bvh, samples.points).entries()) {
    const piece = pieces.root(solid.triangles[3 * triangle]);
    const [shell, rival] = [shellOf(polygon), largest.get(piece)];
    if (rival === undefined || sizes[shell] > sizes[rival]) largest.set(piece, shell);
  }
  const needed = new Set(largest.values());
  const kept = indicesWhere(triangles.length / 3, (triangle) => {
    const shell = shells.root(triangles[3 * triangle]);
    return sizes[shell] > SPECK_POLYGONS || needed.has(shell);
  });
  return gather(triangles, 3, kept);
}

function joinedBy(triangles: Uint32Array, vertexCount: number): Components {
  const components = new Components(vertexCount);
  for (let at = 0; at < triangles.length; at++) if (at % 3 > 0) components.join(triangles[at - 1], triangles[at]);
  return components;
}
