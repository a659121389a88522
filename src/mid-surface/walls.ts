/** Tells the walls of a thin solid from its rims, and finds what lies opposite each. */
import { marked } from "../../host/base/arrays.js";
import { Components } from "../../host/base/components.js";
import { type Groups, groupsOf, membersOf } from "../../host/base/groups.js";
import { triangleOf } from "../../host/base/half-edges.js";
import type { Task } from "../../host/base/task.js";
import { dot, minus, plus, scaled, unit, type Vector } from "../../host/base/vectors.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { FirstHit } from "../../host/trees/first-hit.js";
import type { Soup } from "../geometry/repair/soup.js";

export interface Walls {
  /** A closed surface that faces outwards. */
  readonly soup: Soup;
  /** One a triangle, as are the next three. */
  readonly normals: readonly Vector[];
  readonly isWall: Uint8Array;
  /** The triangle across the wall, or -1. */
  readonly opposite: Int32Array;
  readonly thickness: Float64Array;
  /** Walls that are joined without a crease. Any other triangle is by itself. */
  readonly panels: Groups;
}

/** Cosines: opposite walls are within 30° of parallel, and a surface turns by more than that at a crease. */
export const [PARALLEL, SMOOTH] = [0.866, 0.866];
/** A triangle with nothing opposite goes on a wall that it is within 2° of. */
const FLUSH = 0.9994;
/** The ball between two walls may lose this much of its radius to a third. */
const CLEAR = 0.9;
/** The greatest ratio of thicknesses by which a wall spreads to triangles that hold no such ball. */
const JUMP = 1.5;
/** A cosine: the chamfer of a bend turns from its walls by less than this, and the riser of a step by more. */
const GENTLE = 0.3;
/** A gap has such walls along this share of its border. */
const FLANKED = 0.6;
/** In the local frame: a ray ignores what is nearer, which is its own triangle in f32. */
export const NEAR = 1e-6;
/** Where a triangle is probed: this share of the way from its centre to each corner. */
const SPREAD = 0.5;

export async function wallsOf(soup: Soup, task: Task): Promise<Walls> {
  const normals = Array.from(soup.all(), (triangle) => unit(soup.normal(triangle)));
  const pairs = await pairsOf(soup, normals, task);
  const { isWall, opposite, thickness } = pairs;
  const queue = Array.from(marked(isWall));
  for (const from of queue) {
    for (const next of neighboursOf(soup, from)) {
      if (isWall[next]) continue;
      const cosine = dot(normals[from], normals[next]);
      const isAlike = opposite[next] >= 0 && thickness[next] < JUMP * thickness[from];
      if (cosine < (isAlike ? SMOOTH : FLUSH)) continue;
      if (!isAlike) [opposite[next], thickness[next], normals[next]] = [-1, thickness[from], normals[from]];
      isWall[next] = 1;
      queue.push(next);
    }
  }
  const panels = joinedWalls({ soup, normals, isWall }, SMOOTH);
  const walls = { soup, normals, ...pairs, panels };
  dropFlanks(walls);
  fillGaps(walls);
  return { ...walls, panels: joinedWalls(walls, SMOOTH) };
}

/** The walls, grouped where the cosine between neighbours is above a bound. */
export function joinedWalls({ soup, normals, isWall }: Pick<Walls, "soup" | "normals" | "isWall">, bound: number) {
  const sets = new Components(soup.count);
  for (const from of soup.all()) {
    if (!isWall[from]) continue;
    for (const next of neighboursOf(soup, from))
      if (isWall[next] && dot(normals[from], normals[next]) > bound) sets.join(from, next);
  }
  return groupsOf(sets, soup.count);
}

/** For some triangles, how much of their area lies opposite each group of walls. */
export function areasOpposite(walls: Walls, triangles: Uint32Array, { of }: Groups): Map<number, number> {
  const { soup, opposite, isWall } = walls;
  const areas = new Map<number, number>();
  for (const triangle of triangles) {
    const other = opposite[triangle];
    if (isWall[triangle] && isWall[other]) areas.set(of[other], (areas.get(of[other]) ?? 0) + soup.area(triangle));
  }
  return areas;
}

/** The median by area. */
export function typicalThickness({ soup, thickness }: Walls, triangles: Uint32Array): number {
  let left = soup.areaOf(triangles) / 2;
  for (const triangle of triangles.slice().sort((a, b) => thickness[a] - thickness[b])) {
    left -= soup.area(triangle);
    if (left <= 0) return thickness[triangle];
  }
  return 0;
}

function neighboursOf(soup: Soup, triangle: number): number[] {
  const sides = [0, 1, 2].map((side) => soup.partner(3 * triangle + side));
  return sides.filter((side) => side >= 0).map(triangleOf);
}

/** A triangle is surely a wall if a ball fits between it and a parallel one. From a rim, that ball would cut the walls. */
async function pairsOf(soup: Soup, normals: readonly Vector[], task: Task) {
  const [ray, closest] = [new FirstHit(soup.bvh), new ClosestPoint(soup.bvh)];
  const isWall = new Uint8Array(soup.count);
  const opposite = new Int32Array(soup.count).fill(-1);
  const thickness = new Float64Array(soup.count).fill(Infinity);
  function probe(triangle: number, from: Vector): void {
    const inwards = scaled(normals[triangle], -1);
    if (isWall[triangle] || !ray.find(from, inwards, NEAR, Infinity)) return;
    const [other, { distance }] = [soup.bvh.source[ray.triangle], ray];
    if (dot(inwards, normals[other]) < PARALLEL) return;
    const isClear = !closest.find(...plus(from, inwards, distance / 2), (CLEAR * distance) / 2);
    if (isClear || distance < thickness[triangle]) [opposite[triangle], thickness[triangle]] = [other, distance];
    isWall[triangle] = Number(isClear);
  }
  await task.inBatches(soup.count, 2048, (from, to) => {
    for (let triangle = from; triangle < to; triangle++) {
      const centre = soup.centre(triangle);
      probe(triangle, centre);
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++)
        probe(triangle, plus(centre, minus(soup.corner(side), centre), SPREAD));
    }
  });
  return { isWall, opposite, thickness };
}

/** The flanks of a tab that is narrower than it is thick hold a ball too. They run between two larger, opposite walls. */
function dropFlanks(walls: Walls): void {
  const { soup, panels, isWall } = walls;
  const all = Array.from({ length: panels.count }, (_, panel) => membersOf(panels, panel));
  const areas = all.map((members) => soup.areaOf(members));
  const facing = all.map((members) => areasOpposite(walls, members, panels));
  const flanks = all.filter((members, panel) => {
    if (!isWall[members[0]]) return false;
    const around = new Set(Array.from(members).flatMap((at) => neighboursOf(soup, at).map((next) => panels.of[next])));
    const larger = [...around].filter((other) => areas[other] > areas[panel]);
    return larger.some((one) => larger.some((other) => other !== one && facing[one].has(other)));
  });
  for (const members of flanks) for (const triangle of members) isWall[triangle] = 0;
}

/** The fillet or chamfer outside a sharp bend has nothing parallel to it. Unlike a rim, it joins walls of one side. */
function fillGaps(walls: Walls): void {
  const { soup, normals, panels, isWall, opposite, thickness } = walls;
  const wasWall = isWall.slice();
  const gaps = joinedWalls({ soup, normals, isWall: wasWall.map((flag) => 1 - flag) }, SMOOTH);
  const facing = new Map<number, Map<number, number>>();
  const faces = (one: number, other: number) => {
    if (!facing.has(one)) facing.set(one, areasOpposite(walls, membersOf(panels, one), panels));
    return facing.get(one)?.has(other);
  };
  const lengthOf = (sides: readonly number[]) => sides.reduce((sum, side) => sum + soup.length(side), 0);
  const beyond = (side: number) => triangleOf(soup.partner(side));
  for (let gap = 0; gap < gaps.count; gap++) {
    const members = membersOf(gaps, gap);
    if (wasWall[members[0]]) continue;
    const border = Array.from(members)
      .flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2])
      .filter((side) => soup.partner(side) >= 0 && gaps.of[beyond(side)] !== gap);
    const walled = border.filter((side) => wasWall[beyond(side)]);
    const gentle = walled.filter((side) => dot(normals[triangleOf(side)], normals[beyond(side)]) > GENTLE);
    const around = [...new Set(walled.map((side) => panels.of[beyond(side)]))];
    const isEnclosed = around.length > 1 || gentle.length === border.length;
    if (!isEnclosed || lengthOf(gentle) <= FLANKED * lengthOf(border)) continue;
    if (around.some((one) => around.some((other) => faces(one, other)))) continue;
    for (const at of members) [isWall[at], opposite[at], thickness[at]] = [1, -1, thickness[beyond(gentle[0])]];
  }
}
