/** The sizes that the user asks for, at places of the chart's plane and in its lengths. */
import { nextEdge, triangleOf } from "../../../host/base/half-edges.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";
import { Cones } from "../../../host/trees/cones.js";
import { isOpenSea } from "../../coast/open-sea.js";
import { type Strand, VOID } from "../../geometry/planar/outline.js";
import { type MeshOptions, refuseOption } from "../../options.js";
import { parseSelector } from "../../select/selector.js";
import { parseFormula } from "../../sizing/formula.js";
import { backgroundSizes, controlledSizes } from "../../sizing/sampled.js";
import type { Sizes } from "../model.js";
import type { Subject } from "../subject.js";
import { Sources, sourcesAlong } from "./sources.js";

/** Distances from curves are exact down to this share of the diagonal. */
const NEAREST = 1e-9;

export class Requests {
  /** The formulas take the drawing's own coordinates, and the local sizes the chart's. */
  private readonly formulas: ((x: number, y: number) => number)[] = [];
  private readonly local: Sizes[] = [];
  /** The least that a formula gave inside the domain; once `settle` is called, what it gives outside is raised. */
  private least = Infinity;
  private isSettled = false;
  private place = [0, 0];

  /** Sizes rise by `slope` a unit of distance from a refinement. */
  constructor(
    private readonly subject: Subject,
    { size, sizeExpr, refine = [], sizePoints = [], background }: MeshOptions,
    slope: number,
  ) {
    if (typeof size === "function") this.formulas.push((x, y) => size(x, y, 0));
    if (sizeExpr !== undefined) {
      const depth =
        subject.depthAt ?? (() => refuseOption("the size formula uses depth, but no depths are given. Add --depths."));
      const formula = parseFormula(sizeExpr, { coast: this.coastDistance(), depth });
      this.formulas.push((x, y) => formula(x, y, 0));
    }
    if (sizePoints.length > 0) this.formulas.push(controlledSizes(sizePoints));
    if (background) this.formulas.push(backgroundSizes(background, slope * subject.unit));

    for (const zone of subject.zones) {
      this.local.push((x, y) => zone.size + slope * subject.unit * Math.max(0, zone.depth(subject.toDrawing(x, y))));
    }
    for (const [at, refinement] of refine.entries()) {
      const sources = this.along((strand) => subject.tagOf(strand).refinements.includes(at));
      if (sources.length === 0) continue;
      const { within = 0 } = parseSelector(refinement.select);
      const distances = new Cones(sources, 1, subject.bounds, NEAREST * subject.diagonal, Infinity);
      const scale = subject.chart.scale ?? (() => 1);
      this.local.push((x, y) => refinement.size + slope * Math.max(0, scale(x, y) * distances.at(x, y) - within));
    }
  }

  get isVarying(): boolean {
    return this.formulas.length > 0;
  }

  /** The least of `largest` and what else is asked, with the formulas times `factor`. */
  sizes(largest: number, factor: number): Sizes {
    const { local } = this;
    const { scale } = this.subject.chart;
    if (!this.isVarying && local.length === 0 && !scale) return () => largest;
    return (x, y) => {
      let size = this.isVarying ? Math.min(largest, factor * this.fromFormulas(x, y)) : largest;
      for (const other of local) size = Math.min(size, other(x, y));
      return scale ? size / scale(x, y) : size;
    };
  }

  /** From here on, sizes may be asked for outside the domain, where a formula need not be positive. */
  settle(): void {
    this.isSettled = true;
  }

  private fromFormulas(x: number, y: number): number {
    this.place = [x, y];
    const [u, v] = this.subject.toDrawing(x, y);
    let size = Infinity;
    for (const formula of this.formulas) size = Math.min(size, formula(u, v));
    if (this.isSettled) return Math.max(size || 0, this.least / 2);
    if (!(size > 0)) {
      const cause = `the size is ${Number(size.toPrecision(3))} at ${this.subject.placeText([x, y])}`;
      const remedy = "Add a constant, or take the larger of it and a floor, as in max(0.1, …)";
      refuseOption(
        `${this.subject.chart.outline.name}: ${cause}, and must be positive in the whole domain. ${remedy}.`,
      );
    }
    this.least = Math.min(this.least, size);
    return size;
  }

  /** From the boundary, except where that is named as open sea. */
  private coastDistance(): () => number {
    const { chart, bounds, diagonal, tagOf } = this.subject;
    const isCoast = (strand: Strand) =>
      [strand.left, strand.right].includes(VOID) && !tagOf(strand).groups.some(isOpenSea);
    let cones: Cones | undefined;
    return () => {
      const [x, y] = this.place;
      cones ??= new Cones(this.along(isCoast), 1, bounds, NEAREST * diagonal, diagonal);
      return cones.at(x, y) * (chart.scale?.(x, y) ?? 1);
    };
  }

  private along(isChosen: (strand: Strand) => boolean): Float64Array {
    return sourcesAlong(this.subject.chart.outline.strands.filter(isChosen)).toArray();
  }
}

/** The nodes of a base mesh from which the sizes rise faster than `slope`, as sources that hold them down. */
export function steepSources(mesh: Triangulation, sizes: Sizes, slope: number): Float64Array {
  const { xy, corners, regions } = mesh;
  const values = new Float64Array(mesh.pointCount);
  const valueAt = (vertex: number) => (values[vertex] ||= sizes(xy[2 * vertex], xy[2 * vertex + 1]));
  const steep = new Set<number>();
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    if (regions[triangleOf(edge)] === VOID) continue;
    const [from, to] = [corners[edge], corners[nextEdge(edge)]];
    const rise = valueAt(to) - valueAt(from);
    if (Math.abs(rise) > slope * Math.hypot(xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1])) {
      steep.add(rise > 0 ? from : to);
    }
  }
  const sources = new Sources();
  for (const at of steep) sources.add([xy[2 * at], xy[2 * at + 1]], [xy[2 * at], xy[2 * at + 1]], values[at]);
  return sources.toArray();
}
