/** A planar domain as its file gives it: curves in any order, and what tells the inside. */
import { MeshwrightError } from "../../../host/base/errors.js";
import type { Curve } from "./curve.js";

export interface Stroke {
  readonly curve: Curve;
  /** The group that its edges join; "" for none. */
  readonly name: string;
  /** The index of the figure that it bounds. It must then be closed. */
  readonly figure?: number;
}

/** An area that closed strokes bound. */
export interface Figure {
  /** Which winding numbers are inside. Under "positive", a figure that is largely tangled is refused. */
  readonly rule: "nonzero" | "evenodd" | "positive";
  readonly region: number;
}

/** Gives the face that holds a point to a region, or to VOID. */
export interface Seed {
  readonly x: number;
  readonly y: number;
  readonly region: number;
}

export interface PlanarGeometry {
  readonly kind: "planar";
  /** Used in messages. */
  readonly name: string;
  readonly strokes: readonly Stroke[];
  /** x, y of each point that is to be a node of the mesh. */
  readonly points: Float64Array;
  /**
   * What is meshed before the seeds have their say: every face that is "enclosed"; loops and figures that are "nested",
   * so that one inside another is a hole; or the figures alone, "painted" one over the other.
   */
  readonly fill: "enclosed" | "nested" | "painted";
  /** Of the faces that no painted figure or seed gives one. */
  readonly region: number;
  readonly figures: readonly Figure[];
  readonly seeds: readonly Seed[];
  readonly regionNames: Readonly<Record<number, string>>;
  /** As in `Outline`. */
  readonly keepsJoints: boolean;
  /** Curves that are nearer than this share of the drawing's size are meant to meet. */
  readonly precision: number;
  /** The unit that the file states, unless it was scaled. Coordinates are never converted. */
  readonly unit?: string;
  /** What the reader had to leave out, as warnings. */
  readonly omissions: readonly string[];
}

/** The `precision` of what is drawn by hand and rounded on export, and of what is computed. */
export const DRAWN = 1e-5;
export const COMPUTED = 1e-10;
const MAX_SPANS = 10_000_000;
/** Past this, an area times a length overflows a double. */
const MAX_COORDINATE = 1e100;

type Parts = Pick<PlanarGeometry, "name" | "strokes"> & Partial<PlanarGeometry>;

/** Checks the parts, fills in those of a CAD drawing, and scales them. */
export function drawingOf(parts: Parts, scale = 1): PlanarGeometry {
  const { name, unit, strokes, points = new Float64Array(), seeds = [], ...rest } = parts;
  const scaled = (values: Float64Array) => checked(scale === 1 ? values : values.map((value) => value * scale), name);
  if (strokes.length === 0) {
    const omitted = parts.omissions?.length ? ` ${parts.omissions.join(" ")}` : "";
    throw new MeshwrightError("bad-input", `${name}: there are no curves, so nothing is enclosed.${omitted}`);
  }
  for (const { curve } of strokes) if (curve.weights) checked(curve.weights, name);
  return {
    kind: "planar",
    name,
    fill: "nested",
    region: 1,
    figures: [],
    regionNames: { 1: name },
    keepsJoints: false,
    precision: DRAWN,
    omissions: [],
    ...rest,
    ...(unit && scale === 1 && { unit }),
    strokes: strokes.map((stroke) => ({ ...stroke, curve: { ...stroke.curve, points: scaled(stroke.curve.points) } })),
    points: scaled(points),
    seeds: seeds.map(({ x, y, region }) => ({ x: x * scale, y: y * scale, region })),
  };
}

export function checkSpanCount(count: number, name: string): void {
  if (count <= MAX_SPANS) return;
  const cause = `the drawing has more than ${MAX_SPANS / 1e6} million pieces of curve, which is the limit`;
  throw new MeshwrightError("limit", `${name}: ${cause}. Export only the outline that is to be meshed.`);
}

function checked(values: Float64Array, name: string): Float64Array {
  for (const value of values) {
    if (Math.abs(value) <= MAX_COORDINATE) continue;
    const rule = `coordinates must be finite numbers, within ±${MAX_COORDINATE}`;
    throw new MeshwrightError("bad-input", `${name}: a curve or point reaches ${value}; ${rule}.`);
  }
  return values;
}
