import { spanOf, sweptArea } from "./bezier.js";
import { type Curve, polyline, spanCount } from "./curve.js";

/** The area inside a closed curve, positive if that runs anticlockwise. */
export function areaWithin(curve: Curve): number {
  let area = 0;
  for (let span = 0; span < spanCount(curve); span++) {
    area += sweptArea(spanOf(curve, span), [curve.points[0], curve.points[1]]);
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
