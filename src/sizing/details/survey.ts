/**
 * Samples what asks for small elements in a solid with features: thin walls, narrow gaps, small holes, narrow faces
 * and curvature. A crease asks for nothing by being sharp, since the mesh follows it at any size.
 */
import { Growing } from "../../../host/base/growing.js";
import {
  angleBetween,
  cross,
  dot,
  minus,
  norm,
  plus,
  unit,
  type Vector,
  vectorAt,
} from "../../../host/base/vectors.js";
import type { Job } from "../../../host/gpu/job.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { Across, GAP, WALL } from "../../geometry/features/across.js";
import { SHARP } from "../../geometry/features/creases.js";
import type { Features } from "../../geometry/features/features.js";
import type { Solid } from "../../geometry/solid.js";

/** A span's record is its two ends, and its kind. A land is a narrow face, and a bend the radius of a curved crease. */
export const SPAN = 7;
export const SPAN_KINDS = { wall: 0, gap: 1, hole: 2, land: 3, bend: 4 } as const;
/** The record of a sample of a curved piece: a point, its normal, its area and its piece. */
export const SAMPLE = 8;

export interface Details {
  readonly spans: Float64Array;
  readonly curved: Float64Array;
}

/** Creases this nearly parallel have a narrow face between them, and not a corner. */
const PARALLEL = 0.87;
const MOST_SAMPLES = 400_000;
/** Spans of more sizes than this ask for nothing. */
const LONGEST = 3;
/** Samples serve sizes within this ratio of the one that they were taken for. */
const SERVES = 1.45;
/** A piece is flat if no edge of it turns by more radians. */
const FLAT = 1e-3;

/** `focus` is the size at the body of a flow. */
export function detailsOf(
  solid: Solid,
  features: Features,
  job: Job,
  focus = Infinity,
): (size: number) => Promise<Details> {
  let last: { size: number; details: Promise<Details> } | undefined;
  return (size) => {
    if (!last || size < last.size / SERVES || size > SERVES * last.size)
      last = { size, details: survey(solid, features, size, Math.min(size, focus), job) };
    return last.details;
  };
}

async function survey(solid: Solid, features: Features, size: number, focus: number, job: Job): Promise<Details> {
  const { edges, charts, chartOf } = features;
  const { body, patches, frame } = solid;
  const spacing = Math.max(size / 2, Math.sqrt(solid.area / MOST_SAMPLES));
  const closer = body ? Math.max(focus / 2, Math.sqrt(body.area / MOST_SAMPLES) / frame.scale) : spacing;
  const spacingOn = (triangle: number) => (body && patches[triangle] < body.firstWall ? closer : spacing);
  const pieceOf = (triangle: number) => charts[chartOf[triangle]].pieceRoot;
  const isCurved = new Set<number>();
  for (let edge = 0; edge < edges.bends.length; edge++) {
    const piece = pieceOf((edge / 3) | 0);
    if (edges.bends[edge] > FLAT && piece === pieceOf((edges.partner[edge] / 3) | 0)) isCurved.add(piece);
  }
  const [spans, curved] = [new Growing(new Float64Array()), new Growing(new Float64Array())];
  const addSpan = (from: Vector, to: Vector, kind: number) => append(spans, [...from, ...to, kind]);
  const across = new Across(solid.bvh, edges);

  function look(triangle: number, place: Vector, area: number): void {
    const normal = vectorAt(edges.normals, triangle);
    const piece = pieceOf(triangle);
    if (isCurved.has(piece)) append(curved, [...place, ...normal, area, piece]);
    for (const way of [WALL, GAP]) {
      const width = across.width(place, triangle, way, LONGEST * size);
      if (width === Infinity) continue;
      const isHole = way === GAP && piece === pieceOf(across.triangle) && isNarrow(place, normal, triangle, width);
      addSpan(place, plus(place, normal, way * width), SPAN_KINDS[isHole ? "hole" : way === GAP ? "gap" : "wall"]);
    }
  }

  /** A hole has walls beside its middle too, and a slot has none. */
  const beside = new ClosestPoint(solid.bvh);
  function isNarrow(place: Vector, normal: Vector, triangle: number, width: number): boolean {
    const middle = plus(place, normal, width / 2);
    const first = unit(edges.vector(3 * triangle));
    const second = cross(normal, first);
    return [first, second].some((way) => beside.find(...plus(middle, way, width / 2), 0.4 * width));
  }

  await job.inBatches(edges.areas.length, 1024, (from, to) => {
    for (let triangle = from; triangle < to; triangle++) eachSample(features, triangle, spacingOn(triangle), look);
  });
  findLands(features, spacingOn, focus, (from, to) => addSpan(from, to, SPAN_KINDS.land));
  findBends(features, (from, to) => addSpan(from, to, SPAN_KINDS.bend));
  return { spans: spans.toArray(), curved: curved.toArray() };
}

function append(into: Growing<Float64Array>, values: readonly number[]): void {
  const start = into.claim(values.length);
  into.data.set(values, start);
}

/** Visits points within a triangle, at least one, in rows along its shortest side. */
function eachSample(
  { edges }: Features,
  triangle: number,
  spacing: number,
  visit: (triangle: number, place: Vector, area: number) => void,
): void {
  const lengths = [0, 1, 2].map((side) => norm(edges.vector(3 * triangle + side)));
  const base = 3 * triangle + lengths.indexOf(Math.min(...lengths));
  const apex = vectorAt(edges.points, edges.to(edges.next(base)));
  const [along, down] = [edges.vector(base), edges.vector(edges.next(edges.next(base)))];
  const rows = Math.ceil(Math.max(...lengths) / spacing);
  for (let row = 0; row < rows; row++) {
    const share = (row + 2 / 3) / rows;
    const steps = Math.ceil((share * lengths[base % 3]) / spacing);
    const area = (edges.areas[triangle] * (2 * row + 1)) / rows ** 2 / steps;
    for (let step = 0; step < steps; step++) {
      visit(triangle, plus(plus(apex, down, share), along, (share * (step + 0.5)) / steps), area);
    }
  }
}

type Found = (from: Vector, to: Vector) => void;

/** Beside a sharp crease, a land is where another runs along it within a ball that touches the first. */
function findLands(
  { edges, creases, forest, creaseRoot }: Features,
  spacingOn: (triangle: number) => number,
  size: number,
  found: Found,
): void {
  const closest = new ClosestPoint(forest);
  function farSide(place: Vector, along: Vector, inward: Vector): Vector | undefined {
    let far: Vector | undefined;
    for (let radius = size / 2; radius > size / 64; radius /= 2) {
      if (!closest.find(...plus(place, inward, radius), 0.9 * radius, creaseRoot)) break;
      const offset = minus([closest.x, closest.y, closest.z], place);
      const isParallel = Math.abs(dot(along, unit(edges.vector(forest.source[closest.triangle])))) > PARALLEL;
      if (isParallel && dot(unit(offset), inward) > PARALLEL) far = plus(place, offset);
    }
    return far;
  }
  for (const crease of creases.filter((edge) => edges.bends[edge] > SHARP)) {
    for (const edge of [crease, edges.partner[crease]]) {
      const along = edges.vector(edge);
      const steps = Math.ceil(norm(along) / spacingOn((edge / 3) | 0));
      for (let step = 0; step < steps; step++) {
        const place = plus(vectorAt(edges.points, edges.from(edge)), along, (step + 0.5) / steps);
        const far = farSide(place, unit(along), unit(cross(edges.normalAt(edge), along)));
        if (far) found(place, far);
      }
    }
  }
}

/** The radius of a sharp crease at each vertex where it turns, but not so much as to make a corner. */
function findBends({ edges, creases }: Features, found: Found): void {
  const first = new Map<number, Vector>();
  for (const crease of creases.filter((edge) => edges.bends[edge] > SHARP)) {
    for (const edge of [crease, edges.partner[crease]]) {
      const [leaving, other] = [edges.vector(edge), first.get(edges.from(edge))];
      if (!other) first.set(edges.from(edge), leaving);
      const turn = other ? Math.PI - angleBetween(leaving, other) : 0;
      if (!other || turn < FLAT || turn > SHARP) continue;
      const place = vectorAt(edges.points, edges.from(edge));
      found(place, plus(place, unit(plus(unit(leaving), unit(other))), (norm(leaving) + norm(other)) / 2 / turn));
    }
  }
}
