/** Reads the winding number beside a piece of a surface, to tell what the piece is to the rest. */
import { gather } from "../../../host/base/arrays.js";
import { plus, unit } from "../../../host/base/vectors.js";
import { solidAngle } from "../../../host/trees/winding.js";
import type { Soup } from "./soup.js";

const PROBES = 16;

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

/** `own` spares the work of finding that value, where it is known. */
export function probe(soup: Soup, members: Uint32Array, offset: number, own?: number): Probe[] {
  const corners = own === undefined ? gather(soup.points, 3, gather(soup.triangles, 3, members)) : new Float64Array();
  return spreadOver(soup, members, Math.min(PROBES, members.length)).map((triangle) => {
    const [centre, normal] = [soup.centre(triangle), unit(soup.normal(triangle))];
    const front = plus(centre, normal, offset);
    let angle = 0;
    for (let at = 0; at < corners.length; at += 9) angle += solidAngle(corners, at, front[0], front[1], front[2]);
    const level = own ?? angle / (4 * Math.PI) + 0.5;
    return {
      own: level,
      before: soup.winding(front) - (level - 0.5),
      behind: soup.winding(plus(centre, normal, -offset)) - (level + 0.5),
    };
  });
}

export function meanOf(probes: readonly Probe[], value: (probe: Probe) => number): number {
  return probes.reduce((sum, each) => sum + value(each), 0) / probes.length;
}
