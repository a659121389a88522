/** Water that is far narrower than the mesh. */
import type { Task } from "../../host/base/task.js";
import { VOID } from "../geometry/planar/outline.js";
import { areaOf, boxOf, cross, gapBetween, gapToEdge, NAMED, type Shore, turn, type Vertex } from "./shore.js";

/** In sizes. */
const NARROWEST = 0.4;
/** The most that is shut off behind a narrow place, in square sizes and in edges. A larger sea keeps its strait. */
const LARGEST_POCKET = 4;
const LONGEST_POCKET = 60;
/** A pocket counts as an inlet if its shore is so many times as long as its mouth. */
const INLET = 1.5;

/** Fills inlets, and joins islands to the land beside them; the narrowest first. Gives the number of changes. */
export async function closeChannels(
  shore: Shore,
  counts: { inlets: number; channels: number },
  task: Task,
): Promise<number> {
  const narrows: { vertex: Vertex; from: Vertex; to: Vertex; share: number }[] = [];
  const vertices = [...shore.vertices];
  await task.inBatches(vertices.length, 4096, (first, end) => {
    for (const vertex of vertices.slice(first, end)) {
      if (vertex.sides.right !== VOID || !vertex.next) continue;
      for (const from of shore.near(boxOf([vertex], NARROWEST * vertex.size))) {
        const to = from.next;
        if (!to || from.sides.right !== VOID || from.sides.left !== vertex.sides.left || turn(from, to, vertex) <= 0)
          continue;
        const share = gapToEdge(vertex, from, to) / vertex.size;
        if (share < NARROWEST && from !== vertex && to !== vertex) narrows.push({ vertex, from, to, share });
      }
    }
  });
  let changes = 0;
  for (const { vertex, from, to } of narrows.sort((a, b) => a.share - b.share)) {
    if (!shore.vertices.has(vertex) || !shore.vertices.has(from) || from.next !== to) continue;
    if (shore.rings.root(vertex.ring) !== shore.rings.root(from.ring)) {
      const quadArea = (own: Vertex) => areaOf([own, own.next as Vertex, from, to]);
      const choices = [vertex, vertex.previous as Vertex].sort((a, b) => quadArea(a) - quadArea(b));
      if (!choices.some((own) => bridge(shore, own, from))) continue;
      counts.channels++;
      changes++;
    } else {
      const mouths = [
        [vertex, to],
        [from, vertex],
        [vertex, from],
        [to, vertex],
      ];
      if (mouths.some(([first, last]) => fillPocket(shore, first, last, counts))) changes++;
    }
  }
  return changes;
}

/** Makes land of the quadrilateral between two edges that face each other. */
function bridge(shore: Shore, a: Vertex, c: Vertex): boolean {
  const [b, d] = [a.next, c.next] as Vertex[];
  const quad = [a, b, c, d];
  if (areaOf(quad) <= 0 || cross(a, d, c, b) || gapBetween(a, d) === 0 || gapBetween(c, b) === 0) return false;
  if (
    !shore.allows(
      [a, c],
      [
        [a, d],
        [c, b],
      ],
      quad,
    )
  )
    return false;
  // The new edges are coast, even if one of the old was open sea.
  const sides = (a.hold + b.hold <= c.hold + d.hold ? a : c).sides;
  shore.link(a, d);
  shore.link(c, b);
  a.sides = c.sides = sides;
  for (const vertex of quad)
    if (vertex.previous?.sides.name !== vertex.sides.name) vertex.hold = Math.max(vertex.hold, NAMED);
  shore.rings.join(a.ring, c.ring);
  return true;
}

function fillPocket(shore: Shore, first: Vertex, last: Vertex, counts: { inlets: number }): boolean {
  const chain = [first];
  for (let vertex = first.next; vertex !== last; vertex = vertex.next) {
    if (!vertex || vertex.hold >= NAMED || chain.push(vertex) > LONGEST_POCKET) return false;
  }
  chain.push(last);
  const area = areaOf(chain);
  if (chain.length < 3 || area <= 0 || area > LARGEST_POCKET * first.size ** 2) return false;
  // Of two pockets on one ring, the larger is the sea.
  const rest = [last];
  while (rest.length <= LONGEST_POCKET && rest.at(-1) !== first) rest.push(rest[rest.length - 1].next as Vertex);
  const other = rest.at(-1) === first ? areaOf(rest) : Infinity;
  if (other >= 0 && other < area) return false;
  const crossesItself = chain.some((vertex, at) => at > 0 && cross(chain[at - 1], vertex, first, last));
  const length = chain.slice(1).reduce((sum, vertex, at) => sum + gapBetween(chain[at], vertex), 0);
  if (crossesItself || !shore.replace(chain)) return false;
  if (length > INLET * gapBetween(first, last)) counts.inlets++;
  return true;
}
