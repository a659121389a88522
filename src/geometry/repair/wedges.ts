/** What lies between the faces round an edge. */
import { membersOf } from "../../../host/base/groups.js";
import { previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { plus } from "../../../host/base/vectors.js";
import { Plane } from "./plane.js";
import type { Soup } from "./soup.js";

/** Faces at angles closer than this lie on each other. */
const SAME_ANGLE = 1e-4;
/** Angles are counted from here, where no face of an aligned part lies. */
const ASKEW = 0.4321;

/**
 * The sides of an edge, anticlockwise about its direction. A side that runs that way faces the next one.
 * Of pieces that lie on each other, the first is taken to be in front, at all of its edges.
 */
export function sidesAround(soup: Soup, edge: number): number[] {
  const first = soup.firstSide(edge);
  const plane = new Plane(soup.corner(first), plus([0, 0, 0], soup.along(first), soup.direction(first)));
  const spokes = Array.from(membersOf(soup.edges, edge), (side) => {
    const [x, y] = plane.toLocal(soup.corner(previousEdge(side)));
    return { side, angle: (Math.atan2(y, x) + 2 * Math.PI + ASKEW) % (2 * Math.PI) };
  });
  const pieceOf = (side: number) => soup.pieces.of[triangleOf(side)];
  spokes.sort((a, b) => {
    if (Math.abs(a.angle - b.angle) > SAME_ANGLE) return a.angle - b.angle;
    return pieceOf(a.side) < pieceOf(b.side) ? soup.direction(a.side) : -soup.direction(b.side);
  });
  return spokes.map(({ side }) => side);
}

/** For each side of a closed soup, the one with which it bounds a wedge of the solid, or one of the space outside. */
export function pairSides(soup: Soup, wedge: "solid" | "space"): Int32Array {
  const partners = new Int32Array(soup.triangles.length).map((_, side) => soup.partner(side));
  const opening = wedge === "solid" ? -1 : 1;
  for (const edge of soup.edgesWhere((uses) => uses > 2)) {
    const sides = sidesAround(soup, edge);
    const waiting: number[] = [];
    // As brackets are matched; twice round, for the wedge in which the order starts.
    for (const [at, side] of [...sides, ...sides].entries()) {
      if (soup.direction(side) === opening) {
        if (at < sides.length) waiting.push(side);
      } else if (partners[side] < 0 && waiting.length > 0) {
        partners[side] = waiting.pop() as number;
        partners[partners[side]] = side;
      }
    }
  }
  return partners;
}
