/** Longitude and latitude on a stereographic plane, which keeps angles. */
import { MeshwrightError } from "../../host/base/errors.js";
import { cross, dot, unit, type Vector } from "../../host/base/vectors.js";
import * as bezier from "../geometry/planar/bezier.js";
import { type Point, spanCount } from "../geometry/planar/curve.js";
import { pointText } from "../geometry/planar/faults.js";
import type { Outline } from "../geometry/planar/outline.js";
import { Pen } from "../geometry/planar/pen.js";
import { covers } from "../geometry/planar/rings.js";
import { chained, type Edge } from "../geometry/planar/strands.js";
import { EARTH_RADIUS, lonLatOf, unitVectorAt } from "../model/earth.js";
import type { Chart } from "../planar/model.js";
import { placeKey, type Stretch, stretchesOf } from "./seams.js";

export { lonLatOf };

export interface SphereChart extends Chart {
  /** From degrees to the chart's plane, and back. */
  fromLonLat(longitude: number, latitude: number): Point;
  toLonLat(x: number, y: number): Point;
}

/** An edge is followed to this share of its length. */
const TOLERANCE = 2e-4;
/** In metres: one that bends less stays straight. */
const STRAIGHT = 1;
/** In degrees: of one arc, and between the samples that the point of projection is kept away from. */
const LONGEST_ARC = 30;
const SAMPLE_STEP = 1;
/** In radians: the least distance of that point from the domain, and one that is good enough. */
const LEAST_CLEARANCE = 0.02;
const AMPLE_CLEARANCE = 1;
const CANDIDATES = 1000;
/** An edge over more degrees of longitude is a jump across the antimeridian, unless it runs all the way round. */
const JUMP = 340;

/** The plane's unit is a metre at its centre. Edges that are straight in degrees, as a parallel is, keep their course. */
export function sphereChart(outline: Outline): SphereChart {
  checkDegrees(outline);
  const stretches = stretchesOf(outline);
  const centre = centreFor(stretches, outline);
  const east = unit(Math.abs(centre[2]) > 0.999999 ? cross([0, 1, 0], centre) : cross([0, 0, 1], centre));
  const north = cross(centre, east);
  const fromLonLat = (longitude: number, latitude: number): Point => {
    const point = unitVectorAt(longitude, latitude);
    const factor = (2 * EARTH_RADIUS) / (1 + dot(point, centre));
    return [factor * dot(point, east), factor * dot(point, north)];
  };
  const scale = (x: number, y: number) => 1 / (1 + (x * x + y * y) / (2 * EARTH_RADIUS) ** 2);
  const toWorld = (xy: Float64Array) => {
    const xyz = new Float64Array(1.5 * xy.length);
    for (let at = 0; 2 * at < xy.length; at++) {
      const [x, y] = [xy[2 * at], xy[2 * at + 1]];
      const k = scale(x, y);
      for (let axis = 0; axis < 3; axis++) {
        xyz[3 * at + axis] = k * (x * east[axis] + y * north[axis]) + (2 * k - 1) * EARTH_RADIUS * centre[axis];
      }
    }
    return xyz;
  };
  const toLonLat = (x: number, y: number) => [...lonLatOf(toWorld(Float64Array.of(x, y)))] as Point;
  return { outline: projected(outline, stretches, fromLonLat), toWorld, scale, fromLonLat, toLonLat };
}

function checkDegrees({ name, strands }: Outline): void {
  for (const { curve } of strands) {
    for (let at = 0; at < spanCount(curve); at++) {
      const span = bezier.spanOf(curve, at);
      const [start, end] = [bezier.startOf(span), bezier.endOf(span)];
      const wrong = [start, end].find(([x, y]) => Math.abs(x) > 540 || Math.abs(y) > 90);
      const width = Math.abs(end[0] - start[0]);
      if (wrong) {
        const cause = `${pointText(wrong, 100)} is no longitude and latitude in degrees`;
        refuse(name, `${cause}. Export the outline in WGS 84 with longitude first, or mesh it in the plane`);
      } else if (width > JUMP && width !== 360) {
        const cause = `the edge from ${pointText(start, 100)} to ${pointText(end, 100)} jumps across the map`;
        refuse(name, `${cause}. Cut the shape at 180°, or let its longitudes run on past 180`);
      }
    }
  }
}

function refuse(name: string, message: string): never {
  throw new MeshwrightError("bad-input", `${name}: ${message}.`);
}

/** Opposite a point outside the domain and far from it, since that point goes to infinity. */
function centreFor(stretches: readonly Stretch[], outline: Outline): Vector {
  // One sample in each square degree that an edge runs through.
  const cells = new Map<number, Vector>();
  for (const { span } of stretches) {
    const count = Math.ceil(bezier.distance(bezier.startOf(span), bezier.endOf(span)) / SAMPLE_STEP);
    for (let step = 0; step < count; step++) {
      const [x, y] = bezier.pointOn(span, step / count);
      const key = 1000 * Math.round(x / SAMPLE_STEP) + Math.round(y / SAMPLE_STEP);
      if (!cells.has(key)) cells.set(key, unitVectorAt(x, y));
    }
  }
  const samples = [...cells.values()];
  const clearance = (point: Vector) => Math.acos(samples.reduce((most, each) => Math.max(most, dot(each, point)), -1));
  const isVoid = (point: Vector) => {
    const [x, y] = lonLatOf(point);
    return [-360, 0, 360].every((turn) => !covers(outline, [x + turn, y]));
  };
  const sum = samples.reduce((a, b): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]], [0, 0, 0]);
  let far: Vector | undefined = unit(sum);
  if (!(clearance(far) > AMPLE_CLEARANCE) || !isVoid(far)) {
    // Fibonacci's lattice, from pole to pole.
    const lattice = Array.from({ length: CANDIDATES }, (_, at) =>
      unitVectorAt(137.50776405 * at, (Math.asin((1.999998 * at) / (CANDIDATES - 1) - 0.999999) * 180) / Math.PI),
    );
    const ranked = lattice.map((point) => ({ point, room: clearance(point) })).sort((a, b) => b.room - a.room);
    far = ranked.find(({ point, room }) => room > LEAST_CLEARANCE && isVoid(point))?.point;
  }
  if (far) return [-far[0], -far[1], -far[2]];
  return refuse(outline.name, "the domain covers nearly all of the globe. Leave out land that is some 800 km across");
}

function projected(outline: Outline, stretches: readonly Stretch[], project: SphereChart["fromLonLat"]): Outline {
  const places: Point[] = [];
  const numbers = new Map<string, number>();
  const nodeAt = (degrees: Point) => {
    const key = placeKey(degrees);
    if (!numbers.has(key)) numbers.set(key, places.push(project(...degrees)) - 1);
    return numbers.get(key) as number;
  };
  const edges: Edge[] = [];
  for (const { span, ...sides } of stretches) {
    let from = nodeAt(bezier.startOf(span));
    const arcs = arcsAlong((t) => project(...bezier.pointOn(span, t)), span);
    for (const [at, arc] of arcs.entries()) {
      const to = at === arcs.length - 1 ? nodeAt(bezier.endOf(span)) : places.push(bezier.endOf(arc)) - 1;
      if (from !== to) edges.push({ from, to, inner: arc.slice(3, -3), ...sides });
      from = to;
    }
  }
  const isEnd = new Set(outline.strands.flatMap(({ from, to }) => [from, to]));
  const lone = new Set<number>();
  for (let node = 0; 2 * node < outline.nodes.length; node++) {
    if (!isEnd.has(node)) lone.add(nodeAt([outline.nodes[2 * node], outline.nodes[2 * node + 1]]));
  }
  return { ...outline, ...chained(edges, lone, { at: (node) => places[node], nodeCount: places.length }) };
}

/** Parallels and meridians are circles on the plane, so circular arcs follow them exactly. */
function arcsAlong(course: (t: number) => Point, span: bezier.Bezier): bezier.Bezier[] {
  const degrees = bezier.distance(bezier.startOf(span), bezier.endOf(span));
  const follow = (from: number, to: number): bezier.Bezier[] => {
    const [start, early, middle, late, end] = [0, 0.25, 0.5, 0.75, 1].map((share) =>
      course(from + share * (to - from)),
    );
    const allowed = TOLERANCE * bezier.distance(start, end);
    if (
      [early, middle, late].every(
        (point) => bezier.segmentDistance(...point, ...start, ...end) <= Math.min(allowed, STRAIGHT),
      )
    ) {
      return [[...start, 1, ...end, 1]];
    }
    const curve = new Pen(start).arcThrough(middle, end).curve();
    const arc = bezier.spanOf(curve, 0);
    const isNear = (point: Point) =>
      bezier.distance(point, bezier.pointOn(arc, bezier.nearestOn(arc, point))) <= allowed;
    const fits = spanCount(curve) === 1 && degrees * (to - from) <= LONGEST_ARC && isNear(early) && isNear(late);
    if (fits || to - from < 2 ** -12) return [fits ? arc : [...start, 1, ...end, 1]];
    return [...follow(from, (from + to) / 2), ...follow((from + to) / 2, to)];
  };
  return follow(0, 1);
}
