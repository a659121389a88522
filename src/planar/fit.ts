/** How closely the edges of a mesh follow the curves of its drawing. */

import { Cones } from "../../host/trees/cones.js";
import type { Point } from "../geometry/planar/curve.js";
import { senseOf } from "../geometry/planar/rings.js";
import type { Fit } from "../model/report.js";
import { sagOf } from "./boundary.js";
import type { Boundary, Chart } from "./model.js";
import { Sources, sourcesAlong } from "./spacing/sources.js";
import type { Subject } from "./subject.js";

/** `chart` has the strands that the boundary divides: the subject's own, or simplified ones. */
export function fitOf(boundary: Boundary, chart: Chart, subject: Subject): Fit {
  const [toGeometry, toMesh] = chart === subject.chart ? sags(boundary, chart) : distances(boundary, subject);
  return {
    meshToGeometry: toGeometry / subject.diagonal,
    geometryToMesh: toMesh / subject.diagonal,
    ...(!chart.scale && { volumeError: areaWithin(boundary, chart) / subject.area - 1 }),
  };
}

/** Each edge against its own stretch of curve, which is as far from it as it is from the curve. */
function sags(boundary: Boundary, { outline, scale }: Chart): number[] {
  const { xy, edges, strands } = boundary;
  let widest = 0;
  for (let edge = 0; edge < strands.length; edge++) {
    const node = edges[2 * edge];
    widest = Math.max(widest, (scale?.(xy[2 * node], xy[2 * node + 1]) ?? 1) * sagOf(boundary, edge, outline));
  }
  return [widest, widest];
}

function distances({ xy, edges }: Boundary, { chart, bounds, diagonal }: Subject): number[] {
  const [drawn, made] = [sourcesAlong(chart.outline.strands), new Sources()];
  const nodeAt = (end: number): Point => [xy[2 * edges[end]], xy[2 * edges[end] + 1]];
  for (let end = 0; end < edges.length; end += 2) made.add(nodeAt(end), nodeAt(end + 1), 0);
  return [
    [made, drawn],
    [drawn, made],
  ].map(([{ data, length }, target]) => {
    const cones = new Cones(target.toArray(), 1, bounds, 1e-9 * diagonal, Infinity);
    let widest = 0;
    for (let at = 0; at < length; at += 5) {
      for (const share of [0, 0.5]) {
        const [x, y] = [0, 1].map((axis) => data[at + axis] + share * (data[at + 2 + axis] - data[at + axis]));
        widest = Math.max(widest, (chart.scale?.(x, y) ?? 1) * cones.at(x, y));
      }
    }
    return widest;
  });
}

function areaWithin({ xy, edges, strands }: Boundary, { outline }: Chart): number {
  let area = 0;
  for (let edge = 0; edge < strands.length; edge++) {
    const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
    const swept = (xy[a] - xy[0]) * (xy[b + 1] - xy[1]) - (xy[a + 1] - xy[1]) * (xy[b] - xy[0]);
    area += (senseOf(outline.strands[strands[edge]]) * swept) / 2;
  }
  return area;
}
