import type { Curve, Point } from "../../geometry/planar/curve.js";
import { ellipseArc, Pen, stretch, transformed } from "../../geometry/planar/pen.js";
import { nurbs, splineFault, splineThrough } from "../../geometry/planar/splines.js";
import type { DxfRecord } from "./records.js";

const TURN = 2 * Math.PI;
const CLOSED = 1;
/** A vertex of a polyline that only steers its spline. */
const FRAME_VERTEX = 16;
const IN_SPACE = 8;
const MESH = 16 | 64;

/** 1 if an entity's plane is seen from above, -1 if from below, and 0 if it is tilted. */
export function facingOf(entity: DxfRecord): number {
  const [x, y, z] = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  return Math.hypot(x, y) > 1e-6 * Math.abs(z) ? 0 : z < 0 ? -1 : 1;
}

export function isMesh(entity: DxfRecord): boolean {
  return entity.type === "POLYLINE" && (entity.number(70, 0) & MESH) !== 0;
}

/** Lines, splines and 3D polylines are in the world's coordinates, whatever plane they state. */
export function hasPlane(entity: DxfRecord): boolean {
  if (entity.type === "POLYLINE") return (entity.number(70, 0) & IN_SPACE) === 0;
  return ["ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "INSERT"].includes(entity.type);
}

/** The curve of an entity as seen from above, if it has one. A POLYLINE comes with its vertices. */
export function curveOf(entity: DxfRecord, vertices: readonly DxfRecord[]): Curve | undefined {
  const curve = ownCurve(entity, vertices);
  const isMirrored = hasPlane(entity) && entity.type !== "ELLIPSE" && facingOf(entity) < 0;
  return curve && isMirrored ? transformed(curve, stretch(-1, 1)) : curve;
}

function ownCurve(entity: DxfRecord, vertices: readonly DxfRecord[]): Curve | undefined {
  switch (entity.type) {
    case "LINE":
      return new Pen(entity.point(10)).to(entity.point(11)).curve();
    case "CIRCLE":
    case "ARC": {
      const radius = Math.abs(entity.number(40));
      const [from, to] = entity.type === "ARC" ? [entity.number(50), entity.number(51)] : [0, 360];
      if (from === to) return undefined;
      return ellipseArc(
        [radius, 0, 0, radius, ...entity.point(10)],
        (from * TURN) / 360,
        sweep(((to - from) * TURN) / 360),
      );
    }
    case "ELLIPSE": {
      const [x, y] = entity.point(11);
      const [ratio, from] = [entity.number(40) * facingOf(entity), entity.number(41, 0)];
      return ellipseArc(
        [x, y, -ratio * y, ratio * x, ...entity.point(10)],
        from,
        sweep(entity.number(42, TURN) - from),
      );
    }
    case "LWPOLYLINE": {
      const bulges: number[] = [];
      for (const [at, code] of entity.codes.entries()) {
        if (code === 10) bulges.push(0);
        else if (code === 42 && bulges.length > 0) bulges[bulges.length - 1] = entity.values[at] as number;
      }
      return bulged(entity, entity.points(10), bulges);
    }
    case "POLYLINE": {
      const drawn = vertices.filter((vertex) => (vertex.number(70, 0) & FRAME_VERTEX) === 0);
      return bulged(
        entity,
        drawn.map((vertex) => vertex.point(10)),
        drawn.map((vertex) => vertex.number(42, 0)),
      );
    }
    case "SPLINE":
      return spline(entity);
    default:
      return undefined;
  }
}

/** Anticlockwise, and a whole turn where the ends are one but for rounding. */
function sweep(difference: number): number {
  const rest = difference - TURN * Math.floor(difference / TURN);
  return rest < 1e-6 && Math.abs(difference) < 1 && difference > 0
    ? rest
    : rest < 1e-6 || rest > TURN - 1e-6
      ? TURN
      : rest;
}

function bulged(entity: DxfRecord, points: readonly Point[], bulges: readonly number[]): Curve | undefined {
  if (points.length < 2) return undefined;
  const pen = new Pen(points[0]);
  const spans = entity.number(70, 0) & CLOSED ? points.length : points.length - 1;
  for (let at = 0; at < spans; at++) pen.bulgeTo(points[(at + 1) % points.length], bulges[at]);
  return pen.curve();
}

function spline(entity: DxfRecord): Curve | undefined {
  const controls = entity.points(10);
  if (controls.length === 0) {
    const fitted = entity.points(11);
    if (fitted.length < 2) return undefined;
    const closed = (entity.number(70, 0) & CLOSED) !== 0;
    return splineThrough(fitted, { closed, first: entity.point(12, 0), last: entity.point(13, 0) });
  }
  const [degree, knots, weights] = [entity.number(71), entity.numbers(40), entity.numbers(41)];
  const fault = splineFault(degree, controls.length, knots, weights);
  return fault ? entity.fail(`this SPLINE is faulty: ${fault}`) : nurbs(degree, controls, knots, weights);
}
