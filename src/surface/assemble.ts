import { bucketsOf } from "../../host/base/arrays.js";
import { nearestTriangles, type Solid } from "../geometry/solid.js";
import { bareMesh, type Group, type Mesh } from "../model/mesh.js";
import type { Surface } from "./polish.js";

/** A surface as a mesh in the geometry's own coordinates, with the names of its region and patches. */
export function assemble(surface: Surface, solid: Solid): Mesh {
  const block = { type: "tri", order: 1, region: 1, nodes: surface.triangles } as const;
  return {
    ...bareMesh(solid.frame.toWorld(surface.points), [block]),
    regionNames: { 1: solid.name },
    groups: solid.patchNames.some(Boolean) ? groupsOf(surface, solid) : [],
  };
}

/** Each triangle goes to the patch that is nearest its centre. A group holds a triangle by listing all of its sides. */
function groupsOf({ points, triangles }: Surface, solid: Solid): Group[] {
  const centres = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at++) {
    for (let axis = 0; axis < 3; axis++) centres[at - (at % 3) + axis] += points[3 * triangles[at] + axis] / 3;
  }
  const patches = nearestTriangles(solid, centres).map((triangle) => solid.patches[solid.bvh.source[triangle]]);
  const { starts, items } = bucketsOf(patches, solid.patchNames.length);
  const groups = solid.patchNames.map((name, patch) => {
    const members = items.subarray(starts[patch], starts[patch + 1]);
    const sides = new Uint32Array(9 * members.length);
    for (const [at, triangle] of members.entries()) sides.set([0, triangle, 0, 0, triangle, 1, 0, triangle, 2], 9 * at);
    return { name, sides };
  });
  return groups.filter(({ name, sides }) => name && sides.length > 0);
}
