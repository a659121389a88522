import { hilbertIndex } from "./hilbert.js";

const LEAF_SIZE = 8;
const FAN = 4;
const CURVE_BITS = 15;

/** Rectangles in a plane, in f64, packed bottom-up along a Hilbert curve. */
export class RectangleTree {
  /** Least x, y, then greatest x, y: of the rectangles in the tree's order, then of each level of nodes. */
  private readonly levels: Float64Array[];
  private readonly source: Uint32Array;

  /** Four numbers a rectangle: least x, y, then greatest x, y. */
  constructor(rectangles: Float64Array) {
    this.source = hilbertOrder(rectangles);
    const sorted = new Float64Array(rectangles.length);
    for (let at = 0; at < sorted.length; at++) sorted[at] = rectangles[4 * this.source[at >> 2] + (at & 3)];
    this.levels = [sorted, enclosing(sorted, LEAF_SIZE)];
    for (let top = this.levels[1]; top.length > 4; this.levels.push(top)) top = enclosing(top, FAN);
  }

  /** Visits those that meet the given one, edges included. */
  search(x0: number, y0: number, x1: number, y1: number, visit: (index: number) => void): void {
    const { levels, source } = this;
    const descend = (level: number, from: number, count: number): void => {
      const boxes = levels[level];
      const end = Math.min(4 * (from + count), boxes.length);
      const fan = level === 1 ? LEAF_SIZE : FAN;
      for (let at = 4 * from; at < end; at += 4) {
        if (boxes[at] > x1 || boxes[at + 1] > y1 || boxes[at + 2] < x0 || boxes[at + 3] < y0) continue;
        if (level === 0) visit(source[at >> 2]);
        else descend(level - 1, (at >> 2) * fan, fan);
      }
    };
    descend(levels.length - 1, 0, 1);
  }
}

function enclosing(boxes: Float64Array, fan: number): Float64Array {
  const parents = new Float64Array(4 * Math.ceil(boxes.length / 4 / fan));
  for (let at = 0; at < boxes.length; at++) {
    const to = 4 * Math.floor(at / (4 * fan)) + (at & 3);
    if (at % (4 * fan) < 4) parents[to] = boxes[at];
    else parents[to] = at & 2 ? Math.max(parents[to], boxes[at]) : Math.min(parents[to], boxes[at]);
  }
  return parents;
}

function hilbertOrder(boxes: Float64Array): Uint32Array {
  const count = boxes.length / 4;
  const [x0, y0, x1, y1] = enclosing(boxes, Math.max(count, 1));
  const scale = (2 ** CURVE_BITS - 1) / (Math.max(x1 - x0, y1 - y0) || 1);
  const keys = new BigUint64Array(count);
  const words = new Uint32Array(keys.buffer);
  for (let box = 0; box < count; box++) {
    const x = ((boxes[4 * box] + boxes[4 * box + 2]) / 2 - x0) * scale;
    const y = ((boxes[4 * box + 1] + boxes[4 * box + 3]) / 2 - y0) * scale;
    words[2 * box] = box;
    words[2 * box + 1] = hilbertIndex(x | 0, y | 0, CURVE_BITS);
  }
  keys.sort();
  return new Uint32Array(count).map((_, at) => words[2 * at]);
}
