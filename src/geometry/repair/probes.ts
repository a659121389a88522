/** Reads the winding number beside a piece of a surface, to tell what the piece is to the rest. */
import { gather } from "../../../host/base/arrays.js";
import { plus, unit, type Vector } from "../../../host/base/vectors.js";
import { nearTriangles, solidAngle } from "../../../host/trees/winding.js";
import type { Effort } from "./effort.js";
import type { Soup } from "./soup.js";

/** Faces are probed this many tolerances away. */
export const OFFSET = 4;
const PROBES = 16;
const OFF_CENTRE = [0.3719, 0.2903];

export interface Probe {
  /** The piece's own winding number on itself: 1/2 if it is closed, -1/2 if also inside out, 0 if it is flat. */
  readonly own: number;
  /** The winding number of all other triangles, just before the piece and just behind it. */
  readonly before: number;
  readonly behind: number;
}

/** Up to `count` of some triangles, each standing for about the same area. Large ones come several times. */
export function spreadOver(soup: Soup, members: Uint32Array, count: number): number[] {
  const step = soup.areaOf(members) / count;
  const chosen: number[] = [];
  let passed = 0;
  for (const triangle of members) {
    passed += soup.area(triangle);
    while ((chosen.length + 0.5) * step < passed && chosen.length < count) chosen.push(triangle);
  }
  return chosen;
}

/** The points just before and just behind a triangle. They are off its middle, which other faces often pass through. */
export function beside(soup: Soup, triangle: number, tolerance: number): Vector[] {
  const [first, normal] = [3 * triangle, unit(soup.normal(triangle))];
  const point = plus(plus(soup.corner(first), soup.along(first), OFF_CENTRE[0]), soup.along(first + 2), -OFF_CENTRE[1]);
  return [plus(point, normal, OFFSET * tolerance), plus(point, normal, -OFFSET * tolerance)];
}

/** For a closed piece, `own` is given, which spares the work of finding it. */
export async function probe(
  soup: Soup,
  members: Uint32Array,
  tolerance: number,
  effort: Effort,
  own = 0,
): Promise<Probe[]> {
  const ownAt = own === 0 && windingOf(soup, members);
  const chosen = spreadOver(soup, members, Math.min(PROBES, members.length));
  const place = soup.centre(members[0]);
  effort.spend(2 * chosen.length * nearTriangles(soup.bvh, soup.dipoles, place));
  await effort.pause(place);
  return chosen.map((triangle) => {
    const [front, back] = beside(soup, triangle, tolerance);
    const [before, behind] = ownAt ? [ownAt(front), ownAt(back)] : [own - 0.5, own + 0.5];
    return { own: (before + behind) / 2, before: soup.winding(front) - before, behind: soup.winding(back) - behind };
  });
}

function windingOf(soup: Soup, members: Uint32Array): (point: Vector) => number {
  if (members.length === soup.count) return (point) => soup.winding(point);
  const corners = gather(soup.points, 3, gather(soup.triangles, 3, members));
  return ([x, y, z]) => {
    let angle = 0;
    for (let at = 0; at < corners.length; at += 9) angle += solidAngle(corners, at, x, y, z);
    return angle / (4 * Math.PI);
  };
}

export function meanOf(probes: readonly Probe[], value: (probe: Probe) => number): number {
  return probes.reduce((sum, each) => sum + value(each), 0) / probes.length;
}
