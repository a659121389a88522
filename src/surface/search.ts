/** Tries grids until the surface has the right topology, and meets its count or its tolerance. */
import { MeshwrightError } from "../../host/base/errors.js";
import { closedTopology } from "../geometry/topology.js";
import { type Grid, layGrid, refineAt } from "./grid.js";
import { type Measured, measure, type Strays, straysOf } from "./measure.js";
import { polish, type Surface } from "./polish.js";
import { sizeRange, sizesAtScale, sizesFor } from "./sizes.js";
import { sketchOf, thinPlaces } from "./sketch.js";
import type { Subject } from "./subject.js";

export interface Attempt extends Surface {
  readonly size: number;
  /** How far its Euler number and its number of shells are from the geometry's. */
  readonly mismatch: number;
}

const MENDINGS = 3;
const MOST_TRIES = 10;
/** With a count, no cell is this many times as large as those of a uniform mesh. */
const COARSEST = 3;
/** A count is taken once it is this near. */
const NEAR_COUNT = 0.05;
const TOLERANCE_ROUNDS = 12;
/** With no tolerance and no count, this many rounds aim at gaps within this share of the size, and at the creases. */
const USUAL_ROUNDS = 3;
const USUAL_GAP = 0.25;
const ENOUGH_CREASES = 0.98;
/** Sampling misses a little of the widest gap. */
const MARGIN = 0.9;

export async function searchSurface(subject: Subject): Promise<Attempt & Measured> {
  const { solid, wishes, job } = subject;
  const { start, cap } = sizeRange(subject);
  if (wishes.count) return measured(subject, await forCount(subject, wishes.count, start, cap));

  let grid: Grid | undefined = await layGrid(subject, sizesFor(subject, start));
  const tolerance = wishes.tolerance ?? (wishes.uniform ? Infinity : USUAL_GAP * start);
  for (let round = 1; ; round++) {
    const result = await measured(subject, await attempt(subject, grid, round === 1 ? MENDINGS : 1));
    const strays = await straysOf(solid, result, MARGIN * tolerance, job);
    const isLast = round === (wishes.tolerance ? TOLERANCE_ROUNDS : USUAL_ROUNDS);
    grid = isLast ? undefined : await finerGrid(subject, grid, result, strays);
    if (grid) continue;
    if (wishes.tolerance && strays.widest > tolerance) refuseTolerance(subject, strays);
    return result;
  }
}

/** A grid that is finer at the strays, the lost creases and the crossings, if the sizes allow one. */
async function finerGrid(subject: Subject, grid: Grid, { creases, crossings }: Measured, strays: Strays) {
  const { uniform, tolerance, minSize } = subject.wishes;
  if (!uniform) {
    const lost = creases && creases.share < ENOUGH_CREASES && !tolerance ? creases.lost.flat() : [];
    return refineAt(grid, Float64Array.from([...strays.points, ...lost, ...crossings.flat()])) ? grid : undefined;
  }
  if (!tolerance || strays.points.length === 0) return undefined;
  // Gaps on a curved surface grow with the square of the size.
  const factor = Math.max(0.6, Math.min(0.9, Math.sqrt((MARGIN * tolerance) / strays.widest)));
  const size = Math.max(factor * grid.size, minSize ?? tolerance);
  return size < grid.size ? layGrid(subject, sizesFor(subject, size)) : undefined;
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
  const miss = ({ triangles }: Attempt) =>
    triangles.length > 0 ? Math.abs(triangles.length / 3 / count - 1) : Infinity;
  const largest = Math.min(cap, COARSEST * start);
  let [scale, low, high] = [start, 0, Infinity];
  let best: Attempt | undefined;
  for (let tries = 1; ; tries++) {
    const sizes = sizesAtScale(subject, scale, largest);
    const found = await attempt(subject, await layGrid(subject, sizes), MENDINGS);
    if (!best || miss(found) < miss(best)) best = found;
    const ratio = found.triangles.length / 3 / count;
    const isHeld = ratio > 1 ? sizes.floor >= largest : sizes.size <= (subject.wishes.minSize ?? 0);
    if (miss(best) <= NEAR_COUNT * Math.max(1, tries / 3) || tries === MOST_TRIES || isHeld) return best;
    if (ratio > 1) low = scale;
    else high = scale;
    // Where refinement makes most of the triangles, their number falls more slowly than the square of the size.
    scale *= Math.max(0.5, Math.min(3, ratio ** (tries === 1 ? 0.5 : 0.7)));
    if (scale <= low || scale >= high) scale = Math.sqrt(low * high);
  }
}

/** Refines thin walls and narrow gaps, up to `mendings` times, while the topology is wrong. */
async function attempt(subject: Subject, grid: Grid, mendings: number): Promise<Attempt> {
  const { solid, job } = subject;
  await job.stage("grid", 0.1);
  for (let round = 0; ; round++) {
    const sketch = await sketchOf(solid, grid, job);
    const found = closedTopology(sketch.triangles, 3, sketch.vertexCount);
    const { euler, shells } = solid.topology ?? found;
    const mismatch = Math.abs(found.euler - euler) + Math.abs(found.shells - shells);
    if (mismatch > 0 && round < mendings && refineAt(grid, thinPlaces(sketch))) continue;
    await job.stage("fit", 0.4);
    return { ...(await polish(subject, sketch)), size: grid.size, mismatch };
  }
}

function refuseTolerance({ solid: { name, frame }, wishes }: Subject, { points, widest }: Strays): never {
  const reached = Number(((1.2 * widest) / frame.diagonal).toPrecision(2));
  const cause = `the surface is not within the tolerance near ${frame.placeText(points)}, even at the smallest size`;
  const floor = wishes.minSize ? "a smaller --min-size" : `--min-size ${frame.lengthText(widest / 10, 1)}`;
  throw new MeshwrightError("unmeshable", `${name}: ${cause}. Try --tolerance ${reached}, or ${floor}.`);
}
