import { Growing } from "../../../host/base/growing.js";
import { DEGREE, shareAlong } from "../../../host/base/plane.js";
import type { SegmentTree } from "../../../host/trees/segment-tree.js";
import { type Curve, type Point, pointAt, spanCount } from "../../geometry/planar/curve.js";
import type { Canvas } from "../model.js";
import { segmentsOf } from "../quadtree/ground.js";

/** The paper's ε: a curve that turns by less counts as straight. */
export const STRAIGHT = 10 * DEGREE;
/** Each edge of the canvas is followed by this many chords. */
const CHORDS = 4;
const NEWTON_STEPS = 3;
/** The step of a difference quotient, in chords. */
const NUDGE = 1e-2;

/** The point of the outline that is nearest to some other. */
export interface Foot {
  readonly x: number;
  readonly y: number;
  /** -1 at a lone node, which has no tangent. */
  readonly strand: number;
  readonly parameter: number;
  readonly tangent: Point;
}

/** The true curves of a canvas, for projections. */
export class Curves {
  private readonly canvas: Canvas;
  private readonly xy: Float64Array;
  private readonly chords: SegmentTree;

  constructor(canvas: Canvas) {
    this.canvas = canvas;
    const { boundary } = canvas;
    const xy = new Growing(boundary.xy);
    const edges = new Uint32Array(CHORDS * boundary.edges.length);
    for (let chord = 0; chord < edges.length / 2; chord++) {
      const edge = Math.floor(chord / CHORDS);
      const isLast = chord % CHORDS === CHORDS - 1;
      edges[2 * chord] = chord % CHORDS === 0 ? boundary.edges[2 * edge] : edges[2 * chord - 1];
      edges[2 * chord + 1] = isLast ? boundary.edges[2 * edge + 1] : xy.length / 2;
      if (!isLast) for (const value of this.along(edge, ((chord % CHORDS) + 1) / CHORDS)) xy.push(value);
    }
    this.xy = xy.toArray();
    this.chords = segmentsOf({ xy: this.xy, edges });
  }

  /** The point of the curve at a share of the way along an edge of the canvas. */
  along(edge: number, share: number): Point {
    const { strands, parameters } = this.canvas.boundary;
    const [from, to] = [parameters[2 * edge], parameters[2 * edge + 1]];
    return pointAt(this.canvas.chart.outline.strands[strands[edge]].curve, from + share * (to - from));
  }

  /** Undefined if nothing is within `radius`. */
  footOf(x: number, y: number, radius: number): Foot | undefined {
    const { xy, chords } = this;
    const { strands, parameters } = this.canvas.boundary;
    const chord = chords.nearest(x, y, radius);
    if (chord < 0) return undefined;
    const [a, b] = [chords.ends.data[2 * chord], chords.ends.data[2 * chord + 1]];
    if (a === b) return { x: xy[2 * a], y: xy[2 * a + 1], strand: -1, parameter: 0, tangent: [0, 0] };
    const edge = Math.floor(chord / CHORDS);
    const { curve } = this.canvas.chart.outline.strands[strands[edge]];
    const span = (parameters[2 * edge + 1] - parameters[2 * edge]) / CHORDS;
    const start = parameters[2 * edge] + (chord % CHORDS) * span;
    const [low, high] = [Math.max(0, start), Math.min(spanCount(curve), start + span)];
    let parameter = Math.min(high, start + span * shareAlong(xy, a, b, x, y));
    for (let step = 0; ; step++) {
      const [px, py] = pointAt(curve, parameter);
      const tangent = slopeOf(curve, Math.max(low, parameter - NUDGE * span), Math.min(high, parameter + NUDGE * span));
      if (step === NEWTON_STEPS) return { x: px, y: py, strand: strands[edge], parameter, tangent };
      const change = ((x - px) * tangent[0] + (y - py) * tangent[1]) / (tangent[0] ** 2 + tangent[1] ** 2);
      parameter = Math.max(low, Math.min(high, parameter + (change || 0)));
    }
  }
}

function slopeOf(curve: Curve, from: number, to: number): Point {
  const [[x0, y0], [x1, y1]] = [pointAt(curve, from), pointAt(curve, to)];
  return [(x1 - x0) / (to - from), (y1 - y0) / (to - from)];
}

/** From 0 to π. */
export function turnBetween([ux, uy]: Point, [vx, vy]: Point): number {
  return Math.abs(Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy));
}
