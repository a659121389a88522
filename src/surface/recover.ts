/** A crease or a corner can pass through a cell without showing in its samples. This cuts it into the mesh. */

import { nextEdge, previousEdge } from "../../host/base/half-edges.js";
import { dot, minus, norm, plus, type Vector } from "../../host/base/vectors.js";
import { GONE } from "../../host/contour/manifold.js";
import { LEAST_ANGLE } from "./crease-map.js";
import { distinctPlanes, type Plane, type Search, sharpen } from "./sharpen.js";
import { MOST_SIDES, type Shell, type Site } from "./shell.js";
import type { Subject } from "./subject.js";

const BATCH = 1 << 14;
/** A crease or corner within this share of the size from a vertex is at that vertex. */
const SAME_PLACE = 0.08;
/** In sizes. The tip of a slender cone is far beyond its last sample. */
const CORNER_REACH = 3;
/** Normals this close belong to one side. */
const SAME_SIDE = Math.cos(Math.PI / 8);

/** Splits each edge whose ends have no side in common, where it crosses a crease. Gives the number of changes. */
export async function recoverCreases(subject: Subject, shell: Shell): Promise<number> {
  const { edges } = shell;
  const searches: (Search & { ends: number[] })[] = [];
  await subject.job.inBatches(edges.edgeCount, BATCH, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      if (!edges.isFirstHalf(edge)) continue;
      const ends = [edges.from(edge), edges.to(edge)];
      const nearness = shell.nearness(ends[0], ends[1]);
      if (nearness > Math.cos(LEAST_ANGLE)) continue;
      const [starts, stops] = ends.map((vertex) => planesOf(shell.site(vertex)));
      const guess = shell.halfway(ends[0], ends[1]);
      const size = shell.sizeOf(edge);
      if (nearness > Math.cos(subject.creases(guess, size).angle)) continue;
      const choices = starts.flatMap((start) => stops.map((stop) => [start, stop]));
      searches.push({ ends, guess, size, reach: Math.max(size, 1.5 * shell.lengthOf(edge)), choices });
    }
  });
  const sites = await sharpen(subject, searches);
  return searches.filter(({ ends }, at) => sites[at] && cutIn(shell, ends, sites[at])).length;
}

/** Does the same for each triangle whose vertices have three sides between them, but none that all share. */
export async function recoverCorners(subject: Subject, shell: Shell): Promise<number> {
  const { edges } = shell;
  const searches: (Search & { ends: number[] })[] = [];
  await subject.job.inBatches(edges.edgeCount / 3, BATCH, (from, to) => {
    for (let edge = 3 * from; edge < 3 * to; edge += 3) {
      const ends = [edges.from(edge), edges.to(edge), edges.apex(edge)];
      if (ends[0] === GONE || isPlain(shell, ends)) continue;
      const sites = ends.map((vertex) => shell.site(vertex));
      if (sites[0].normals.some((normal) => sites.every((site) => hasSide(site, normal)))) continue;
      const planes = sites.flatMap(planesOf);
      const sides = planes.length > 0 ? distinctPlanes(planes, LEAST_ANGLE) : [];
      if (sides.length < 3) continue;
      const guess = sites.reduce((sum: Vector, { point }) => plus(sum, point, 1 / 3), [0, 0, 0]);
      const size = Math.min(shell.sizeOf(edge), shell.sizeOf(nextEdge(edge)));
      searches.push({ ends, guess, size, reach: CORNER_REACH * size, choices: [sides] });
    }
  });
  const sites = await sharpen(subject, searches);
  return searches.filter(
    ({ ends }, at) => sites[at] && !isTaken(shell, ends, sites[at]) && cutIn(shell, ends, sites[at]),
  ).length;
}

/** A quick test for a triangle on one smooth side. One that cuts off the tip of a cone fails it. */
function isPlain(shell: Shell, ends: readonly number[]): boolean {
  return ends.every((vertex) => shell.sideCount(vertex) === 1) && shell.nearness(ends[0], ends[1]) > SAME_SIDE;
}

function planesOf({ point, normals, isLoose }: Site): Plane[] {
  return isLoose ? [] : normals.map((normal) => ({ point, normal }));
}

function hasSide({ normals }: Site, normal: Vector): boolean {
  return normals.length === MOST_SIDES || normals.some((other) => dot(normal, other) > SAME_SIDE);
}

/** Whether a neighbour of the triangle is at that corner already. */
function isTaken(shell: Shell, ends: readonly number[], site: Site): boolean {
  const neighbours = ends.flatMap((vertex) => shell.edges.fan(vertex).map((edge) => shell.edges.to(edge)));
  return neighbours.some(
    (vertex) => !ends.includes(vertex) && shell.sideCount(vertex) > 2 && isAt(shell, vertex, site),
  );
}

function isAt(shell: Shell, vertex: number, { point }: Site): boolean {
  return norm(minus(shell.point(vertex), point)) < SAME_PLACE * shell.sizes.data[vertex];
}

/** Gives the site to one of the `ends` that is there, or else to a new vertex in the nearest edge between them. */
function cutIn(shell: Shell, ends: readonly number[], site: Site): boolean {
  const { edges } = shell;
  const there = ends.find((vertex) => isAt(shell, vertex, site));
  if (there !== undefined) return merge(shell, there, site);

  const edge = edges.edgeBetween(ends[0], ends[1]);
  if (edge === GONE || (ends.length === 3 && edges.apex(edge) !== ends[2])) return false;
  const sides = ends.length === 3 ? [edge, nextEdge(edge), previousEdge(edge)] : [edge];
  const gapTo = (vertex: number) => norm(minus(shell.point(vertex), site.point));
  const detours = sides.map((side) => (gapTo(edges.from(side)) + gapTo(edges.to(side))) / shell.lengthOf(side));
  shell.split(sides[Math.max(0, detours.indexOf(Math.min(...detours)))], site);
  return true;
}

function merge(shell: Shell, vertex: number, site: Site): boolean {
  const old = shell.site(vertex);
  if (site.normals.length > old.normals.length) {
    shell.put(vertex, site);
    return true;
  }
  const more = site.normals.filter((normal) => !hasSide(old, normal));
  if (old.normals.length < 3 || more.length === 0) return false;
  shell.put(vertex, { ...old, normals: [...old.normals, ...more].slice(0, MOST_SIDES) });
  return true;
}
