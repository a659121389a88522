/** Edmonds' blossom algorithm (1965) for matchings of least cost, with all trees grown at once. */
import type { Task } from "../base/task.js";
import { Forest } from "./forest.js";
import { graphOf, greedyStart } from "./graph.js";

const EVENTS_A_PAUSE = 4096;

/**
 * The edge of each node in a perfect matching of least cost. Edge e joins `ends[2e]` and `ends[2e + 1]`; costs may be
 * negative. Where no perfect matching exists, as few nodes as possible get -1, and the rest are matched at least cost.
 */
export async function perfectMatching(
  nodeCount: number,
  ends: Uint32Array,
  costs: Int32Array,
  task: Task,
): Promise<Int32Array> {
  const graph = graphOf(nodeCount, ends, costs);
  const { duals, mates } = greedyStart(graph);
  const forest = new Forest(graph, duals, mates);
  for (let events = 0; forest.step(); events++) if (events % EVENTS_A_PAUSE === 0) await task.pause();
  return unfold(forest, nodeCount, ends);
}

/** Carries the matching of the outermost blossoms down to the nodes: all children but the one entered pair off. */
function unfold({ blossoms, mate }: Forest, nodeCount: number, ends: Uint32Array): Int32Array {
  const { parent, sibling, link, first } = blossoms;
  const edges = new Int32Array(nodeCount);
  const pending: number[] = [];
  for (let start = 0; start < nodeCount; start++) {
    if (first[blossoms.top(start)] === start) pending.push(blossoms.top(start));
    for (let blossom = pending.pop(); blossom !== undefined; blossom = pending.pop()) {
      const node = mate[blossom] < 0 ? first[blossom] : ends[mate[blossom]];
      edges[node] = mate[blossom] >> 1;
      for (let entered = node; entered !== blossom; entered = parent[entered]) {
        for (let child = sibling[entered]; child !== entered; child = sibling[sibling[child]]) {
          mate[child] = link[child];
          mate[sibling[child]] = link[child] ^ 1;
          pending.push(child, sibling[child]);
        }
      }
    }
  }
  return edges;
}
