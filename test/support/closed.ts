import { expect } from "vitest";

/** Fails unless the triangles are a closed, oriented manifold. Gives its Euler number. */
export function expectClosedManifold(triangles: ArrayLike<number>): number {
  /** For each vertex, the neighbour that follows each neighbour. */
  const links = new Map<number, Map<number, number>>();
  const faults: string[] = [];
  for (let at = 0; at < triangles.length; at++) {
    const [vertex, from, to] = [0, 1, 2].map((step) => triangles[at - (at % 3) + ((at + step) % 3)]);
    const link = links.get(vertex) ?? new Map();
    if (vertex === from || link.has(from)) faults.push(`the edge from ${vertex} to ${from} is repeated`);
    links.set(vertex, link.set(from, to));
  }
  for (const [vertex, link] of links) {
    const [first] = link.keys();
    let steps = 1;
    for (let at = link.get(first); at !== first && steps <= link.size; at = link.get(at ?? -1)) steps++;
    if (steps !== link.size || steps < 3) faults.push(`vertex ${vertex} is not the middle of one disc`);
  }
  expect(faults).toEqual([]);
  return links.size - triangles.length / 6;
}
