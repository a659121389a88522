/** Closes T-junctions, and the cracks between faces that were triangulated one by one. */
import { gather } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { PointTree } from "../../../host/trees/point-tree.js";
import type { Effort } from "./effort.js";
import { CORNERS } from "./facet.js";
import type { Findings } from "./findings.js";
import { MATCH_COST, openSides, runTogether, SLENDER } from "./open-sides.js";
import { boxAround, distance, distanceToSegment } from "./segments.js";
import type { Soup } from "./soup.js";
import { Splits } from "./splits.js";
import { weldTwins } from "./twins.js";

/** Narrow cracks are closed first. Each round reaches this much further. */
const WIDENING = 4;

/** A vertex, and the open side across the crack from it. */
interface Match {
  readonly from: number;
  readonly side: number;
  readonly reach: number;
}

export async function stitch(
  soup: Soup,
  tolerance: number,
  widest: number,
  findings: Findings,
  effort: Effort,
): Promise<Soup> {
  let result = await weldTwins(soup, widest, findings, effort);
  for (let reach = tolerance; reach < WIDENING * widest; reach *= WIDENING) {
    // Where three faces meet, the first pass may join only two.
    for (let pass = 0; pass < 2; pass++) {
      const matches = await matchRims(result, Math.min(reach, widest), tolerance, effort);
      if (matches.length === 0) break;
      for (const { from } of matches) findings.add("crack", result.corner(from));
      result = joinRims(result, matches);
    }
  }
  return result;
}

/** For the corners at both ends of each open side, the nearest other open side in reach. */
async function matchRims(soup: Soup, widest: number, tolerance: number, effort: Effort): Promise<Match[]> {
  const { triangles } = soup;
  const open = openSides(soup);
  const ends = Uint32Array.from({ length: 2 * open.length }, (_, at) =>
    at % 2 ? nextEdge(open[at >> 1]) : open[at >> 1],
  );
  const tree = new PointTree(gather(soup.points, 3, gather(triangles, 1, ends)));
  const lengths = Float64Array.from(open, (side) => soup.length(side));
  const best = new Map<number, Match & { gap: number }>();

  for (const [rim, side] of open.entries()) {
    const [a, b] = [soup.corner(side), soup.corner(nextEdge(side))];
    tree.within(boxAround([a, b], widest), (end) => {
      effort.spend(MATCH_COST);
      const from = ends[end];
      const vertex = triangles[from];
      if (vertex === triangles[side] || vertex === soup.end(side) || vertex === triangles[previousEdge(side)]) return;
      const reach = Math.max(tolerance, Math.min(widest, SLENDER * lengths[rim], SLENDER * lengths[end >> 1]));
      const gap = distanceToSegment(soup.corner(from), a, b);
      if (gap > reach || gap >= (best.get(vertex)?.gap ?? Infinity)) return;
      if (gap > tolerance && !runTogether(soup, side, open[end >> 1])) return;
      best.set(vertex, { from, side, reach, gap });
    });
    if (effort.isDue) await effort.pause(a);
  }
  return [...best.values()];
}

/** A vertex near an end of its side becomes one with it. Any other divides the side. */
function joinRims(soup: Soup, matches: readonly Match[]): Soup {
  const { triangles, points } = soup;
  const same = new Components(points.length / 3);
  const splits = new Splits(points);
  for (const { from, side, reach } of matches) {
    const [toStart, toEnd] = [side, nextEdge(side)].map((end) => distance(soup.corner(from), soup.corner(end)));
    if (Math.min(toStart, toEnd) > reach) splits.add(triangles[side], soup.end(side), triangles[from]);
    else same.join(triangles[from], toStart < toEnd ? triangles[side] : soup.end(side));
  }
  return divided(soup, splits).merged((vertex) => same.root(vertex));
}

/** With the vertices on the sides of each triangle as corners too. */
function divided(soup: Soup, splits: Splits): Soup {
  const corners: number[] = [];
  const parents: number[] = [];
  for (let triangle = 0; triangle < soup.count; triangle++) {
    const [a, b, c] = CORNERS.map((k) => soup.triangles[3 * triangle + k]);
    if (!splits.has(a, b) && !splits.has(b, c) && !splits.has(c, a)) {
      corners.push(a, b, c);
      parents.push(triangle);
      continue;
    }
    const [first, second, third] = [splits.path(a, b), splits.path(b, c), splits.path(c, a)];
    // Cuts from the vertex after b to a, and to the vertex after c, leave one fan over each side.
    const apex = second[1] ?? c;
    const fans = [
      { path: [...first, b], apex },
      { path: [...second.slice(1), c], apex: third[1] ?? a },
      { path: [...third.slice(1), a], apex },
    ];
    for (const { path, apex } of fans) {
      for (let at = 1; at < path.length; at++) {
        if (apex === path[at - 1] || apex === path[at]) continue;
        corners.push(path[at - 1], path[at], apex);
        parents.push(triangle);
      }
    }
  }
  return soup.derived(Uint32Array.from(corners), Uint32Array.from(parents));
}
