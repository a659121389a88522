import { cross, dot, perpendicular, plus, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Edges } from "./edges.js";

/** Normals this near each other belong to one plane. */
const SAME = 2e-3;
/** A direction counts if it has this share of the area. */
const WORTH = 0.02;
const CANDIDATES = 12;

/** Right-handed axes that the most flat area faces along. Undefined if the part's own do as well, or nothing is flat. */
export function mainAxes({ normals, areas }: Edges): Vector[] | undefined {
  const total = areas.reduce((sum, area) => sum + area);
  const bins = new Map<number, { area: number; sum: Vector }>();
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const normal = vectorAt(normals, triangle);
    const sign = Math.sign(dot(normal, [0.8191, 0.4713, 0.3271]));
    const key = normal.reduce((packed, value) => 2048 * packed + Math.round((sign * value) / SAME), 0);
    const { area, sum } = bins.get(key) ?? { area: 0, sum: [0, 0, 0] };
    bins.set(key, { area: area + areas[triangle], sum: plus(sum, normal, sign * areas[triangle]) });
  }
  const planes = [...bins.values()]
    .filter(({ area }) => area > 1e-4 * total)
    .sort((a, b) => b.area - a.area)
    .map(({ area, sum }) => ({ area, normal: unit(sum) }));
  const score = (axes: Vector[]) =>
    planes.reduce(
      (sum, { area, normal }) => sum + (axes.some((axis) => Math.abs(dot(axis, normal)) > 1 - 1e-8) ? area : 0),
      0,
    );

  let best: Vector[] | undefined;
  let most =
    score([
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]) +
    WORTH * total;
  for (const { normal: first } of planes.slice(0, CANDIDATES)) {
    const other = planes.find(({ normal }) => Math.abs(dot(first, normal)) < SAME)?.normal ?? perpendicular(first);
    const second = unit(plus(other, first, -dot(first, other)));
    const axes = [first, second, cross(first, second)];
    if (score(axes) > most) [best, most] = [axes, score(axes)];
  }
  return best;
}
