import { nearestSources } from "../geometry/solid.js";
import { bareMesh, type Mesh } from "../model/mesh.js";
import type { Brief } from "../select/brief.js";
import { groupsOn } from "../select/groups.js";
import type { Surface } from "./polish.js";

/** A surface as a mesh in the geometry's own coordinates, with the names of its region and patches. */
export async function assemble({ points, triangles }: Surface, brief: Brief): Promise<Mesh> {
  const { solid } = brief;
  const centres = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at++) {
    for (let axis = 0; axis < 3; axis++) centres[at - (at % 3) + axis] += points[3 * triangles[at] + axis] / 3;
  }
  return {
    ...bareMesh(solid.frame.toWorld(points), [{ type: "tri", order: 1, region: 1, nodes: triangles }]),
    regionNames: { 1: solid.name },
    groups: await groupsOn({ centres, triangles: () => nearestSources(solid.bvh, centres), sidesOf: allSides }, brief),
  };
}

/** A group holds a triangle by listing all of its sides. */
function allSides(triangles: Uint32Array): Uint32Array {
  const sides = new Uint32Array(9 * triangles.length);
  for (const [at, triangle] of triangles.entries()) sides.set([0, triangle, 0, 0, triangle, 1, 0, triangle, 2], 9 * at);
  return sides;
}
