/** Settles the sizes and the boundary's nodes together, since each depends on the other. */
import { MeshwrightError } from "../../../host/base/errors.js";
import type { Task } from "../../../host/base/task.js";
import { Cones } from "../../../host/trees/cones.js";
import type { Bounds } from "../../../host/trees/hilbert.js";
import type { Point } from "../../geometry/planar/curve.js";
import { sagOf } from "../boundary.js";
import { tryConstrained } from "../constrained.js";
import type { Boundary, Canvas, Chart, Sizes } from "../model.js";
import { type Courses, capsOf, coursesOf, type Split } from "./courses.js";
import { type Division, divided, nearestCount, profilesOf } from "./divide.js";
import { evened } from "./even.js";
import { Gaps } from "./gaps.js";
import { addCurves, addIfShort, type Bends, keepingArea, Sources } from "./sources.js";

/** What is asked of the sizes, in the chart's plane. */
export interface Wishes {
  readonly sizes: Sizes;
  /** No size is larger. */
  readonly largest: number;
  readonly bounds: Bounds;
  /** Automatic sizes rise by this much a unit of distance. */
  readonly slope: number;
  /** Without these, nothing is refined unless edges would cross. */
  readonly automatic?: { readonly bends: Bends; readonly gapFloor: Sizes; readonly least: Sizes };
  readonly cornerAngle?: number;
  splitOf(strand: number): Split | undefined;
  /** Every face is to have an even number of edges. */
  readonly isEven: boolean;
  placeText(point: Point): string;
}

const MOST_ROUNDS = 40;
const SAG_ROUNDS = 24;
/** An edge that strays from its curve asks for this share of the length that would just do. */
const SAG_MARGIN = 0.85;

export async function canvasFor(chart: Chart, wishes: Wishes, task: Task): Promise<Canvas> {
  const { automatic, cornerAngle, splitOf } = wishes;
  const floor = automatic?.bends.floor ?? ((x, y) => wishes.sizes(x, y) / 2);
  const courses = coursesOf(chart, { sizes: wishes.sizes, floor, sag: automatic?.bends.sag, cornerAngle, splitOf });
  const sources = await firstSources(courses, chart, wishes, task);
  let sizes = limited(wishes, sources);
  const caps = capsOf(courses, chart, sizes, automatic?.bends.sag);
  const gaps = new Gaps(automatic?.gapFloor, task);
  for (let round = 0; ; round++) {
    const profiles = await profilesOf(courses, caps, sizes, task);
    const counts = profiles.map((profile, at) => nearestCount(profile, courses.list[at]));
    if (gaps.keepWithinBudget(counts.reduce((sum, count) => sum + count, 0))) {
      let division = divided(courses, caps, profiles, counts);
      let { mesh, clashes } = tryConstrained(division.boundary, chart.outline);
      const crowded = clashes.length === 0 ? gaps.survey(mesh, division, chart, sizes) : undefined;
      if (clashes.length === 0 && !crowded && wishes.isEven) {
        division = divided(courses, caps, profiles, evened(mesh, division, courses, profiles, counts, wishes));
        ({ clashes } = tryConstrained(division.boundary, chart.outline));
      }
      if (clashes.length === 0 && !crowded) {
        const strays =
          automatic && round < SAG_ROUNDS ? addStrays(sources, division, courses, chart, automatic.bends) : [];
        if (strays.length === 0) return { chart, boundary: division.boundary, sizes };
        shorten(
          caps,
          strays.map((edge) => division.caps[edge]),
          courses,
        );
      }
      if (clashes.length > 0 && round >= MOST_ROUNDS) refuseClash(chart, division, clashes, courses, wishes);
      for (const edge of clashes) sources.add(...halvingSource(division.boundary, edge));
      shorten(caps, crowded ?? clashes.map((edge) => division.caps[edge]), courses);
    }
    sizes = limited(wishes, sources, gaps.sources);
  }
}

async function firstSources(courses: Courses, chart: Chart, wishes: Wishes, task: Task): Promise<Sources> {
  const { sizes } = wishes;
  const automatic = wishes.automatic && {
    ...wishes.automatic,
    bends: keepingArea(wishes.automatic.bends, courses, chart, sizes),
  };
  const sources = new Sources();
  for (const course of courses.list) {
    if (course.split) {
      const alone = { ...courses, list: [course] };
      const caps = new Float64Array(2);
      const { boundary } = divided(alone, caps, await profilesOf(alone, caps, sizes, task), [course.split.count]);
      for (let edge = 0; edge < course.split.count; edge++) {
        const [from, to, half] = halvingSource(boundary, edge);
        sources.add(from, to, 2 * half);
      }
    } else if (automatic) {
      addCurves(sources, course, automatic.bends, sizes);
      addIfShort(sources, course, sizes, automatic.least);
    }
  }
  return sources;
}

function limited({ sizes, largest, bounds, slope }: Wishes, ...lists: Sources[]): Sizes {
  const all = new Sources();
  for (const list of lists) {
    const at = all.claim(list.length);
    all.data.set(list.data.subarray(0, list.length), at);
  }
  if (all.length === 0) return sizes;
  const cones = new Cones(all.toArray(), slope, bounds, Number.MIN_VALUE, largest);
  return (x, y) => Math.min(sizes(x, y), cones.at(x, y));
}

/** The edges that are too far from their curves, as the rounding of a count or a blunt corner can leave them. */
function addStrays(
  sources: Sources,
  { boundary, courses }: Division,
  { list }: Courses,
  chart: Chart,
  bends: Bends,
): number[] {
  const strays: number[] = [];
  for (let edge = 0; edge < courses.length; edge++) {
    const sag = list[courses[edge]].split ? 0 : sagOf(boundary, edge, chart.outline);
    if (sag === 0) continue;
    const [from, to, half] = halvingSource(boundary, edge);
    const size = 2 * half * SAG_MARGIN * Math.sqrt(bends.sag(...from) / sag);
    if (sag <= bends.sag(...from) || size < bends.sagFloor(...from)) continue;
    sources.add(from, to, size);
    strays.push(edge);
  }
  return strays;
}

function halvingSource({ xy, edges }: Boundary, edge: number): [Point, Point, number] {
  const [from, to] = [0, 1].map((end): Point => [xy[2 * edges[2 * edge + end]], xy[2 * edges[2 * edge + end] + 1]]);
  return [from, to, Math.hypot(to[0] - from[0], to[1] - from[1]) / 2];
}

/** Halves the chosen caps, and the others at their nodes. */
function shorten(caps: Float64Array, chosen: readonly number[], { list }: Courses): void {
  const nodeOf = (cap: number) => list[cap >> 1].nodes[cap & 1];
  const nodes = new Set(chosen.filter((cap) => cap >= 0).map(nodeOf));
  if (nodes.size === 0) return;
  for (let cap = 0; cap < caps.length; cap++) if (nodes.has(nodeOf(cap))) caps[cap] /= 2;
}

function refuseClash(chart: Chart, division: Division, clashes: number[], { list }: Courses, wishes: Wishes): never {
  const place = wishes.placeText(halvingSource(division.boundary, clashes[0])[0]);
  const isSplit = clashes.some((edge) => list[division.courses[edge]].split);
  const remedy = isSplit ? "Give --divide more edges there" : "Join them there, or move them apart";
  throw new MeshwrightError(
    "unmeshable",
    `${chart.outline.name}: the edges of two curves cross near ${place}. ${remedy}.`,
  );
}
