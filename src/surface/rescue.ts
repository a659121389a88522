/**
 * The last resort, where the surface has more detail than the mesh can follow: slivers and folds are removed by the
 * shape of the mesh alone. Vertices may leave the surface for that, and creases may be given up.
 */

import { indicesWhere } from "../../host/base/arrays.js";
import { nextEdge, previousEdge } from "../../host/base/half-edges.js";
import type { Task } from "../../host/base/task.js";
import { dot, minus, plus, type Vector } from "../../host/base/vectors.js";
import { GONE } from "../../host/contour/manifold.js";
import { weld } from "../geometry/weld.js";
import { middleOf } from "./relax.js";
import type { Shell } from "./shell.js";

/** A triangle is sound from this scaled Jacobian, about 7°, and if the mesh turns by less than 165° at its edges. */
const SLIVER = 0.15;
const FOLD = Math.cos((165 * Math.PI) / 180);
/** Short of that, a triangle is let pass up to these. */
const DEGENERATE = 0.01;
const FOLDED = Math.cos((170 * Math.PI) / 180);
const ROUNDS = 24;
const BATCH = 1 << 14;
/** Vertices only move once flips and collapses have had this many rounds. */
const ROUNDS_IN_PLACE = 1;
/** Trial moves, as shares of the size, or of the way to the middle of the neighbours. */
const STEPS = [0.03, 0.1, 0.3, 1];
/** Vertices at one place are moved this share of the way to the middle of their neighbours. */
const PARTING = 0.01;

/** Gives an edge of each triangle that is still degenerate or folded. */
export async function rescue(shell: Shell, task: Task): Promise<number[]> {
  const faulty = await mend(shell, task);
  return partTouching(shell) ? mend(shell, task) : faulty;
}

async function mend(shell: Shell, task: Task): Promise<number[]> {
  const { edges } = shell;
  const isUnsound = (edge: number) => edges.from(edge) !== GONE && soundness(shell, [edge]) < 1;
  for (let round = 0; ; round++) {
    const unsound: number[] = [];
    await task.inBatches(edges.edgeCount / 3, BATCH, (from, to) => {
      for (let edge = 3 * from; edge < 3 * to; edge += 3) if (isUnsound(edge)) unsound.push(edge);
    });
    if (unsound.length === 0 || round === ROUNDS) return unsound.filter((edge) => isFaulty(shell, edge));
    for (const first of unsound) {
      if (!isUnsound(first)) continue;
      const sides = [first, first + 1, first + 2].sort((one, other) => shell.lengthOf(one) - shell.lengthOf(other));
      const isMended = sides.some((edge) => tryCollapse(shell, edge)) || sides.some((edge) => tryFlip(shell, edge));
      for (const edge of isMended || round < ROUNDS_IN_PLACE ? [] : sides) {
        const vertex = edges.from(edge);
        moveToBest(shell, vertex, () => soundness(shell, edges.fan(vertex)));
      }
      await task.pause();
    }
  }
}

function isFaulty(shell: Shell, first: number): boolean {
  return shell.shapeAt(first) < DEGENERATE || [0, 1, 2].some((side) => shell.flatness(first + side) < FOLDED);
}

/** Two parts that touch at a corner would be joined there by any program that welds the file. True if any did. */
function partTouching(shell: Shell): boolean {
  const { edges } = shell;
  const used = new Uint8Array(edges.vertexCount).map((_, vertex) => Number(edges.edgeOf(vertex) !== GONE));
  const welded = weld(shell.points.data, used);
  const doubled = indicesWhere(welded.length, (vertex) => welded[vertex] !== vertex);
  for (const vertex of doubled) {
    const site = shell.site(vertex);
    shell.put(vertex, { ...site, point: plus(site.point, minus(middleOf(shell, vertex), site.point), PARTING) });
  }
  return doubled.length > 0;
}

/** Of the worst of the triangles of these edges: 1 or more if it is sound, and 0 if it is degenerate or folded flat. */
export function soundness(shell: Shell, triangles: readonly number[]): number {
  let worst = Infinity;
  for (const edge of triangles) {
    const flatness = Math.min(shell.flatness(edge), shell.flatness(nextEdge(edge)), shell.flatness(previousEdge(edge)));
    worst = Math.min(worst, shell.shapeAt(edge) / SLIVER, openness(flatness));
  }
  return worst;
}

/** Tries the end with fewer sides first. */
function tryCollapse(shell: Shell, edge: number): boolean {
  const { edges } = shell;
  if (shell.lengthOf(edge) > shell.sizeOf(edge) || !edges.canCollapse(edge)) return false;
  const halves = [edge, edges.twin(edge)];
  halves.sort((one, other) => shell.sideCount(edges.from(one)) - shell.sideCount(edges.from(other)));
  const better = halves.find((half) => soundnessAfter(shell, half) > soundness(shell, edges.fan(edges.from(half))));
  if (better !== undefined) edges.collapse(better);
  return better !== undefined;
}

/** As `soundness`, of the triangles that would change in a collapse. */
function soundnessAfter(shell: Shell, edge: number): number {
  const { edges } = shell;
  const kept = edges.to(edge);
  let worst = Infinity;
  const meet = (one: Vector, other: Vector) => {
    worst = Math.min(worst, openness(dot(one, other)));
  };
  let last = shell.normalAt(edges.twin(nextEdge(edge)));
  for (let other = edges.turn(edge); edges.apex(other) !== kept; other = edges.turn(other)) {
    const normal = shell.normal(kept, edges.to(other), edges.apex(other));
    worst = Math.min(worst, shell.shape(kept, edges.to(other), edges.apex(other)) / SLIVER);
    meet(normal, last);
    meet(normal, shell.normalAt(edges.twin(nextEdge(other))));
    last = normal;
  }
  meet(last, shell.normalAt(edges.twin(previousEdge(edges.twin(edge)))));
  return worst;
}

function openness(flatness: number): number {
  return Math.sqrt(Math.max(0, 1 + flatness) / (1 + FOLD));
}

function tryFlip(shell: Shell, edge: number): boolean {
  const { edges } = shell;
  if (!edges.canFlip(edge)) return false;
  const halves = [edge, edges.twin(edge)];
  const before = soundness(shell, halves);
  edges.flip(edge);
  if (soundness(shell, halves) > before) return true;
  // Each flip turns the edge a quarter of the way round its quad, so three more bring every number back.
  for (let more = 0; more < 3; more++) edges.flip(edge);
  return false;
}

/** Takes the shortest of some moves that brings the `score` to 1, or else the best. */
export function moveToBest(shell: Shell, vertex: number, score: () => number): void {
  const site = shell.site(vertex);
  const fan = shell.edges.fan(vertex);
  const size = shell.sizes.data[vertex];
  const normals = fan.flatMap((edge) => [size, -size].map((length) => plus([0, 0, 0], shell.normalAt(edge), length)));
  const away = fan.map((edge) => minus(site.point, shell.point(shell.edges.to(edge))));
  const ways = [minus(middleOf(shell, vertex), site.point), ...away, ...normals];
  let best = { site, score: score() };
  for (const step of STEPS) {
    if (best.score >= 1) break;
    for (const way of step < 1 ? ways : ways.slice(0, 1)) {
      const moved = { ...site, point: plus(site.point, way, step) };
      shell.put(vertex, moved);
      const reached = score();
      if (reached > best.score) best = { site: moved, score: reached };
    }
  }
  shell.put(vertex, best.site);
}
