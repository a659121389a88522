import type { Task } from "../../../host/base/task.js";
import type { Point } from "../../geometry/planar/curve.js";
import { pointText } from "../../geometry/planar/faults.js";
import type { Outline } from "../../geometry/planar/outline.js";
import { boundsOfOutline, covers } from "../../geometry/planar/rings.js";
import { type Depths, refuseDepths } from "./depths.js";
import { extentOf, interpolant, type Sampler } from "./interpolate.js";

/** The domain is probed on a lattice with this many points a side. */
const PROBES = 24;
/** More of the domain than this share beyond the data is worth a warning. */
const UNCOVERED = 0.02;

/**
 * The depth at any x, y of the outline as it was read, positive below the datum. Longitudes may differ from those of
 * the data by 360. Unless `positive` is known, the sign is the one under which most of the domain is wet.
 */
export function depthSampler(depths: Depths, outline: Outline, task: Task): Sampler {
  const [x0, y0, x1, y1] = extentOf(depths);
  const [left, bottom, right, top] = boundsOfOutline(outline);
  const isInDegrees = Math.max(-x0, x1, -left, right) <= 540 && Math.max(-y0, y1, -bottom, top) <= 91;
  const beyond = (x: number) => Math.max(0, x0 - x, x - x1);
  const wrapped = (x: number) => {
    const other = x < x0 ? x + 360 : x - 360;
    return isInDegrees && beyond(other) < beyond(x) ? other : x;
  };
  const valueAt = interpolant(depths);

  const lattice = Array.from(
    { length: PROBES ** 2 },
    (_, at): Point => [
      left + ((right - left) * ((at % PROBES) + 0.5)) / PROBES,
      bottom + ((top - bottom) * (Math.floor(at / PROBES) + 0.5)) / PROBES,
    ],
  );
  const inside = lattice.filter((point) => covers(outline, point));
  const probes = inside.length > 0 ? inside : lattice;
  const covered = probes.filter(([x, y]) => beyond(wrapped(x)) === 0 && y >= y0 && y <= y1);
  const range = (...box: number[]) =>
    [0, 2].map((at) => pointText([box[at], box[at + 1]], box[2] - box[0])).join(" to ");
  const extents = `the data reach from ${range(x0, y0, x1, y1)}, and the domain from ${range(left, bottom, right, top)}`;
  const overlaps =
    y0 <= top &&
    y1 >= bottom &&
    [0, 360, -360].some((turn) => (isInDegrees || turn === 0) && x0 <= right + turn && x1 >= left + turn);
  if (!overlaps) refuseDepths(depths.name, `${extents}. Give both in the same coordinates`);
  if (covered.length < (1 - UNCOVERED) * probes.length) {
    task.warn(`${depths.name}: ${extents}. Beyond the data, the nearest depth is taken.`);
  }

  const vote = (covered.length > 0 ? covered : probes).reduce(
    (sum, [x, y]) => sum + Math.sign(valueAt(wrapped(x), y)),
    0,
  );
  const sign = (depths.positive ?? (vote > 0 ? "down" : "up")) === "down" ? 1 : -1;
  return (x, y) => 0 + sign * valueAt(wrapped(x), y);
}
