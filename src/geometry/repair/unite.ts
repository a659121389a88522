/** The boundary of the region where a closed soup's winding number is positive (Zhou et al., Mesh Arrangements, 2016). */
import type { Task } from "../../../host/base/task.js";
import { dot } from "../../../host/base/vectors.js";
import { crossingsAlong } from "../../../host/trees/crossings.js";
import { Arrangement } from "./arrangement.js";
import type { Budget } from "./budget.js";
import { contactsIn } from "./contacts.js";
import type { Findings } from "./findings.js";
import { type Fragments, fragmentsOf } from "./fragments.js";
import { CAP, type Soup } from "./soup.js";
import { heightOver } from "./touches.js";

const BATCH = 2048;

export interface Union {
  /** It may have a few slivers too many or too few, where faces meet at the scale of the tolerance. */
  readonly soup: Soup;
  /** The area of the given triangles that it leaves out. */
  readonly hidden: number;
}

export async function unite(
  soup: Soup,
  tolerance: number,
  findings: Findings,
  budget: Budget,
  task: Task,
): Promise<Union> {
  const arrangement = new Arrangement(soup, tolerance, budget);
  for await (const contact of contactsIn(soup, tolerance, budget, task)) arrangement.add(contact);
  await arrangement.settle(task);
  const fragments = await fragmentsOf(arrangement, task);
  const facing = new Int8Array(fragments.soup.count);
  await task.inBatches(facing.length, BATCH, (from, to) => {
    for (let fragment = from; fragment < to; fragment++) facing[fragment] = facingOf(soup, fragments, fragment);
  });
  note(arrangement, fragments, facing, findings);
  return {
    soup: fragments.soup.flipped((fragment) => facing[fragment] < 0).filter((fragment) => facing[fragment] !== 0),
    hidden: fragments.soup.areaOf([...facing.keys()].filter((fragment) => facing[fragment] !== 1)),
  };
}

/** 1 if the solid is behind a fragment only, -1 if before it only, else 0. Of fragments in one place, the first counts. */
function facingOf(whole: Soup, { soup, parents, layers }: Fragments, fragment: number): number {
  const parent = parents[fragment];
  const others = layers.get(fragment) ?? [];
  if (others.some((other) => other < parent)) return 0;
  const normal = soup.normal(fragment);
  const step = others.reduce((sum, other) => sum + Math.sign(dot(whole.normal(other), whole.normal(parent))), 1);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const isElsewhere = (hit: number) => hit !== fragment && !others.includes(parents[hit]);
  const beyond = crossingsAlong(soup.bvh, soup.centre(fragment), axis, isElsewhere);
  const before = normal[axis] > 0 ? beyond : beyond - step;
  return Number(before + step > 0) - Number(before > 0);
}

/** Contacts that hide nothing are no fault, and nor are those of caps. */
function note(arrangement: Arrangement, fragments: Fragments, facing: Int8Array, findings: Findings): void {
  const { soup, sketches, splits, tolerance } = arrangement;
  const cross = (one: number, other: number) =>
    straddles(soup, one, other, tolerance) || straddles(soup, other, one, tolerance);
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
    if (hidden[triangle] && !shown[triangle] && figures.length === 0) findings.add("inner", soup.centre(triangle));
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
  const heights = [0, 1, 2].map((k) => heightOver(soup, other, soup.corner(3 * triangle + k)));
  return Math.min(...heights) < -tolerance && Math.max(...heights) > tolerance;
}
