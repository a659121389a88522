import { groupBy } from "../../model/runs.js";
import { type Curve, pointAt, spanCount } from "./curve.js";
import { type Outline, VOID } from "./outline.js";
import { areaWithin, backwards } from "./rings.js";

/** Counts the walks along the boundary that run round the domain, and round a hole. A hole that touches the rim is a bay. */
export function loopsOf({ strands }: Outline): { outlines: number; holes: number } {
  const shore = strands.flatMap(({ curve, from, to, left, right }) =>
    right === VOID ? { curve, from, to } : left === VOID ? { curve: backwards(curve), from: to, to: from } : [],
  );
  const leaving = groupBy(shore, ({ from }) => from);
  const open = new Set(shore);
  const counts = { outlines: 0, holes: 0 };
  for (const first of open) {
    const origin = pointAt(first.curve, 0);
    let area = 0;
    for (let strand = first; open.delete(strand); ) {
      const { curve, to } = strand;
      area += areaWithin(curve, origin);
      const back = bearing(curve, spanCount(curve), -1);
      const turn = (next: Curve) => (back - bearing(next, 0, 1) + 2 * Math.PI) % (2 * Math.PI);
      [strand] = (leaving.get(to) ?? [strand]).toSorted((one, other) => turn(one.curve) - turn(other.curve));
    }
    counts[area > 0 ? "outlines" : "holes"]++;
  }
  return counts;
}

/** From an end of a curve to a point a little way along it. */
function bearing(curve: Curve, end: number, way: number): number {
  const [[x, y], [u, v]] = [pointAt(curve, end), pointAt(curve, end + way / 100)];
  return Math.atan2(v - y, u - x);
}
