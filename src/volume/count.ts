import { greatest } from "../../host/base/arrays.js";
import { shapeErrors, shapeSamples } from "../sizing/shape.js";
import { type Layout, layOut, type Problem, refuseTooMany, type SizesFor, SLACK, sizeForCount } from "./layout.js";

/** A count is aimed at from below, and taken once it is this near. */
const NEAR_COUNT = 0.95;
const FAR_OFF = 0.2;
const MOST_TRIES = 10;
/** With a count, a shape error below this share of the diagonal is let pass. */
const CLOSE_ENOUGH = 0.003;
/** Creases are followed at any size, so curved faces can be held to this share of the usual error. */
const SAG_SHARE = 0.65;
/** With a count, this share of it may go to details that the mesh can do without. */
const WISHED_SHARE = 0.12;

/** Searches for the size that gives a count. Transitions cost quality, so a grid that fits well enough gets none. */
export async function forCount(problem: Problem, count: number, cap: number, uniform: boolean, sizesFor: SizesFor) {
  refuseTooMany(problem, count);
  const { solid, job } = problem;
  const aim = ((1 + NEAR_COUNT) / 2) * count;
  let size = Math.min(cap, sizeForCount(problem, aim));
  const isPlain =
    uniform ||
    (!solid.features && greatest(await shapeErrors(solid, shapeSamples(solid, size), size, job)) < 2 * SLACK * size);
  let rounding: number | undefined;
  let ratio: number | undefined;
  async function attempt(value: number): Promise<Layout> {
    const close = CLOSE_ENOUGH * solid.frame.diagonal;
    const slack = Math.max(SLACK * value, close) * (solid.features ? SAG_SHARE : 1);
    const layout = await layOut(problem, {
      ...sizesFor(Math.min(cap, value), isPlain ? Infinity : slack),
      rounding,
      allowance: WISHED_SHARE * count,
    });
    if (!solid.features) return layout;
    // Layers and pads change the count, and take time to plan. So the last ratio stands in while it is far off.
    const isNear = ratio ? Math.abs((ratio * layout.count) / count - 1) < FAR_OFF : layout.count < 4 * count;
    if (isNear && layout.count > 0) ratio = (await layout.draft()).hexes.length / 8 / layout.count;
    return { ...layout, count: (ratio ?? 1) * layout.count };
  }

  const miss = (layout: Layout) => (layout.count > count ? layout.count / count - 0.9 : 1 - layout.count / count);
  let [low, high] = [0, Infinity];
  let best: Layout | undefined;
  for (let tries = 1; ; tries++) {
    const layout = await attempt(size);
    if (!best || miss(layout) < miss(best)) best = layout;
    if (miss(best) <= (1 - NEAR_COUNT) * Math.max(1, Math.min(2.5, tries - 2)) || tries === MOST_TRIES) return best;
    if (layout.count > count) low = size;
    else high = size;
    // A slab more or less between near planes may leap over the count. From here on, their number is held.
    if (tries === 3 && solid.features) [rounding, low, high] = [size, 0, Infinity];
    size *= Math.max(0.5, Math.min(2, (layout.count / aim) ** (layout.graded ? 1 / 2 : 1 / 2.7)));
    if (size <= low || size >= high) size = Math.sqrt(low * high);
  }
}
