import { norm, type Vector } from "../../../host/base/vectors.js";
import { Plane } from "./plane.js";
import type { Soup } from "./soup.js";
import { type Splits, segmentKey } from "./splits.js";

/** What a triangle has in common with another: the two ends of a segment, or the corners of a polygon. */
export interface Figure {
  readonly other: number;
  readonly vertices: readonly number[];
}

/** The lines along which one triangle is to be cut. All figures come before the first call of `segments`. */
export class Sketch {
  readonly figures: Figure[] = [];
  readonly plane: Plane;
  private readonly corners: readonly number[];
  private readonly splits: Splits;
  private drawn: readonly number[] | undefined;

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

  /** The two ends of each undivided piece of the outline and the figures, once. The same array, while none is divided. */
  segments(): readonly number[] {
    const { splits } = this;
    if (this.drawn && !this.isStale(this.drawn)) return this.drawn;
    const seen = new Set<number>();
    const ends: number[] = [];
    for (const corners of [this.corners, ...this.figures.map(({ vertices }) => vertices)]) {
      const loop = splits.loop(corners);
      for (let at = 0; at < loop.length; at++) {
        const next = loop[(at + 1) % loop.length];
        const before = seen.size;
        if (seen.add(segmentKey(loop[at], next)).size > before) ends.push(loop[at], next);
      }
    }
    this.drawn = ends;
    return ends;
  }

  private isStale(ends: readonly number[]): boolean {
    for (let at = 0; at < ends.length; at += 2) {
      if (this.splits.has(ends[at], ends[at + 1])) return true;
    }
    return false;
  }
}
