/** Cuts triangles along the lines of an arrangement. */

import { plus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { PointTree } from "../../../host/trees/point-tree.js";
import type { Arrangement } from "./arrangement.js";
import type { Effort } from "./effort.js";
import { fillLoops } from "./fill-loops.js";
import { encircles } from "./plane.js";
import { boxAround } from "./segments.js";
import type { Sketch } from "./sketch.js";
import { CUT, type Soup } from "./soup.js";
import { leastSpan } from "./spans.js";
import type { Splits } from "./splits.js";

/** For each end of a segment, in the unit of an Effort. */
const SEGMENT_COST = 50;

export interface Fragments {
  /** As closed as the triangles were. None crosses another, though some lie on others. */
  readonly soup: Soup;
  /** The triangle that each was cut from. */
  readonly parents: Uint32Array;
  /** For those that lie on other triangles, which ones. */
  readonly layers: Map<number, number[]>;
}

export async function fragmentsOf({ soup, sketches, splits }: Arrangement, effort: Effort): Promise<Fragments> {
  if (sketches.size === 0) return { soup, parents: soup.all(), layers: new Map() };
  const points = splits.points.toArray();
  const corners: number[] = [];
  const parents: number[] = [];
  const layers = new Map<number, number[]>();
  for (let triangle = 0; triangle < soup.count; triangle++) {
    const sketch = sketches.get(triangle);
    if (!sketch) {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) corners.push(soup.triangles[corner]);
      parents.push(triangle);
      continue;
    }
    const outline = sketch.outline();
    const segments = sketch.segments();
    const isWhole = outline.length === 3 && segments.length === 6;
    const cut = isWhole
      ? outline
      : (fillLoops([outline], (vertex) => sketch.project(vertex), segments) ?? spanned(points, outline));
    for (const [fragment, other] of overlaps(sketch, cut, splits)) {
      layers.set(parents.length + fragment, [...(layers.get(parents.length + fragment) ?? []), other]);
    }
    for (const vertex of cut) corners.push(vertex);
    while (3 * parents.length < corners.length) parents.push(triangle);
    effort.spend(SEGMENT_COST * segments.length);
    if (effort.isDue) await effort.pause(soup.centre(triangle));
  }
  const parentList = Uint32Array.from(parents);
  const cut = soup.derived(Uint32Array.from(corners), parentList, points);
  for (const [fragment, parent] of parents.entries())
    if (sketches.get(parent)?.figures.length) cut.marks[fragment] |= CUT;
  return { soup: cut, parents: parentList, layers };
}

/** For an outline that snapping has tangled. It may pass a vertex twice. */
function spanned(points: Float64Array, outline: readonly number[]): number[] {
  const corners = leastSpan(points, outline);
  return corners.filter((_, at) => new Set(corners.slice(at - (at % 3), at - (at % 3) + 3)).size === 3);
}

/** Each fragment that is in a polygon of the sketch, with the other triangle of that polygon. */
function overlaps(sketch: Sketch, cut: readonly number[], splits: Splits): number[][] {
  const polygons = sketch.figures.filter(({ vertices }) => vertices.length > 2);
  if (polygons.length === 0) return [];
  const centres = new Float64Array(cut.length);
  for (let at = 0; at < cut.length; at += 3) {
    const corners = cut.slice(at, at + 3).map((vertex) => sketch.project(vertex));
    centres.set(
      corners.reduce<Vector>((sum, corner) => plus(sum, corner, 1 / 3), [0, 0, 0]),
      at,
    );
  }
  const tree = new PointTree(centres);
  const found: number[][] = [];
  for (const { other, vertices } of polygons) {
    const polygon = splits.loop(vertices).map((vertex) => sketch.project(vertex));
    tree.within(boxAround(polygon, 0), (fragment) => {
      if (encircles(polygon, vectorAt(centres, fragment))) found.push([fragment, other]);
    });
  }
  return found;
}
