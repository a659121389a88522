/** A drawing as it is to be meshed: mended, named, and laid on its chart. */
import type { Task } from "../../host/base/task.js";
import { type Bounds, boundsOf } from "../../host/trees/hilbert.js";
import { spanOf, sweptArea } from "../geometry/planar/bezier.js";
import { type Point, spanCount } from "../geometry/planar/curve.js";
import type { PlanarGeometry } from "../geometry/planar/drawing.js";
import { pointText } from "../geometry/planar/faults.js";
import { outlineOf } from "../geometry/planar/mend.js";
import { type Outline, type Strand, VOID } from "../geometry/planar/outline.js";
import type { MeshOptions } from "../options.js";
import type { Chart } from "./model.js";
import { type Tag, type Tagged, tagged } from "./names/tags.js";
import { Track } from "./spacing/track.js";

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
}

export async function subjectOf(geometry: PlanarGeometry, options: MeshOptions, task: Task): Promise<Subject> {
  const { outline, tags, groups, zones } = tagged(await outlineOf(geometry, task), options);
  const tagOf = ({ name }: Strand) => tags.get(name) ?? { groups: [], refinements: [] };
  return { ...subjectOn(flatChart(outline)), groups, zones, tagOf };
}

/** For a chart with no names. */
export function subjectOn(chart: Chart, toDrawing: Subject["toDrawing"] = (x, y) => [x, y], unit = 1): Subject {
  const { outline } = chart;
  const bounds = boundsOf(Float64Array.from(outline.strands.flatMap(({ curve }) => new Track(curve).points.flat())));
  const diagonal = Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const placeText = (point: Point) => pointText(toDrawing(...point), diagonal / unit);
  const unnamed = { groups: [], zones: [], tagOf: () => ({ groups: [], refinements: [] }) };
  return {
    chart,
    bounds,
    diagonal,
    area: areaOf(outline, [bounds[0], bounds[1]]),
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

function areaOf({ strands }: Outline, origin: Point): number {
  let area = 0;
  for (const { curve, left, right } of strands) {
    const sign = Number(left !== VOID) - Number(right !== VOID);
    for (let span = 0; span < spanCount(curve); span++) area += sign * sweptArea(spanOf(curve, span), origin);
  }
  return area;
}
