/** The boundary of the region where a closed soup's winding number is positive (Zhou et al., Mesh Arrangements, 2016). */
import { Components } from "../../../host/base/components.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { dot } from "../../../host/base/vectors.js";
import { crossingsAlong } from "../../../host/trees/crossings.js";
import { Arrangement } from "./arrangement.js";
import { contactsIn } from "./contacts.js";
import type { Effort } from "./effort.js";
import { Facet } from "./facet.js";
import type { Findings } from "./findings.js";
import { type Fragments, fragmentsOf } from "./fragments.js";
import { CAP, type Soup } from "./soup.js";

const BATCH = 2048;

/** The outcome may have a few slivers too many or too few, where faces meet at the scale of the tolerance. */
export async function unite(soup: Soup, tolerance: number, findings: Findings, effort: Effort): Promise<Soup> {
  const arrangement = new Arrangement(soup, tolerance, effort);
  for await (const contact of contactsIn(soup, tolerance, effort)) arrangement.add(contact);
  await arrangement.settle();
  const fragments = await fragmentsOf(arrangement, effort);
  const regions = wholeRegions(arrangement);
  const known = new Map<number, number>();
  const facing = new Int8Array(fragments.soup.count);
  await effort.task.inBatches(facing.length, BATCH, (from, to) => {
    for (let fragment = from; fragment < to; fragment++) {
      const parent = fragments.parents[fragment];
      facing[fragment] = known.get(regions.root(parent)) ?? facingOf(soup, fragments, fragment);
      if (!arrangement.sketches.has(parent)) known.set(regions.root(parent), facing[fragment]);
    }
  });
  note(arrangement, fragments, facing, findings);
  return fragments.soup.flipped((fragment) => facing[fragment] < 0).filter((fragment) => facing[fragment] !== 0);
}

/**
 * The winding number of a closed soup just before a triangle, by one ray. The triangles that lie on it must be ignored;
 * `step` is how much the number rises through them and it.
 */
export function windingBefore(soup: Soup, triangle: number, step = 1, isIgnored = (_hit: number) => false): number {
  const normal = soup.normal(triangle);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const beyond = crossingsAlong(soup.bvh, soup.centre(triangle), axis, (hit) => hit !== triangle && !isIgnored(hit));
  return normal[axis] > 0 ? beyond : beyond - step;
}

/** Neighbours that nothing cuts share their fate. */
function wholeRegions({ soup, sketches }: Arrangement): Components {
  const regions = new Components(soup.count);
  const isCut = new Uint8Array(soup.count);
  for (const triangle of sketches.keys()) isCut[triangle] = 1;
  for (let side = 0; side < soup.triangles.length; side++) {
    const partner = soup.partner(side);
    if (partner < side || isCut[triangleOf(side)] || isCut[triangleOf(partner)]) continue;
    regions.join(triangleOf(side), triangleOf(partner));
  }
  return regions;
}

/** 1 if the solid is behind a fragment only, -1 if before it only, else 0. Of fragments in one place, the first counts. */
function facingOf(whole: Soup, { soup, parents, layers }: Fragments, fragment: number): number {
  const parent = parents[fragment];
  const others = layers.get(fragment) ?? [];
  if (others.some((other) => other < parent)) return 0;
  const step = others.reduce((sum, other) => sum + Math.sign(dot(whole.normal(other), whole.normal(parent))), 1);
  const before = windingBefore(soup, fragment, step, (hit) => others.includes(parents[hit]));
  return Number(before + step > 0) - Number(before > 0);
}

/** Contacts that hide nothing are no fault, and nor are those of caps. */
function note(arrangement: Arrangement, fragments: Fragments, facing: Int8Array, findings: Findings): void {
  const { soup, sketches, splits, tolerance } = arrangement;
  const cross = (one: number, other: number) =>
    straddles(soup, one, other, tolerance) && straddles(soup, other, one, tolerance);
  const [shown, hidden] = [new Uint8Array(soup.count), new Uint8Array(soup.count)];
  const layered = new Set<number>();
  const pairKey = (one: number, other: number) => one * soup.count + other;
  for (const [fragment, parent] of fragments.parents.entries()) {
    (facing[fragment] === 0 ? hidden : shown)[parent] = 1;
    for (const other of fragments.layers.get(fragment) ?? []) layered.add(pairKey(parent, other));
  }
  const isGiven = (triangle: number) => !(soup.marks[triangle] & CAP);
  for (let triangle = 0; triangle < soup.count; triangle++) {
    if (!isGiven(triangle)) continue;
    const figures = sketches.get(triangle)?.figures ?? [];
    const isLayered = figures.some(({ other }) => layered.has(pairKey(triangle, other)));
    if (hidden[triangle] && !shown[triangle] && !isLayered) findings.add("inner", soup.centre(triangle));
    for (const { other, vertices } of figures) {
      if (other < triangle || !isGiven(other)) continue;
      if (layered.has(pairKey(triangle, other))) findings.add("touching", splits.at(vertices[0]));
      else if ((hidden[triangle] || hidden[other]) && cross(triangle, other))
        findings.add("crossing", splits.at(vertices[0]));
    }
  }
}

/** Whether a triangle has corners on both sides of another's plane. */
function straddles(soup: Soup, triangle: number, other: number, tolerance: number): boolean {
  const facet = new Facet(soup, other);
  const heights = new Facet(soup, triangle).corners.map((corner) => facet.heightOf(corner));
  return Math.min(...heights) < -tolerance && Math.max(...heights) > tolerance;
}
