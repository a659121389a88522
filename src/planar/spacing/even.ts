/** Quads fill a face only if it has an even number of edges. */
import { bucketsOf } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { MeshwrightError } from "../../../host/base/errors.js";
import { membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import type { Point } from "../../geometry/planar/curve.js";
import { VOID } from "../../geometry/planar/outline.js";
import type { Courses } from "./courses.js";
import { type Division, type Profile, wantedEdges } from "./divide.js";

/**
 * Changes some counts by one. The faces and the void are joined in a spanning tree of the courses that bear a change
 * best; from its leaves inwards, each odd face passes its oddness to its parent.
 */
export function evened(
  mesh: Triangulation,
  division: Division,
  { list }: Courses,
  profiles: readonly Profile[],
  counts: readonly number[],
  names: { placeText(point: Point): string },
): number[] {
  const { sides, isOdd, outside } = facesBeside(mesh, division, list.length);
  const others = counts.map((count, at) => (count > 3 && wantedEdges(profiles[at]) < count ? count - 1 : count + 1));
  const harm = others.map((count, at) => Math.abs(Math.log(count / wantedEdges(profiles[at]))));
  const joined = new Components(isOdd.length);
  const tree = [...list.keys()]
    .filter((course) => !list[course].split)
    .sort((one, other) => harm[one] - harm[other])
    .filter((course) => joined.join(sides[2 * course], sides[2 * course + 1]));

  const ends = Uint32Array.from(tree.flatMap((course) => [sides[2 * course], sides[2 * course + 1]]));
  const byFace = bucketsOf(ends, isOdd.length);
  const left = Array.from(isOdd, (_, face) => byFace.starts[face + 1] - byFace.starts[face]);
  const leaves = [...left.keys()].filter((face) => left[face] === 1);
  const isUsed = new Uint8Array(tree.length);
  const result = [...counts];
  for (const face of leaves) {
    const end = membersOf(byFace, face).find((each) => !isUsed[each >> 1]);
    if (face === outside || end === undefined) continue;
    const parent = ends[end ^ 1];
    isUsed[end >> 1] = 1;
    if (isOdd[face]) result[tree[end >> 1]] = others[tree[end >> 1]];
    isOdd[parent] ^= isOdd[face];
    isOdd[face] = 0;
    if (--left[parent] === 1) leaves.push(parent);
  }
  const odd = isOdd.findIndex((flag, face) => flag === 1 && face !== outside);
  if (odd < 0) return result;
  const place = names.placeText(list[sides.indexOf(odd) >> 1].track.points[0]);
  const cause = `quads need an even number of edges round a face, and --divide gives the one at ${place} an odd number`;
  throw new MeshwrightError("bad-option", `${cause}. Change a count by one.`);
}

/** The two faces of each course. A face is known by its first triangle, and all of the void is one. */
function facesBeside(mesh: Triangulation, { courses }: Division, courseCount: number) {
  const { twins, fixed, regions } = mesh;
  const faces = new Components(mesh.edgeCount / 3);
  const outside = regions.indexOf(VOID);
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (regions[triangleOf(edge)] === VOID) faces.join(triangleOf(edge), outside);
    else if (!fixed[edge] && twins[edge] !== NONE) faces.join(triangleOf(edge), triangleOf(twins[edge]));
  }
  const sides = new Uint32Array(2 * courseCount);
  const isOdd = new Uint8Array(mesh.edgeCount / 3);
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (!fixed[edge]) continue;
    const course = courses[fixed[edge] - 1];
    sides[2 * course] = faces.root(triangleOf(edge));
    sides[2 * course + 1] = faces.root(triangleOf(twins[edge]));
    isOdd[sides[2 * course]] ^= 1;
  }
  return { sides, isOdd, outside };
}
