/** The nodes of dual contouring: grid points, moved onto the curves or away from them, and minimisers. */
import { Growing } from "../../../host/base/growing.js";
import type { Task } from "../../../host/base/task.js";
import { CornerSet, type Quadtree } from "../../../host/trees/quadtree.js";
import type { Curves, Foot } from "./curves.js";

/** In shortest grid edges at a point: nearer than the first it goes onto the curve, and else it backs off to the second. */
const SNAP = 1 / 4;
const BACK_OFF = 1 / 2;
/** A cell whose minimiser is further than this from its centre, in sides, gets the centre too. */
const OFF_CENTRE = 1 / 4;
const BATCH = 1 << 12;

/** A node on a strand, with the side of the cells there. */
export interface Stop extends Foot {
  readonly pitch: number;
}

export interface Seeds {
  /** x, y of those off the curves, in the void too. */
  readonly inner: Float64Array;
  readonly stops: Stop[];
}

export async function seedsOf(tree: Quadtree, leaves: Int32Array, curves: Curves, task: Task): Promise<Seeds> {
  const { set, pitches } = await gridPoints(tree, leaves, task);
  const places = set.places(tree);
  const isSnapped = new Uint8Array(set.count);
  const inner = new Growing(new Float64Array(0), places.length);
  const stops: Stop[] = [];
  function addInner(x: number, y: number): void {
    inner.push(x);
    inner.push(y);
  }

  function adjust(point: number): void {
    const [x, y, pitch] = [places[2 * point], places[2 * point + 1], pitches[point]];
    const foot = curves.footOf(x, y, BACK_OFF * pitch);
    const gap = foot ? Math.hypot(x - foot.x, y - foot.y) / pitch : Infinity;
    if (!foot || gap >= BACK_OFF) addInner(x, y);
    else if (gap > SNAP) addInner(foot.x + ((x - foot.x) * BACK_OFF) / gap, foot.y + ((y - foot.y) * BACK_OFF) / gap);
    else stops.push({ ...foot, pitch });
    isSnapped[point] = Number(gap <= SNAP);
  }

  function addMinimisers(i: number, j: number, side: number): void {
    const half = side / 2;
    const [x, y, pitch] = [tree.x(i + half, j + half), tree.y(j + half), side * tree.step];
    const rim = RIM.map(([right, up]) => set.find(i + right * half, j + up * half)).filter((point) => point >= 0);
    const foot = curves.footOf(x, y, pitch * Math.SQRT1_2);
    if (!foot) {
      if (rim.length > 4) addInner(x, y);
      return;
    }
    const [dx, dy] = foot.tangent;
    const signs = rim.map((point) =>
      isSnapped[point] ? 0 : Math.sign(dx * (places[2 * point + 1] - foot.y) - dy * (places[2 * point] - foot.x)),
    );
    const isCut = signs.includes(1) && signs.includes(-1);
    if (isCut) stops.push({ ...foot, pitch });
    const hasRoom = Math.hypot(x - foot.x, y - foot.y) > OFF_CENTRE * pitch;
    if (hasRoom && (isCut || rim.length > 4)) addInner(x, y);
  }

  await task.inBatches(set.count, BATCH, (from, to) => {
    for (let point = from; point < to; point++) adjust(point);
  });
  await task.inBatches(leaves.length / 3, BATCH, (from, to) => {
    for (let at = 3 * from; at < 3 * to; at += 3) addMinimisers(leaves[at], leaves[at + 1], leaves[at + 2]);
  });
  return { inner: inner.toArray(), stops };
}

/** The corners of a cell and the middles of its sides, in half sides. */
const RIM = [0, 1, 2, 3, 5, 6, 7, 8].map((at) => [at % 3, Math.floor(at / 3)]);

/** The corners of the leaves, and the shortest edge at each. */
async function gridPoints(tree: Quadtree, leaves: Int32Array, task: Task) {
  const set = new CornerSet();
  const pitches = new Growing(new Float64Array(0));
  await task.inBatches(leaves.length / 3, BATCH, (from, to) => {
    for (let at = 3 * from; at < 3 * to; at += 3) {
      const corners = tree.cornersOf(leaves[at], leaves[at + 1], leaves[at + 2]);
      for (let corner = 0; corner < corners.length; corner += 2) {
        const point = set.add(corners[corner], corners[corner + 1]);
        if (point === pitches.length) pitches.push(Infinity);
        pitches.data[point] = Math.min(pitches.data[point], leaves[at + 2] * tree.step);
      }
    }
  });
  return { set, pitches: pitches.data };
}
