/** Flips and collapses that raise the merit of the worst triangles. */
import type { Task } from "../../host/base/task.js";
import { dot } from "../../host/base/vectors.js";
import type { Shell } from "./shell.js";

const BATCH = 1 << 14;
const MOST_PASSES = 6;
/** No flip beats two triangles of this merit. */
const FINE = 0.82;
/** A flip must gain this share, so that rounding cannot turn an edge back and forth. */
const FLIP_GAIN = 0.001;
/** An edge that is not short is only collapsed for this much. */
const COLLAPSE_GAIN = 0.2;
/** An edge below this share of the size is collapsed if that leaves a fair merit. */
const SHORT = 0.55;
const FAIR = 0.4;
/** No longer edge is collapsed for a poor triangle, or for one that is turned over. */
const LONGEST = 0.8;
const LONGEST_TURNED = 1.3;
/** Two corners this near, as a share of the size, are one that was found from two cells. */
const SAME_CORNER = 0.12;
/** A crease may turn by this much from one vertex to the next. */
const SAME_CREASE = Math.cos(Math.PI / 4.5);

/** This also chooses the diagonal of each quad: one that cuts across a crease agrees with neither side. */
export async function flipEdges(shell: Shell, task: Task): Promise<void> {
  const { edges } = shell;
  const merits = new Float32Array(edges.edgeCount / 3);
  const meritOf = (edge: number) => (merits[(edge / 3) | 0] ||= shell.meritAt(edge));
  /** The last pass in which each triangle changed. */
  const changed = new Uint8Array(merits.length);

  function flipIfBetter(edge: number, pass: number): void {
    const twin = edges.twin(edge);
    const [here, there] = [(edge / 3) | 0, (twin / 3) | 0];
    if (Math.max(changed[here], changed[there]) < pass - 1) return;
    const before = Math.min(meritOf(edge), meritOf(twin));
    if (before > FINE) return;
    const first = shell.merit(edges.apex(twin), edges.apex(edge), edges.from(edge));
    if (first <= raised(before, FLIP_GAIN)) return;
    const second = shell.merit(edges.apex(edge), edges.apex(twin), edges.to(edge));
    if (second <= raised(before, FLIP_GAIN) || !edges.canFlip(edge)) return;
    edges.flip(edge);
    [merits[here], merits[there]] = [first, second];
    changed[here] = changed[there] = pass;
  }

  for (let pass = 1; pass <= MOST_PASSES && changed.includes(pass - 1); pass++) {
    await task.inBatches(edges.edgeCount, BATCH, (from, to) => {
      for (let edge = from; edge < to; edge++) if (edges.isFirstHalf(edge)) flipIfBetter(edge, pass);
    });
  }
}

/** Removes short edges, and others where that mends a poor triangle. Creases and corners stay. */
export function collapseEdges(shell: Shell, task: Task): Promise<void> {
  const { edges } = shell;
  return task.inBatches(edges.edgeCount, BATCH, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      if (!edges.isFirstHalf(edge)) continue;
      const twin = edges.twin(edge);
      const share = shell.lengthOf(edge) / shell.sizeOf(edge);
      const merit = share < SHORT ? 0 : Math.min(shell.meritAt(edge), shell.meritAt(twin));
      if (merit > FAIR || share > (merit > 0 ? LONGEST : LONGEST_TURNED)) continue;
      const [forwards, backwards] = [worthOfCollapse(shell, edge, share), worthOfCollapse(shell, twin, share)];
      if (Math.max(forwards, backwards) === -Infinity || !edges.canCollapse(edge)) continue;
      edges.collapse(forwards >= backwards ? edge : twin);
    }
  });
}

function raised(merit: number, share: number): number {
  return merit + share * Math.abs(merit);
}

/** The worst merit that a collapse would leave; or -Infinity, if that is not good enough. */
function worthOfCollapse(shell: Shell, edge: number, share: number): number {
  if (!keepsFeatures(shell, edge, share)) return -Infinity;
  const [before, after] = [shell.worstAround(shell.edges.from(edge)), meritAfterCollapse(shell, edge)];
  const bar = share < SHORT ? Math.min(before, FAIR) : raised(before, COLLAPSE_GAIN);
  return after >= bar ? after : -Infinity;
}

/** Whether the edge's end has every side that its start has. `share` is its length over the size. */
function keepsFeatures(shell: Shell, edge: number, share: number): boolean {
  const [removed, kept] = [shell.edges.from(edge), shell.edges.to(edge)];
  const count = shell.sideCount(removed);
  if (count === 1) return true;
  if (count > shell.sideCount(kept)) return false;
  if (count > 2) return share < SAME_CORNER;
  const { normals } = shell.site(kept);
  return shell.site(removed).normals.every((normal) => normals.some((other) => dot(normal, other) > SAME_CREASE));
}

function meritAfterCollapse(shell: Shell, edge: number): number {
  const { edges } = shell;
  const kept = edges.to(edge);
  let worst = 1;
  for (let other = edges.turn(edge); edges.apex(other) !== kept; other = edges.turn(other)) {
    worst = Math.min(worst, shell.merit(kept, edges.to(other), edges.apex(other)));
  }
  return worst;
}
