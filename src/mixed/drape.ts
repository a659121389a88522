/** Lays a copy of a core's skin on the surface, with chains of its nodes on the creases. */
import { gather, marked } from "../../host/base/arrays.js";
import { Components } from "../../host/base/components.js";
import type { Task } from "../../host/base/task.js";
import { cross, dot, minus, unit, type Vector, vectorAt } from "../../host/base/vectors.js";
import { FIXED, FOLLOWS, SLIDES } from "../../host/kernels/workpiece.js";
import type { Skin } from "../../host/templates/mixed/skin.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { Chains } from "./chains.js";
import type { Core } from "./core.js";
import type { Curves } from "./curves.js";

export interface Drape extends Pick<Chains, "freedom" | "roots" | "splits" | "lost"> {
  /** One for each node of the skin. */
  readonly points: Float64Array;
  /** The skin lay on the surface and its creases already. */
  readonly isExact: boolean;
}

const SWEEPS = 5;
const DAMPING = 0.7;
/** A node that moves less than this, in the local frame, was on the surface. */
const STILL = 1e-4;
/** A quad is cut at an obtuse corner whose sine is below this. */
const FLAT = 0.45;
const BATCH = 1 << 13;

export async function drapeOf(
  core: Core,
  curves: Curves,
  sizeAt: (point: Vector) => number,
  task: Task,
): Promise<Drape> {
  const { grid, skin } = core;
  const [start, sizes] = [gather(grid.points, 3, skin.nodes), gather(grid.sizes, 1, skin.nodes)];
  const chains = new Chains(skin, start, sizes, curves, sizeAt);
  await chains.lay(task);
  keepToPieces(skin, chains);
  const { freedom, roots, splits, lost, places } = chains;
  const points = start.slice();
  for (const [node, place] of places) points.set(place, 3 * node);
  const closest = new ClosestPoint(curves.guide);
  function land(node: number): void {
    if (freedom[node] === FIXED) return;
    closest.findAnywhere(points[3 * node], points[3 * node + 1], points[3 * node + 2], Infinity, roots[node]);
    points[3 * node] = closest.x;
    points[3 * node + 1] = closest.y;
    points[3 * node + 2] = closest.z;
  }
  await task.inBatches(sizes.length, BATCH, (from, to) => {
    for (let node = from; node < to; node++) {
      if (freedom[node] === FOLLOWS) points.set(vectorAt(start, node), 3 * node);
      land(node);
    }
  });

  const moving = nodesAstray(skin, start, points);
  const shift = new Float64Array(3);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    await task.inBatches(moving.length, BATCH, (from, to) => {
      for (let at = from; at < to; at++) {
        const node = moving[at];
        if (freedom[node] === FIXED) continue;
        towardsNeighbours(skin, chains, points, node, shift);
        for (let axis = 0; axis < 3; axis++) points[3 * node + axis] += DAMPING * shift[axis];
        land(node);
      }
    });
  }
  cutFlatCorners(skin, chains, points);
  return { points, freedom, roots, splits, lost, isExact: moving.length === 0 && splits.every((split) => split === 0) };
}

/** The nodes that chains fence in keep to the piece that the chains agree on. At a thin wall it is not the nearest. */
function keepToPieces({ quads }: Skin, { freedom, roots, claims }: Chains): void {
  if (claims.length === 0) return;
  const fields = new Components(freedom.length);
  for (let slot = 0; slot < quads.length; slot++) {
    const [node, next] = [quads[slot], quads[(slot & ~3) | ((slot + 1) & 3)]];
    if (freedom[node] === SLIDES && freedom[next] === SLIDES) fields.join(node, next);
  }
  const agreed = new Map<number, number>();
  for (const [node, root] of claims) {
    const field = fields.root(node);
    agreed.set(field, (agreed.get(field) ?? root) === root ? root : 0);
  }
  for (let node = 0; node < freedom.length; node++)
    if (freedom[node] === SLIDES) roots[node] = agreed.get(fields.root(node)) ?? 0;
}

/** Those that had to move, and their neighbours. The rest lie on planes of the grid, and are best left there. */
function nodesAstray({ quads }: Skin, start: Float64Array, points: Float64Array): Uint32Array {
  const marks = new Uint8Array(points.length / 3);
  for (let at = 0; at < points.length; at++) if (Math.abs(points[at] - start[at]) > STILL) marks[(at / 3) | 0] = 2;
  for (let slot = 0; slot < quads.length; slot++) {
    if (marks[quads[slot]] === 2) for (let other = slot & ~3; other <= (slot | 3); other++) marks[quads[other]] ||= 1;
  }
  return marked(marks);
}

function towardsNeighbours(skin: Skin, chains: Chains, points: Float64Array, node: number, shift: Float64Array): void {
  const { starts, items } = skin.around;
  const links = chains.freedom[node] === SLIDES ? undefined : chains.links.get(node);
  const count = links?.length ?? starts[node + 1] - starts[node];
  shift.fill(0);
  for (let at = 0; count > 1 && at < count; at++) {
    const other = links ? links[at] : skin.after(items[starts[node] + at], 1);
    for (let axis = 0; axis < 3; axis++) shift[axis] += (points[3 * other + axis] - points[3 * node + axis]) / count;
  }
}

/** Where both edges of a corner are held, at a bend of a crease, no smoothing would close it. */
function cutFlatCorners(skin: Skin, { links, splits }: Chains, points: Float64Array): void {
  const { starts, items } = skin.around;
  for (const [node, linked] of links) {
    for (const slot of items.subarray(starts[node], starts[node + 1])) {
      const ring = [1, 2, -1].map((steps) => skin.after(slot, steps));
      if (splits[slot >> 2] || ring[1] === ring[2] || !linked.includes(ring[0]) || !linked.includes(ring[2])) continue;
      const [next, across, last] = ring.map((other) => unit(minus(vectorAt(points, other), vectorAt(points, node))));
      const sine = dot(cross(next, last), unit(cross(across, minus(last, next))));
      if (sine < 0 || (sine < FLAT && dot(next, last) < 0)) splits[slot >> 2] = 1 + (slot & 1);
    }
  }
}
