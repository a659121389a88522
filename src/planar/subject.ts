/** A drawing as it is to be meshed: mended, named, and laid on its chart. */
import { DEGREE } from "../../host/base/plane.js";
import type { Task } from "../../host/base/task.js";
import type { Bounds } from "../../host/trees/hilbert.js";
import type { Point } from "../geometry/planar/curve.js";
import type { PlanarGeometry } from "../geometry/planar/drawing.js";
import { pointText } from "../geometry/planar/faults.js";
import { outlineOf } from "../geometry/planar/mend.js";
import type { Outline, Strand } from "../geometry/planar/outline.js";
import { areaOfOutline } from "../geometry/planar/rings.js";
import { EARTH_RADIUS } from "../model/earth.js";
import type { MeshOptions } from "../options.js";
import type { Chart } from "./model.js";
import { type Tag, type Tagged, tagged } from "./names/tags.js";
import { tightBounds } from "./spacing/track.js";

export interface Subject extends Pick<Tagged, "groups" | "zones"> {
  readonly chart: Chart;
  /** In the chart's plane. */
  readonly bounds: Bounds;
  readonly diagonal: number;
  readonly area: number;
  tagOf(strand: Strand): Tag;
  /** From the chart's plane to the drawing's own coordinates, in which the user gives places. */
  toDrawing(x: number, y: number): Point;
  /** The length of one unit of the drawing, in the unit of sizes. */
  readonly unit: number;
  placeText(point: Point): string;
  /** In the drawing's own coordinates. */
  readonly depthAt?: (x: number, y: number) => number;
}

export async function subjectOf(geometry: PlanarGeometry, options: MeshOptions, task: Task): Promise<Subject> {
  const drawn = await outlineOf(geometry, task);
  const domain =
    options.box || options.seed || options.side === "outside"
      ? await (await import("./flow.js")).flowDomain(drawn, geometry.precision, options, task)
      : { outline: drawn, zones: [] };
  const { outline, tags, groups, zones } = tagged(domain.outline, options);
  const depthAt =
    options.depths && (await import("../coast/depths/sample.js")).depthSampler(options.depths, outline, task);
  const tagOf = ({ name }: Strand) => tags.get(name) ?? { groups: [], refinements: [] };
  return {
    ...(options.sphere ? await onSphere(outline) : subjectOn(flatChart(outline))),
    groups,
    zones: [...zones, ...domain.zones],
    tagOf,
    depthAt,
  };
}

async function onSphere(outline: Outline): Promise<Subject> {
  const chart = (await import("../coast/sphere.js")).sphereChart(outline);
  const [west, , east] = tightBounds(outline.strands);
  function toDrawing(x: number, y: number): Point {
    const [longitude, latitude] = chart.toLonLat(x, y);
    // A drawing may count from 0 to 360, or run over the antimeridian.
    return [longitude + 360 * Math.round(((west + east) / 2 - longitude) / 360), latitude];
  }
  return subjectOn(chart, toDrawing, EARTH_RADIUS * DEGREE);
}

/** For a chart with no names. */
export function subjectOn(chart: Chart, toDrawing: Subject["toDrawing"] = (x, y) => [x, y], unit = 1): Subject {
  const { outline } = chart;
  const bounds = tightBounds(outline.strands);
  const diagonal = Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const placeText = (point: Point) => pointText(toDrawing(...point), diagonal / unit);
  const unnamed = { groups: [], zones: [], tagOf: () => ({ groups: [], refinements: [] }) };
  return {
    chart,
    bounds,
    diagonal,
    area: areaOfOutline(outline, [bounds[0], bounds[1]]),
    toDrawing,
    unit,
    placeText,
    ...unnamed,
  };
}

function flatChart(outline: Outline): Chart {
  function toWorld(xy: Float64Array): Float64Array {
    const points = new Float64Array(1.5 * xy.length);
    for (let at = 0; at < xy.length; at++) points[at + (at >> 1)] = xy[at];
    return points;
  }
  return { outline, toWorld };
}
