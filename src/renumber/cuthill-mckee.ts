/** Reverse Cuthill–McKee orders of a mesh's points. Two points are neighbours if an element has both. */
import { bucketsOf } from "../../host/base/arrays.js";
import { type Cells, cellCount, nodesPerCell } from "../../host/base/shapes.js";
import type { Task } from "../../host/base/task.js";

/** The search for a far point nearly always ends in two or three turns. */
const MOST_TURNS = 8;

/**
 * Two orders. One grows from a far point of each connected piece, found as by George and Liu. The other grows back from
 * the whole of that one's last level, which gives a long part flat fronts from its very end.
 */
export async function cuthillMcKee(blocks: readonly Cells[], pointCount: number, task: Task): Promise<Uint32Array[]> {
  const search = new Search(blocks, pointCount);
  const [fromPoint, fromLevel] = [new Uint32Array(pointCount), new Uint32Array(pointCount)];
  for (let seed = 0, done = 0; done < pointCount; seed++) {
    if (search.hasReached(seed)) continue;
    let levels = search.from([seed]);
    for (let turn = 0, depth = 0; turn < MOST_TURNS && levels.depth > depth; turn++) {
      await task.pause();
      depth = levels.depth;
      levels = search.from([search.leastConnected(levels.last)]);
    }
    fromPoint.set(levels.order, done);
    fromLevel.set(search.from(levels.last.slice()).order, done);
    done += levels.order.length;
  }
  return [fromPoint.reverse(), fromLevel.reverse()];
}

/** Breadth-first searches. */
class Search {
  /** The nodes of all elements, and where each element's start. */
  private readonly nodes: Uint32Array;
  private readonly starts: Uint32Array;
  /** The elements at all points, and where each point's start. */
  private readonly users: Uint32Array;
  private readonly userStarts: Uint32Array;
  private readonly queue: Uint32Array;
  /** The last search that met each point and each element. */
  private readonly pointMarks: Uint32Array;
  private readonly elementMarks: Uint32Array;
  private mark = 0;

  constructor(blocks: readonly Cells[], pointCount: number) {
    const count = blocks.reduce((sum, block) => sum + cellCount(block), 0);
    this.nodes = new Uint32Array(blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
    this.starts = new Uint32Array(count + 1);
    const elementAt = new Uint32Array(this.nodes.length);
    let [element, at] = [0, 0];
    for (const block of blocks) {
      const width = nodesPerCell(block);
      this.nodes.set(block.nodes, at);
      for (const end = at + block.nodes.length; at < end; this.starts[++element] = at) {
        for (let k = 0; k < width; k++) elementAt[at++] = element;
      }
    }
    const { starts, items } = bucketsOf(this.nodes, pointCount);
    for (let item = 0; item < items.length; item++) items[item] = elementAt[items[item]];
    [this.users, this.userStarts] = [items, starts];
    this.queue = new Uint32Array(pointCount);
    this.pointMarks = new Uint32Array(pointCount);
    this.elementMarks = new Uint32Array(count);
  }

  hasReached(point: number): boolean {
    return this.pointMarks[point] > 0;
  }

  leastConnected(points: Uint32Array): number {
    return points.reduce((best, point) => (this.valence(point) < this.valence(best) ? point : best));
  }

  /** The points in the order met, and those of the last level. Both hold until the next search. */
  from(seeds: Iterable<number>): { order: Uint32Array; last: Uint32Array; depth: number } {
    const { queue } = this;
    this.mark++;
    let length = 0;
    for (const seed of seeds) {
      queue[length++] = seed;
      this.pointMarks[seed] = this.mark;
    }
    let [head, levelStart, depth] = [0, 0, 0];
    for (; head < length; depth++) {
      levelStart = head;
      for (const levelEnd = length; head < levelEnd; head++) length = this.addNeighbours(queue[head], length);
    }
    return { order: queue.subarray(0, length), last: queue.subarray(levelStart, length), depth };
  }

  /** Queues those not yet met, and gives the queue's new length. An element's less connected points come first. */
  private addNeighbours(point: number, queued: number): number {
    const { queue, nodes, starts, users, pointMarks, elementMarks, mark } = this;
    let length = queued;
    for (let user = this.userStarts[point]; user < this.userStarts[point + 1]; user++) {
      const element = users[user];
      if (elementMarks[element] === mark) continue;
      elementMarks[element] = mark;
      for (let at = starts[element], first = length; at < starts[element + 1]; at++) {
        const node = nodes[at];
        if (pointMarks[node] === mark) continue;
        pointMarks[node] = mark;
        let place = length++;
        for (; place > first && this.valence(queue[place - 1]) > this.valence(node); place--)
          queue[place] = queue[place - 1];
        queue[place] = node;
      }
    }
    return length;
  }

  private valence(point: number): number {
    return this.userStarts[point + 1] - this.userStarts[point];
  }
}
