/** Tangential smoothing. Vertices on a crease slide along it, and corners stay. */

import { cross, dot, minus, norm, plus, unit, type Vector, vectorAt } from "../../host/base/vectors.js";
import { GONE } from "../../host/contour/manifold.js";
import { contactsOf } from "./contacts.js";
import { type Search, sharpen } from "./sharpen.js";
import type { Shell, Site } from "./shell.js";
import type { Subject } from "./subject.js";

/** The vertices of a batch all aim from where their neighbours were before it. */
const BATCH = 4096;
/** A move may lower the worst merit at its vertex down to this. */
const GOOD = 0.6;
/** A move below this share of the size is not worth its projection. */
const LEAST_MOVE = 0.02;
/** A vertex whose normal would turn further has been projected on to another wall. */
const SAME_WALL = 0.3;
/** A triangle counts as turned over in one side only if that fits this much better than upright in the other. */
const TURNED_HANDICAP = 0.05;

export async function relax(subject: Subject, shell: Shell): Promise<void> {
  const { edges } = shell;
  for (let first = 0; first < edges.vertexCount; first += BATCH) {
    const [smooth, sliding]: number[][] = [[], []];
    const slides: Search[] = [];
    for (let vertex = first; vertex < Math.min(first + BATCH, edges.vertexCount); vertex++) {
      if (edges.edgeOf(vertex) === GONE) continue;
      if (shell.sideCount(vertex) === 2) freeIfStranded(shell, vertex);
      if (shell.sideCount(vertex) === 1) smooth.push(vertex);
      const slide = shell.sideCount(vertex) === 2 && slideOf(shell, vertex);
      if (!slide) continue;
      sliding.push(vertex);
      slides.push(slide);
    }
    for (const [at, site] of (await sharpen(subject, slides)).entries()) if (site) tryMove(shell, sliding[at], site);
    await relaxSmooth(subject, shell, smooth);
  }
}

async function relaxSmooth({ solid, job }: Subject, shell: Shell, vertices: readonly number[]): Promise<void> {
  const [targets, hints] = [new Float64Array(3 * vertices.length), new Float64Array(3 * vertices.length)];
  const moving: number[] = [];
  for (const vertex of vertices) {
    const site = shell.site(vertex);
    const step = alongPlane(minus(middleOf(shell, vertex), site.point), site.normals[0]);
    if (norm(step) < LEAST_MOVE * shell.sizes.data[vertex]) continue;
    if (site.isLoose) {
      tryMove(shell, vertex, { ...site, point: plus(site.point, step) });
      continue;
    }
    targets.set(plus(site.point, step), 3 * moving.length);
    hints.set(site.normals[0], 3 * moving.length);
    moving.push(vertex);
  }
  const { points, normals } = await contactsOf(solid, targets.subarray(0, 3 * moving.length), hints, job);
  for (const [at, vertex] of moving.entries()) {
    const normal = vectorAt(normals, at);
    if (dot(normal, vectorAt(hints, at)) > SAME_WALL)
      tryMove(shell, vertex, { point: vectorAt(points, at), normals: [normal] });
  }
}

function tryMove(shell: Shell, vertex: number, site: Site): void {
  const old = shell.site(vertex);
  shell.put(vertex, site);
  const after = shell.worstAround(vertex);
  if (after >= GOOD) return;
  shell.put(vertex, old);
  if (after > shell.worstAround(vertex)) shell.put(vertex, site);
}

/** The mean of a vertex's neighbours. */
export function middleOf(shell: Shell, vertex: number): Vector {
  const fan = shell.edges.fan(vertex);
  return fan.reduce((sum: Vector, edge) => plus(sum, shell.point(shell.edges.to(edge)), 1 / fan.length), [0, 0, 0]);
}

function alongPlane(vector: Vector, normal: Vector): Vector {
  return plus(vector, normal, -dot(vector, normal));
}

/** For each triangle at a vertex of a crease, the side that it lies in: 0 or 1. It may be turned over. */
function sidesAround(shell: Shell, vertex: number): number[] {
  const { normals } = shell.site(vertex);
  return shell.edges.fan(vertex).map((edge) => {
    const cosines = normals.map((normal) => dot(normal, shell.normalAt(edge)));
    const [first, second] = cosines.map((cosine) => Math.max(cosine, -cosine - TURNED_HANDICAP));
    return Number(second > first);
  });
}

/** A vertex that is on a crease, while the mesh's crease passes it by, would hold its triangles in a fold. */
function freeIfStranded(shell: Shell, vertex: number): void {
  const sides = sidesAround(shell, vertex);
  if (sides.includes(1 - sides[0])) return;
  const { point, normals } = shell.site(vertex);
  shell.put(vertex, { point, normals: [normals[sides[0]]] });
}

/** Aims a vertex of a crease at halfway between its two neighbours on that crease, if it has just two. */
function slideOf(shell: Shell, vertex: number): Search | undefined {
  const { edges } = shell;
  const { point, normals } = shell.site(vertex);
  const fan = edges.fan(vertex);
  const sides = sidesAround(shell, vertex);
  const ends = fan.filter((_, at) => sides[at] !== sides.at(at - 1)).map((edge) => shell.point(edges.to(edge)));
  if (ends.length !== 2) return undefined;

  const along = unit(cross(normals[0], normals[1]));
  const step = (dot(along, minus(ends[0], point)) + dot(along, minus(ends[1], point))) / 2;
  const size = shell.sizes.data[vertex];
  if (Math.abs(step) < LEAST_MOVE * size) return undefined;
  const planes = normals.map((normal, side) => {
    const edge = fan[sides.indexOf(side)];
    const inwards = plus(minus(shell.point(edges.to(edge)), point), minus(shell.point(edges.apex(edge)), point));
    return { point: plus(point, alongPlane(inwards, normal), 0.5), normal };
  });
  return { guess: plus(point, along, step), choices: [planes], size, reach: size / 2 };
}
