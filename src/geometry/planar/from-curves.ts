import { MeshwrightError } from "../../../host/base/errors.js";
import { distance } from "./bezier.js";
import { type Curve, type Point, polyline } from "./curve.js";
import { COMPUTED, drawingOf, type PlanarGeometry } from "./drawing.js";
import { VOID } from "./outline.js";
import { ellipseArc, Pen, product, rotation, shift, stretch } from "./pen.js";
import { clampedKnots, nurbs, splineFault, splineThrough } from "./splines.js";

type XY = readonly number[];

/** One curve of a domain. Its `name` becomes a group of edges. */
export type CurveShape = { readonly name?: string } & (
  | { readonly polygon: readonly XY[] }
  | { readonly line: readonly XY[] }
  /** Its start, a point on the way, and its end. */
  | { readonly arc: readonly XY[] }
  | { readonly circle: XY; readonly radius: number }
  /** `angle` is that of the first radius, in degrees. */
  | { readonly ellipse: XY; readonly radii: XY; readonly angle?: number }
  /** A smooth curve through the points. */
  | { readonly spline: readonly XY[]; readonly closed?: boolean }
  /** Control points. By default it is cubic, and runs from the first to the last. */
  | {
      readonly nurbs: readonly XY[];
      readonly degree?: number;
      readonly knots?: readonly number[];
      readonly weights?: readonly number[];
    }
);

export interface CurveOptions {
  /** Used in messages, and as the name of the region if there are no `regions`. */
  readonly name?: string;
  /** A point in each face that is to be region 1, 2, … Faces with one name are one region. The rest is then region 0. */
  readonly regions?: readonly { readonly at: XY; readonly name: string }[];
  /** A point in each further face that is not to be meshed. */
  readonly holes?: readonly XY[];
  /** Each becomes a node of the mesh. */
  readonly points?: readonly XY[];
}

/** A planar domain from curves in any order and direction. A loop inside another is a hole, unless it is a region. */
export function fromCurves(curves: readonly CurveShape[], options: CurveOptions = {}): PlanarGeometry {
  const { name = "domain", regions = [], holes = [], points = [] } = options;
  const refuser =
    (what: string) =>
    (cause: string): never => {
      throw new MeshwrightError("bad-input", `${name}: ${what}: ${cause}.`);
    };
  if (!Array.isArray(curves)) refuser("the curves")("they must be a list");
  if (!Array.isArray(regions) || regions.some((region) => typeof region?.name !== "string")) {
    refuser("the regions")("they must be a list of { at: [x, y], name }");
  }
  const names = [...new Set(regions.map((region) => region.name))];
  const places = pointsOf(
    regions.map(({ at }) => at),
    0,
    refuser("the regions"),
  );
  return drawingOf({
    name,
    strokes: curves.map((shape, at) => ({
      curve: curveOf(shape, refuser(`curve ${at}`)),
      name: String(shape.name ?? ""),
    })),
    points: Float64Array.from(pointsOf(points, 0, refuser("the points")).flat()),
    seeds: [
      ...places.map(([x, y], at) => ({ x, y, region: 1 + names.indexOf(regions[at].name) })),
      ...pointsOf(holes, 0, refuser("the holes")).map(([x, y]) => ({ x, y, region: VOID })),
    ],
    ...(names.length > 0 && { region: 0, regionNames: Object.fromEntries(names.map((each, at) => [at + 1, each])) }),
    keepsJoints: true,
    precision: 10 * COMPUTED,
  });
}

type Refuse = (cause: string) => never;

function pointsOf(list: readonly XY[], least: number, refuse: Refuse): Point[] {
  if (!Array.isArray(list) || list.length < least) refuse(`a list of ${least} or more points [x, y] is needed`);
  return list.map((point: XY) =>
    Number.isFinite(point?.[0]) && Number.isFinite(point[1])
      ? [point[0], point[1]]
      : refuse(`${point} is no point [x, y]`),
  );
}

function curveOf(shape: CurveShape, refuse: Refuse): Curve {
  if (typeof shape !== "object" || shape === null) return refuse("it must be an object, such as { polygon: [...] }");
  if ("line" in shape) return polyline(Float64Array.from(pointsOf(shape.line, 2, refuse).flat()));
  if ("polygon" in shape) {
    const corners = pointsOf(shape.polygon, 3, refuse);
    return polyline(Float64Array.from([...corners, corners[0]].flat()));
  }
  if ("circle" in shape || "ellipse" in shape) {
    const [[centre], radii, angle] =
      "circle" in shape
        ? [pointsOf([shape.circle], 1, refuse), [shape.radius, shape.radius], 0]
        : [pointsOf([shape.ellipse], 1, refuse), shape.radii, shape.angle ?? 0];
    if (!(radii?.[0] > 0 && radii[1] > 0)) refuse("a radius must be a positive number");
    return ellipseArc(product(shift(...centre), rotation(angle), stretch(radii[0], radii[1])));
  }
  if ("arc" in shape) {
    const [start, middle, end] = pointsOf(shape.arc, 3, refuse);
    const arc = new Pen(start).arcThrough(middle, end).curve();
    const isBounded = arc.points.every((value, at) => Math.abs(value - start[at % 2]) < 1e9 * distance(start, end));
    return isBounded ? arc : refuse("no arc runs through these points in turn");
  }
  if ("spline" in shape) return splineThrough(pointsOf(shape.spline, 2, refuse), { closed: shape.closed });
  if (!("nurbs" in shape)) return refuse("it needs one of polygon, line, arc, circle, ellipse, spline and nurbs");
  const controls = pointsOf(shape.nurbs, 2, refuse);
  const { degree = Math.min(3, controls.length - 1), weights = [] } = shape;
  const knots = shape.knots ?? clampedKnots(Math.min(degree, controls.length), controls.length);
  const fault = splineFault(degree, controls.length, knots, weights);
  return fault ? refuse(fault) : nurbs(degree, controls, knots, weights);
}
