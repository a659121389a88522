/** Gives parts that touch only along an edge or at a point vertices of their own there. */
import { gather } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { groupsOf, membersOf } from "../../../host/base/groups.js";
import { Growing } from "../../../host/base/growing.js";
import { nextEdge, triangleOf } from "../../../host/base/half-edges.js";
import type { Findings } from "./findings.js";
import { Soup } from "./soup.js";
import { pairSides } from "./wedges.js";

/** Of a closed soup. Afterwards every edge has two faces, and every vertex one fan of them. */
export function separate(soup: Soup, findings: Findings): Soup {
  const partners = pairSides(soup, "solid");
  const sets = new Components(partners.length);
  for (let side = 0; side < partners.length; side++) if (partners[side] >= 0) sets.join(side, nextEdge(partners[side]));

  const fanCounts = new Uint32Array(soup.points.length / 3);
  let isPinched = false;
  for (let corner = 0; corner < partners.length; corner++) {
    if (sets.root(corner) !== corner || ++fanCounts[soup.triangles[corner]] !== 2) continue;
    findings.add("pinch", soup.corner(corner));
    isPinched = true;
  }
  if (!isPinched) return divideShared(soup, partners);
  const fans = groupsOf(sets, partners.length);
  const vertices = gather(soup.triangles, 1, gather(fans.items, 1, fans.starts.subarray(0, fans.count)));
  return divideShared(new Soup(gather(soup.points, 3, vertices), fans.of, soup.patches, soup.marks), partners);
}

/** Two wedges may still share both ends of an edge. Then each gets a vertex of its own in the middle. */
function divideShared(soup: Soup, partners: Int32Array): Soup {
  if (2 * soup.edges.count === partners.length) return soup;
  const points = new Growing(soup.points);
  const addPoint = (point: readonly number[]) => {
    for (const value of point) points.push(value);
    return points.length / 3 - 1;
  };
  const middles = new Map<number, number>();
  for (const edge of soup.edgesWhere((uses) => uses > 2)) {
    for (const side of membersOf(soup.edges, edge)) {
      middles.set(side, middles.get(partners[side]) ?? addPoint(soup.midpoint(edge)));
    }
  }
  const divided = new Set([...middles.keys()].map(triangleOf));
  const corners: number[] = [];
  const parents: number[] = [];
  for (let triangle = 0; triangle < soup.count; triangle++) {
    const sides = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
    const loop = sides.flatMap((side) => [soup.triangles[side], middles.get(side) ?? []].flat());
    if (divided.has(triangle)) {
      const centre = addPoint(soup.centre(triangle));
      for (const [at, vertex] of loop.entries()) corners.push(vertex, loop[(at + 1) % loop.length], centre);
    } else {
      corners.push(...loop);
    }
    while (3 * parents.length < corners.length) parents.push(triangle);
  }
  return soup.derived(Uint32Array.from(corners), Uint32Array.from(parents), points.toArray());
}
