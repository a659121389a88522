/** What a drawing holds, as meshing will take it. */
import type { Task } from "../../host/base/task.js";
import type { Box } from "../geometry/geometry.js";
import { lengthOf, pointOn } from "../geometry/planar/bezier.js";
import type { Curve, Point } from "../geometry/planar/curve.js";
import type { PlanarGeometry } from "../geometry/planar/drawing.js";
import { pointText } from "../geometry/planar/faults.js";
import { loopsOf } from "../geometry/planar/loops.js";
import { mend } from "../geometry/planar/mend.js";
import { Network, Unmendable } from "../geometry/planar/network.js";
import { type Outline, VOID } from "../geometry/planar/outline.js";
import { areaWithin } from "../geometry/planar/rings.js";
import type { Inspection } from "../inspect.js";
import { type Side, sidesOf } from "./names/sides.js";
import { tightBounds } from "./spacing/track.js";

/** A smooth stretch of a drawing's curves, which selectors take whole. */
export interface DrawnSide {
  readonly shape: "line" | "arc" | "curve";
  /** The name that the file gives it, if any. */
  readonly name?: string;
  readonly length: number;
  /** A point on it, near its middle. */
  readonly centre: readonly number[];
  /** Of an arc. */
  readonly radius?: number;
  /** A selector that picks this side alone. */
  readonly selector: string;
}

export interface DrawingContents {
  /** Loops round the outside of the domain, and round its holes. */
  readonly outlines: number;
  readonly holes: number;
  /** Curves and points inside the domain, which the mesh will follow. */
  readonly innerLines: number;
  readonly points: number;
  readonly regions: readonly { readonly region: number; readonly name?: string; readonly area: number }[];
  /** In the order in which `namePatches` numbers them. */
  readonly sides: readonly DrawnSide[];
}

const MOST_POSITIONS = 10;

/** A drawing that cannot be mended has no `drawing`, and says why in its first fault. */
export async function inspectDrawing(
  geometry: PlanarGeometry,
  degrees: number | undefined,
  task: Task,
): Promise<Inspection> {
  const network = new Network(geometry);
  const mended = await mend(network, task).catch((error) =>
    error instanceof Unmendable ? error : Promise.reject(error),
  );
  const { findings } = network;
  const faults = [
    ...findings.list().map((finding) => ({
      kind: finding.kind,
      count: finding.count,
      message: findings.text(finding, ([x, y]) => network.text([x, y])),
      positions: finding.places,
    })),
    ...geometry.omissions.map((text) => ({
      kind: "omitted",
      count: 1,
      message: text.replace(/\.$/, ""),
      positions: [],
    })),
  ];
  const common = { shape: "drawing", ...(geometry.unit && { unit: geometry.unit }), patches: [] } as const;
  if (mended instanceof Unmendable) {
    const positions = mended.places.slice(0, MOST_POSITIONS).map((place) => [...place, 0]);
    const refusal = {
      kind: "unmendable",
      count: 1,
      message: mended.message.slice(geometry.name.length + 2, -1),
      positions,
    };
    return { ...common, bounds: boundsOf(geometry.strokes), area: 0, groups: [], faults: [refusal, ...faults] };
  }
  const drawing = contentsOf(mended, degrees, network);
  const lengths = new Map<string, number>();
  for (const { name, length } of drawing.sides) if (name) lengths.set(name, (lengths.get(name) ?? 0) + length);
  const groups = Array.from(lengths, ([name, length]) => ({ name, length }));
  const area = drawing.regions.reduce((sum, region) => sum + region.area, 0);
  return { ...common, bounds: boundsOf(mended.strands), area, groups, drawing, faults };
}

function boundsOf(curves: readonly { readonly curve: Curve }[]): Box {
  const box = tightBounds(curves);
  return [box[0], box[1], 0, box[2], box[3], 0];
}

function contentsOf(outline: Outline, degrees: number | undefined, network: Network): DrawingContents {
  const { strands, nodes, regionNames } = outline;
  const areas = new Map<number, number>();
  for (const { curve, left, right } of strands) {
    const area = areaWithin(curve, [nodes[0], nodes[1]]);
    areas.set(left, (areas.get(left) ?? 0) + area);
    areas.set(right, (areas.get(right) ?? 0) - area);
  }
  areas.delete(VOID);
  return {
    ...loopsOf(outline),
    innerLines: strands.filter(({ left, right }) => left !== VOID && right !== VOID).length,
    points: nodes.length / 2 - new Set(strands.flatMap(({ from, to }) => [from, to])).size,
    regions: [...areas]
      .sort(([a], [b]) => a - b)
      .map(([region, area]) => ({ region, ...(regionNames[region] && { name: regionNames[region] }), area })),
    sides: sidesOf(outline, degrees).map((side) => described(side, network)),
  };
}

function described({ strand: { name }, spans, radius }: Side, network: Network): DrawnSide {
  const middle = spans[spans.length >> 1];
  const length = spans.reduce((sum, span) => sum + lengthOf(span), 0);
  const centre: Point = pointOn(middle, 0.5);
  const place = pointText(centre, Math.min(network.size, 100 * length))
    .slice(1, -1)
    .replace(" ", "");
  return {
    shape: radius === Infinity ? "line" : Number.isNaN(radius) ? "curve" : "arc",
    ...(name && { name }),
    length,
    centre: [...centre, 0],
    ...(Number.isFinite(radius) && { radius }),
    selector: `nearest:${place},0`,
  };
}
