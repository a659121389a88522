/** A draft whose boundary has the solid's topology, if refinement can give it that. */
import { gather } from "../../host/base/arrays.js";
import { closedTopology } from "../geometry/topology.js";
import { shapeSamples, thinSamples } from "../sizing/shape.js";
import { chooseLayout, type Wishes } from "./choose.js";
import { type Demand, type Layout, layOut, type Problem, refinementCount } from "./layout.js";
import type { TiedDraft } from "./sharp/bind.js";
import { type Skin, skinOf } from "./skin.js";

export interface Sketch {
  readonly layout: Layout;
  readonly draft: TiedDraft;
  readonly skin: Skin;
  /** How far its Euler number and its number of shells are from the geometry's. */
  readonly mismatch: number;
}

/** In each round of mending the topology, walls and gaps thinner than this many sizes are refined. */
const THIN = [0.6, 1, 1.5, 1.5, 1.5];
/** With features, thin places have been seen to already. Those that taper to nothing would take every round. */
const THIN_WITH_FEATURES = [1.2];

async function sketchOf({ solid }: Problem, layout: Layout): Promise<Sketch> {
  const draft = await layout.draft();
  const skin = skinOf(draft);
  const found = closedTopology(skin.quads, 4, draft.freedom.length);
  const { euler, shells } = solid.topology ?? found;
  return { layout, draft, skin, mismatch: Math.abs(found.euler - euler) + Math.abs(found.shells - shells) };
}

/**
 * Refines thin walls and narrow gaps while the topology is wrong, unless an earlier try has had to accept as much.
 * Refinement that does not help is not kept.
 */
export async function mendTopology(problem: Problem, wishes: Wishes, layout: Layout, accepted = 0): Promise<Sketch> {
  let best = await sketchOf(problem, layout);
  let last = best;
  if (wishes.uniform || (accepted > 0 && best.mismatch > 0)) return best;
  for (const thin of problem.details ? THIN_WITH_FEATURES : THIN) {
    if (best.mismatch === 0) break;
    const { sizes, sizeAt } = last.layout;
    const places = await thinPlaces(problem, last.layout, thin);
    const demandAt = (at: number): Demand => ({ point: places.subarray(at, at + 3), below: sizeAt(places, at) });
    const all = Array.from({ length: places.length / 3 }, (_, place) => demandAt(3 * place));
    const more = all.filter(({ below }) => below >= 2 * sizes.floor);
    if (more.length === 0) continue;
    const demands = [...sizes.demands, ...more];
    if (problem.details && (await refinementCount(problem, { ...sizes, demands })) > layout.count) break;
    const next = await (wishes.count
      ? chooseLayout(problem, wishes, demands)
      : layOut(problem, { ...sizes, demands }, layout));
    if (next.count > Math.max(best.layout.count, 1.15 * (wishes.count ?? Infinity))) break;
    last = await sketchOf(problem, next);
    if (last.mismatch < best.mismatch) best = last;
  }
  return best;
}

/** Where the part, or the space beside it, is thinner than this many sizes. */
async function thinPlaces({ solid, job }: Problem, layout: Layout, thin: number): Promise<Float64Array> {
  const samples = shapeSamples(solid, layout.sizes.size);
  const depths = new Float64Array(samples.length / 3).map((_, at) => thin * layout.sizeAt(samples, 3 * at));
  return gather(samples, 3, await thinSamples(solid, samples, depths, job));
}
