import { crossingsLeftOf, emptyRectangle, include, type Rectangle, spanOf, sweptArea } from "./bezier.js";
import { type Curve, type Point, polyline, spanCount } from "./curve.js";
import { type Outline, type Strand, VOID } from "./outline.js";

/** The area inside a closed curve, positive if that runs anticlockwise; for an open one, what it sweeps from `origin`. */
export function areaWithin(curve: Curve, origin: Point = [curve.points[0], curve.points[1]]): number {
  let area = 0;
  for (let span = 0; span < spanCount(curve); span++) {
    area += sweptArea(spanOf(curve, span), origin);
  }
  return area;
}

/** 1 if only the strand's left is meshed, −1 if only its right, and 0 if both are. */
export function senseOf({ left, right }: Strand): number {
  return Number(left !== VOID) - Number(right !== VOID);
}

/** Of all regions. Sums start from `origin`, which should be near them. */
export function areaOfOutline({ strands }: Outline, origin: Point): number {
  let area = 0;
  for (const strand of strands) {
    const { curve } = strand;
    for (let span = 0; span < spanCount(curve); span++)
      area += senseOf(strand) * sweptArea(spanOf(curve, span), origin);
  }
  return area;
}

export function backwards({ points, weights, joints }: Curve): Curve {
  const last = joints[joints.length - 1];
  return {
    points: points.map((_, at) => points[2 * last - at + 2 * (at % 2)]),
    joints: joints.map((joint) => last - joint).reverse(),
    ...(weights && { weights: weights.slice().reverse() }),
  };
}

/** The closed polygon through x, y of each vertex, in the given sense. */
export function ring(xy: Float64Array, isAnticlockwise: boolean): Curve {
  const isClosed = xy[0] === xy[xy.length - 2] && xy[1] === xy[xy.length - 1];
  const curve = polyline(isClosed ? xy : Float64Array.from([...xy, xy[0], xy[1]]));
  return areaWithin(curve) < 0 === isAnticlockwise ? backwards(curve) : curve;
}

/** Whether a point is in one of the regions. It looks at every span. */
export function covers(outline: Outline, point: Point): boolean {
  let winding = 0;
  for (const strand of outline.strands) {
    const { curve } = strand;
    const sign = senseOf(strand);
    const { points, joints } = curve;
    for (let at = 0; at < spanCount(curve) && sign !== 0; at++) {
      const isClear = points[2 * joints[at] + 1] > point[1] === points[2 * joints[at + 1] + 1] > point[1];
      if (!isClear || joints[at + 1] - joints[at] > 1) winding += sign * crossingsLeftOf(spanOf(curve, at), point);
    }
  }
  return winding !== 0;
}

/** Round the control points. */
export function boundsOfOutline({ strands }: { readonly strands: readonly { readonly curve: Curve }[] }): Rectangle {
  const box = emptyRectangle();
  for (const { curve } of strands) {
    for (let at = 0; at < curve.points.length; at += 2) include(box, curve.points[at], curve.points[at + 1]);
  }
  return box;
}
