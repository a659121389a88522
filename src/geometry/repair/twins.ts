import { Components } from "../../../host/base/components.js";
import { nextEdge, triangleOf } from "../../../host/base/half-edges.js";
import { dot, vectorAt } from "../../../host/base/vectors.js";
import { PointTree } from "../../../host/trees/point-tree.js";
import type { Effort } from "./effort.js";
import type { Findings } from "./findings.js";
import { MATCH_COST, openSides, runTogether, SLENDER } from "./open-sides.js";
import { boxAround, distance } from "./segments.js";
import type { Soup } from "./soup.js";

/** Joins open sides that are each other's nearest, with both ends no further apart than `widest`. */
export async function weldTwins(soup: Soup, widest: number, findings: Findings, effort: Effort): Promise<Soup> {
  const open = openSides(soup);
  const middles = new Float64Array(3 * open.length);
  for (const [at, side] of open.entries()) middles.set(soup.midpoint(soup.edges.of[side]), 3 * at);
  const tree = new PointTree(middles);
  const nearest = new Int32Array(open.length).fill(-1);
  for (const [at, side] of open.entries()) {
    let least = Math.min(widest, SLENDER * soup.length(side));
    tree.within(boxAround([vectorAt(middles, at)], least), (other) => {
      effort.spend(MATCH_COST);
      if (triangleOf(open[other]) === triangleOf(side)) return;
      const gap = Math.max(
        ...facingEnds(soup, side, open[other]).map(([a, b]) => distance(soup.corner(a), soup.corner(b))),
      );
      if (gap < least && runTogether(soup, side, open[other])) [nearest[at], least] = [other, gap];
    });
    if (effort.isDue) await effort.pause(soup.corner(side));
  }

  const same = new Components(soup.points.length / 3);
  for (const [at, other] of nearest.entries()) {
    if (other < at || nearest[other] !== at) continue;
    for (const [a, b] of facingEnds(soup, open[at], open[other])) {
      if (same.join(soup.triangles[a], soup.triangles[b])) findings.add("crack", soup.corner(a));
    }
  }
  return soup.merged((vertex) => same.root(vertex));
}

/** The corners at the ends of two sides, in pairs. */
function facingEnds(soup: Soup, one: number, other: number): number[][] {
  const ends = [other, nextEdge(other)];
  if (dot(soup.along(one), soup.along(other)) < 0) ends.reverse();
  return [one, nextEdge(one)].map((corner, at) => [corner, ends[at]]);
}
