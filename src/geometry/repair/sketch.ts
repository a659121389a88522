import { norm, type Vector } from "../../../host/base/vectors.js";
import { edgesOfLoop } from "./fill-loops.js";
import { Plane } from "./plane.js";
import type { Soup } from "./soup.js";
import { type Splits, segmentKey } from "./splits.js";

/** What a triangle has in common with another: the two ends of a segment, or the corners of a polygon. */
export interface Figure {
  readonly other: number;
  readonly vertices: readonly number[];
}

/** The lines along which one triangle is to be cut. */
export class Sketch {
  readonly figures: Figure[] = [];
  readonly plane: Plane;
  private readonly corners: readonly number[];
  private readonly splits: Splits;

  constructor(soup: Soup, triangle: number, splits: Splits) {
    const sides = [0, 1, 2].map((k) => soup.along(3 * triangle + k));
    const longest = sides.reduce((best, side) => (norm(side) > norm(best) ? side : best));
    this.plane = new Plane(soup.corner(3 * triangle), soup.normal(triangle), longest);
    this.corners = [...soup.triangles.subarray(3 * triangle, 3 * triangle + 3)];
    this.splits = splits;
  }

  project(vertex: number): Vector {
    return this.plane.project(this.splits.at(vertex));
  }

  outline(): number[] {
    return this.splits.loop(this.corners);
  }

  /** The two ends of each undivided piece of the outline and the figures, once. */
  segments(): number[] {
    const loops = [this.outline(), ...this.figures.map(({ vertices }) => this.splits.loop(vertices))];
    const ends = loops.flatMap(edgesOfLoop);
    const seen = new Set<number>();
    const segments: number[] = [];
    for (let at = 0; at < ends.length; at += 2) {
      const key = segmentKey(ends[at], ends[at + 1]);
      if (!seen.has(key)) segments.push(ends[at], ends[at + 1]);
      seen.add(key);
    }
    return segments;
  }
}
