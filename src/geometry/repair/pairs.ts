import { BoxPairs } from "../../../host/trees/box-pairs.js";
import type { Effort } from "./effort.js";
import { Prism } from "./prism.js";
import type { Soup } from "./soup.js";

/** The cost of what callers do with a pair, in the unit of an Effort. */
const PAIR_COST = 100;

/** Batches of the pairs of triangles that pass a test, and that no plane of theirs keeps further apart than `reach`. */
export async function* nearPairs(
  soup: Soup,
  { reach, keepsWedges = false }: { reach: number; keepsWedges?: boolean },
  test: (one: number, other: number) => boolean,
  effort: Effort,
): AsyncGenerator<[number, number][]> {
  const search = new BoxPairs(soup.bvh, reach);
  const [own, opposite] = [0, 1].map(() => new Prism(soup.points, soup.triangles, keepsWedges));
  let pairs: [number, number][] = [];
  let last = 0;
  function visit(one: number, other: number): void {
    last = one;
    effort.spend(1);
    if (!test(one, other) || own.separates(one, other, reach) || opposite.separates(other, one, reach)) return;
    pairs.push([one, other]);
    effort.spend(PAIR_COST);
  }
  while (!search.isDone) {
    pairs = [];
    while (!search.isDone && !effort.isDue) search.advance(visit);
    await effort.pause(soup.centre(last));
    yield pairs;
  }
}
