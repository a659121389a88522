/** Tries grids until the surface has the right topology, and meets its count or its tolerance. */
import { gather } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { closedTopology } from "../geometry/topology.js";
import { shapeSamples, thinSamples } from "../sizing/shape.js";
import { type Grid, layGrid, refineAt } from "./grid.js";
import { type Measured, measure, straysOf } from "./measure.js";
import { polish, type Surface } from "./polish.js";
import { sizeRange, sizesFor } from "./sizes.js";
import { type Sketch, sketchOf } from "./sketch.js";
import type { Subject } from "./subject.js";

export interface Attempt extends Surface {
  readonly size: number;
  /** How far its Euler number and its number of shells are from the geometry's. */
  readonly mismatch: number;
}

/** In each round of mending the topology, walls and gaps thinner than this many sizes are refined. */
const THIN = [0.7, 1, 1, 1.5];
const MOST_TRIES = 8;
/** A count is taken once it is this near. */
const NEAR_COUNT = 0.05;
const TOLERANCE_ROUNDS = 12;
/** With no tolerance and no count, this many rounds aim at gaps within this share of the size. */
const USUAL_ROUNDS = 4;
const USUAL_GAP = 0.25;
/** Sampling misses a little of the widest gap. */
const MARGIN = 0.9;

export async function searchSurface(subject: Subject): Promise<Attempt & Measured> {
  const { solid, wishes, job } = subject;
  const { start, cap } = sizeRange(subject);
  if (wishes.count) return measured(subject, await forCount(subject, wishes.count, start, cap));

  let grid = await layGrid(subject, sizesFor(subject, start));
  const tolerance = wishes.tolerance ?? (wishes.uniform ? Infinity : USUAL_GAP * start);
  for (let round = 1; ; round++) {
    const result = await measured(subject, await attempt(subject, grid));
    const strays = await straysOf(solid, result, MARGIN * tolerance, job);
    if (strays.points.length === 0) return result;
    const hasTime = round < (wishes.tolerance ? TOLERANCE_ROUNDS : USUAL_ROUNDS);
    const shrink = Math.max(0.6, Math.min(0.9, Math.sqrt((MARGIN * tolerance) / strays.widest)));
    const finer = Math.max(shrink * grid.size, wishes.minSize ?? tolerance);
    if (hasTime && wishes.uniform && finer < grid.size) grid = await layGrid(subject, sizesFor(subject, finer));
    else if (hasTime && refineAt(grid, strays.points)) continue;
    else if (wishes.tolerance && strays.widest > tolerance) refuseTolerance(subject, strays.points, strays.widest);
    else return result;
  }
}

async function measured({ solid, job }: Subject, found: Attempt): Promise<Attempt & Measured> {
  if (found.triangles.length === 0) {
    const cause = `no point of a grid of size ${solid.frame.lengthText(found.size)} falls inside the part`;
    throw new MeshwrightError("unmeshable", `${solid.name}: ${cause}. Try a smaller --size or --min-size.`);
  }
  await job.stage("measure", 0.7);
  return { ...found, ...(await measure(solid, found, job)) };
}

async function forCount(subject: Subject, count: number, start: number, cap: number): Promise<Attempt> {
  const miss = ({ triangles }: Attempt) => Math.abs(triangles.length / 3 / count - 1);
  let [size, low, high] = [start, 0, Infinity];
  let best: Attempt | undefined;
  for (let tries = 1; ; tries++) {
    const found = await attempt(subject, await layGrid(subject, sizesFor(subject, size)));
    if (!best?.triangles.length || (found.triangles.length > 0 && miss(found) < miss(best))) best = found;
    const ratio = found.triangles.length / 3 / count;
    const isHeld = ratio > 1 && size >= cap;
    if (miss(best) <= NEAR_COUNT * Math.max(1, tries / 3) || tries === MOST_TRIES || isHeld) return best;
    if (ratio > 1) low = size;
    else high = size;
    size = Math.min(cap, size * Math.max(0.5, Math.min(2, Math.sqrt(ratio))));
    if (size <= low || size >= high) size = Math.sqrt(low * high);
  }
}

async function attempt(subject: Subject, grid: Grid): Promise<Attempt> {
  await subject.job.stage("grid", 0.1);
  const { sketch, mismatch } = await mendTopology(subject, grid);
  await subject.job.stage("fit", 0.4);
  return { ...(await polish(subject, sketch)), size: grid.size, mismatch };
}

/** Refines thin walls and narrow gaps while the topology is wrong, and gives the coarsest of the best sketches. */
async function mendTopology(
  { solid, wishes, job }: Subject,
  grid: Grid,
): Promise<{ sketch: Sketch; mismatch: number }> {
  async function judged() {
    const sketch = await sketchOf(solid, grid, job);
    const found = closedTopology(sketch.triangles, 3, sketch.vertexCount);
    const { euler, shells } = solid.topology ?? found;
    return { sketch, mismatch: Math.abs(found.euler - euler) + Math.abs(found.shells - shells) };
  }
  let best = await judged();
  for (const share of wishes.uniform ? [] : THIN) {
    if (best.mismatch === 0) break;
    const samples = shapeSamples(solid, grid.size);
    const depths = new Float64Array(samples.length / 3).map(
      (_, at) => (share * grid.size) / 2 ** grid.tree.levelAt(samples, 3 * at),
    );
    if (!refineAt(grid, gather(samples, 3, await thinSamples(solid, samples, depths, job)))) continue;
    const next = await judged();
    if (next.mismatch < best.mismatch) best = next;
  }
  return best;
}

function refuseTolerance({ solid: { name, frame }, wishes }: Subject, place: Float64Array, widest: number): never {
  const reached = Number(((1.2 * widest) / frame.diagonal).toPrecision(2));
  const cause = `the surface is not within the tolerance near ${frame.placeText(place)}, even at the smallest size`;
  const floor = wishes.minSize ? "a smaller --min-size" : `--min-size ${frame.lengthText(widest / 10, 1)}`;
  throw new MeshwrightError("unmeshable", `${name}: ${cause}. Try --tolerance ${reached}, or ${floor}.`);
}
