import { Growing } from "../../../host/base/growing.js";
import { dot, minus, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { shareAlong } from "./segments.js";

/** More than any number of vertices, and small enough for two to make one exact key. */
const KEY_BASE = 2 ** 26;

export function segmentKey(a: number, b: number): number {
  return Math.min(a, b) * KEY_BASE + Math.max(a, b);
}

/** The vertices that lie on segments between other vertices. All who use a segment thus divide it alike. */
export class Splits {
  readonly points: Growing<Float64Array>;
  private readonly bySegment = new Map<number, Set<number>>();
  private readonly ends = new Set<number>();

  constructor(points: Float64Array) {
    this.points = new Growing(points);
  }

  at(vertex: number): Vector {
    return vectorAt(this.points.data, vertex);
  }

  /** Only vertices in the ball that the segment spans count: then its parts are shorter than it, and dividing ends. */
  add(a: number, b: number, vertex: number): void {
    const point = this.at(vertex);
    if (!(dot(minus(this.at(a), point), minus(this.at(b), point)) < 0)) return;
    const key = segmentKey(a, b);
    this.bySegment.set(key, (this.bySegment.get(key) ?? new Set<number>()).add(vertex));
    this.ends.add(a).add(b);
  }

  has(a: number, b: number): boolean {
    return this.ends.has(a) && this.bySegment.has(segmentKey(a, b));
  }

  /** The vertices from `a` to `b`, without `b`. */
  path(a: number, b: number): number[] {
    const path = [a];
    const ahead = [b];
    while (ahead.length > 0) {
      const [from, to] = [path[path.length - 1], ahead[ahead.length - 1]];
      if (this.has(from, to)) for (const vertex of this.sorted(to, from)) ahead.push(vertex);
      else path.push(ahead.pop() as number);
    }
    path.pop();
    return path;
  }

  /** A closed polygon, with the vertices on its edges. */
  loop(corners: readonly number[]): number[] {
    return corners.flatMap((corner, at) => this.path(corner, corners[(at + 1) % corners.length]));
  }

  private sorted(from: number, to: number): number[] {
    const [low, high] = [this.at(Math.min(from, to)), this.at(Math.max(from, to))];
    const vertices = [...(this.bySegment.get(segmentKey(from, to)) ?? [])];
    const ascending = vertices
      .map((vertex) => ({ vertex, share: shareAlong(this.at(vertex), low, high) }))
      .sort((one, other) => one.share - other.share)
      .map(({ vertex }) => vertex);
    return from < to ? ascending : ascending.reverse();
  }
}
