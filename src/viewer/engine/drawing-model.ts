import { Task } from "../../../host/base/task.js";
import type { Box, PlanarGeometry } from "../../geometry/geometry.js";
import { startOf } from "../../geometry/planar/bezier.js";
import { outlineOf } from "../../geometry/planar/mend.js";
import type { Outline } from "../../geometry/planar/outline.js";
import { Pen } from "../../geometry/planar/pen.js";
import type { Inspection } from "../../inspect.js";
import { bareMesh } from "../../model/mesh.js";
import { tilingOf, tryConstrained } from "../../planar/constrained.js";
import type { Tiling } from "../../planar/model.js";
import { sidesOf } from "../../planar/names/sides.js";
import { Track } from "../../planar/spacing/track.js";
import { type Colour, category, INK, PLAIN, tint } from "../palette.js";
import { type Drawing, drawingOf } from "./drawing.js";
import { StrokeList } from "./strokes.js";

/** The arms of the cross that marks a point, as a share of the drawing's size. */
const CROSS = 0.004;

/** A planar geometry, and the area that meshing will take it for. */
export class DrawingModel {
  readonly geometry: PlanarGeometry;
  readonly stage: Box;
  private readonly inspection: Inspection;
  private readonly outline: Promise<Outline | undefined>;

  constructor(geometry: PlanarGeometry, inspection: Inspection) {
    this.geometry = geometry;
    this.stage = inspection.bounds;
    this.inspection = inspection;
    this.outline = inspection.drawing ? outlineOf(geometry, new Task()) : Promise.resolve(undefined);
  }

  async patches() {
    return this.inspection.drawing?.sides ?? [];
  }

  /** The curves as the file has them, faults and all. */
  async drawInput(): Promise<Drawing> {
    const { geometry, stage } = this;
    const colours = new Map(this.inspection.groups.map(({ name }, place) => [name, category(place)]));
    const list = new StrokeList();
    const namedLast = geometry.strokes.toSorted(
      (one, other) => Number(colours.has(one.name)) - Number(colours.has(other.name)),
    );
    for (const { curve, name } of namedLast) list.add(new Track(curve).points, colours.get(name) ?? INK);
    const arm = CROSS * Math.max(stage[3] - stage[0], stage[4] - stage[1]);
    for (let at = 0; at < geometry.points.length; at += 2) {
      const [x, y] = geometry.points.subarray(at, at + 2);
      for (const way of [arm, -arm])
        list.add(
          [
            [x - arm, y - way],
            [x + arm, y + way],
          ],
          INK,
        );
    }
    return { ...(await this.drawArea()), ...list.toStrokes(stage) };
  }

  /** The mended outline, side by side. */
  async drawPatches(colours: Readonly<Record<number, Colour>>): Promise<Drawing> {
    const outline = await this.outline;
    const list = new StrokeList();
    for (const [side, { spans }] of (outline ? sidesOf(outline) : []).entries()) {
      const { points } = new Track(spans.reduce((pen, span) => pen.along(span), new Pen(startOf(spans[0]))).curve());
      list.add(points, colours[side] ?? INK, side);
    }
    return { ...(await this.drawArea()), ...list.toStrokes(this.stage) };
  }

  private async drawArea(): Promise<Drawing> {
    const outline = await this.outline;
    const { xy = [], cells = new Uint32Array(), regions = [] } = (outline && filled(outline)) ?? {};
    const points = new Float64Array(1.5 * xy.length).map((_, at) => (at % 3 === 2 ? 0 : xy[at - Math.floor(at / 3)]));
    const places = new Map(this.inspection.drawing?.regions.map(({ region }, place) => [region, place]));
    const colourOf = (cell: number) => (places.size > 1 ? tint(places.get(regions[cell]) ?? 0) : PLAIN);
    const area = drawingOf(
      bareMesh(points, [{ type: "tri", order: 1, region: 1, nodes: cells }]),
      this.stage,
      colourOf,
    );
    return { ...area, lines: new Uint32Array() };
  }
}

/** Nothing, where curves are so near each other that their chords cross. */
function filled(outline: Outline): Tiling | undefined {
  const xy = [...outline.nodes];
  const [edges, strands]: number[][] = [[], []];
  for (const [strand, { curve, from, to }] of outline.strands.entries()) {
    let last = from;
    for (const point of new Track(curve).points.slice(1, -1)) {
      edges.push(last, xy.length / 2);
      last = xy.push(...point) / 2 - 1;
      strands.push(strand);
    }
    edges.push(last, to);
    strands.push(strand);
  }
  const boundary = {
    xy: Float64Array.from(xy),
    edges: Uint32Array.from(edges),
    strands: Uint32Array.from(strands),
    parameters: new Float64Array(edges.length),
  };
  const { mesh, clashes } = tryConstrained(boundary, outline);
  return clashes.length === 0 ? tilingOf(mesh, boundary) : undefined;
}
