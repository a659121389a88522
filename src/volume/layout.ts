/** From sizes to a plan: the octree, its conforming grid, and what a method makes of that. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { MAX_ELEMENTS } from "../../host/base/limits.js";
import type { Job } from "../../host/gpu/job.js";
import type { Sides } from "../../host/templates/draft.js";
import { cubeGrid } from "../../host/templates/grid.js";
import { refineGrid } from "../../host/templates/transitions.js";
import { coverCubes } from "../../host/trees/cover.js";
import { Octree } from "../../host/trees/octree.js";
import { distanceField, meanThickness, type Solid, signedDistances } from "../geometry/solid.js";
import { hasLocalSizes, type SizeField } from "../sizing/field.js";
import { DEEPEST_LEVEL, type Domain, splitAsAsked } from "../sizing/requested.js";
import { shapeErrors, shapeSamples } from "../sizing/shape.js";
import { domainHalf, latticeAround } from "./lattice.js";
import type { Method, Plan } from "./methods.js";

/** What stays the same while grids are tried. */
export interface Problem {
  readonly solid: Solid;
  readonly field: SizeField;
  readonly sides: Sides;
  readonly method: Method;
  readonly job: Job;
}

/** Elements at `point` must be smaller than `below`. */
export interface Demand {
  readonly point: ArrayLike<number>;
  readonly below: number;
}

/** Local lengths that settle a grid. */
export interface Sizes {
  readonly size: number;
  /** The shape error above which a cell is split. */
  readonly slack: number;
  /** Neither shape errors nor demands make elements smaller than this. */
  readonly floor: number;
  readonly demands: readonly Demand[];
}

export interface Layout extends Plan {
  readonly sizes: Sizes;
  /** True if it has more than one size. */
  readonly graded: boolean;
  /** The size of the elements at the point that starts at `points[at]`. */
  sizeAt(points: ArrayLike<number>, at: number): number;
}

/** Cubes this many pitches from the surface get exact distances. */
const BAND = 1.25;

export async function layOut(problem: Problem, sizes: Sizes): Promise<Layout> {
  const { solid, field, sides, method, job } = problem;
  refuseTooMany(problem, uniformCount(problem, sizes.size), sizes.size);
  if (meanThickness(solid) < sizes.floor / 10 && !hasLocalSizes(field)) refuseEmpty(solid, sizes.size);
  const lattice = latticeAround(solid.frame, method.pitch * sizes.size, sides[0]);
  const wanted = [sides[0] ? [1] : [], sides[1] ? [-1] : []].flat();
  const { keys, depths } = await coverCubes(distanceField(solid, job), lattice, BAND * lattice.pitch, wanted);

  const tree = new Octree(lattice, Math.ceil(Math.LN2 / Math.log(field.grading) / 2));
  await splitAsAsked(tree, keys, method.pitch, field, domainOf(problem), job);
  const deepest = Math.min(DEEPEST_LEVEL, Math.floor(Math.log2(sizes.size / sizes.floor) + 1e-9));
  for (const { point, below } of sizes.demands) {
    tree.refineAt(point, 0, Math.min(deepest, Math.ceil(Math.log2(sizes.size / below) + 0.25)));
  }
  if (sizes.slack < Infinity) await splitForShape(tree, problem, sizes, deepest);
  const cubes = tree.splits.reduce((sum, cells) => sum + 56 * cells.count, depths.length);
  if (tree.splits.length > 0) refuseTooMany(problem, (cubes * method.pitch ** 3) / 2);

  const grid = await refineGrid(cubeGrid(lattice, keys, depths), keys, tree.splits, job);
  const plan = await (await method.load())(grid, solid, sides, job);
  return {
    ...plan,
    sizes,
    graded: tree.splits.length > 0,
    sizeAt: (points, at) => sizes.size / 2 ** tree.levelAt(points, at),
  };
}

async function splitForShape(
  tree: Octree,
  { solid, job }: Problem,
  { size, slack }: Sizes,
  deepest: number,
): Promise<void> {
  let open = shapeSamples(solid, size);
  for (let level = 0; level < deepest && open.length > 0; level++) {
    const errors = await shapeErrors(solid, open, size / 2 ** level, job);
    open = gather(
      open,
      3,
      indicesWhere(errors.length, (at) => errors[at] > slack),
    );
    for (let at = 0; at < open.length; at += 3) tree.refineAt(open, at, level + 1);
  }
}

/** A point just beyond the region to be meshed is stood for by the nearest point of the surface. */
export function domainOf({ solid, sides, job }: Problem): Domain {
  return async (given, reach) => {
    const points = given.slice();
    const samples = await signedDistances(solid, points, reach * 1.01, job);
    const of = indicesWhere(points.length / 3, (at) => {
      const distance = samples[4 * at + 3];
      if (sides[distance < 0 ? 1 : 0]) return true;
      const closest = samples.subarray(4 * at, 4 * at + 3);
      const isItself = closest.every((value, axis) => Math.abs(value - given[3 * at + axis]) < 1e-6);
      points.set(closest, 3 * at);
      return Math.abs(distance) < reach && !isItself;
    });
    return { points: gather(points, 3, of), of };
  };
}

export function domainVolume({ solid, sides }: Problem): number {
  const inside = Math.abs(solid.volume);
  const box = domainHalf(solid.frame, true).reduce((volume, half) => 2 * half * volume, 1);
  return (sides[1] ? inside : 0) + (sides[0] ? box - inside : 0);
}

/** An estimate: the cubes in the volume, and a layer on each meshed side of the surface. */
export function uniformCount(problem: Problem, size: number): number {
  const layers = problem.sides.filter(Boolean).length;
  return domainVolume(problem) / size ** 3 + (1.3 * layers * problem.solid.area) / size ** 2;
}

/** The inverse of `uniformCount`. */
export function sizeForCount(problem: Problem, count: number): number {
  let size = 1;
  for (let step = 0; step < 40; step++) size *= Math.cbrt(uniformCount(problem, size) / count);
  return size;
}

export function refuseTooMany(problem: Problem, count: number, size?: number): void {
  if (count <= MAX_ELEMENTS) return;
  const { name, frame } = problem.solid;
  const cause = size === undefined ? "these sizes" : `size ${frame.lengthText(size)}`;
  const amount = new Intl.NumberFormat("en", { notation: "compact", compactDisplay: "long" });
  const about = count < 1e15 ? `about ${amount.format(count)}` : "over a thousand trillion";
  const remedy = `The part is ${frame.extentText()}: try --size ${frame.lengthText(sizeForCount(problem, 1e5), 1)}.`;
  const limit = `the limit is ${amount.format(MAX_ELEMENTS)}`;
  throw new MeshwrightError("limit", `${name}: ${cause} would give ${about} hexes; ${limit}. ${remedy}`);
}

export function refuseEmpty(solid: Solid, size: number): never {
  const { name, frame } = solid;
  const thickness = meanThickness(solid);
  const reason =
    thickness < 1e-5
      ? "the surface encloses no volume. A hex mesh needs a solid: close the surface, or give it a thickness."
      : `no hex of size ${frame.lengthText(size)} fits in the part, which is about ${frame.lengthText(thickness, 2)} thick. Try --size ${frame.lengthText(thickness / 2, 1)}.`;
  throw new MeshwrightError("unmeshable", `${name}: ${reason}`);
}
