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
  /** Flags the ends of divided segments, which spares most look-ups. */
  private readonly isEnd: Growing<Uint8Array>;

  constructor(points: Float64Array) {
    this.points = new Growing(points);
    this.isEnd = new Growing(new Uint8Array(points.length / 3));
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
    this.isEnd.claim(this.points.length / 3 - this.isEnd.length);
    this.isEnd.data[a] = this.isEnd.data[b] = 1;
  }

  has(a: number, b: number): boolean {
    return this.isEnd.data[a] === 1 && this.isEnd.data[b] === 1 && this.bySegment.has(segmentKey(a, b));
  }

  /** Adds the vertices from `a` to `b`, without `b`, to a path. */
  path(a: number, b: number, path: number[] = []): number[] {
    const ahead = [b];
    for (let from = a; ahead.length > 0; ) {
      const to = ahead[ahead.length - 1];
      if (this.has(from, to)) {
        for (const vertex of this.sorted(to, from)) ahead.push(vertex);
      } else {
        path.push(from);
        from = ahead.pop() as number;
      }
    }
    return path;
  }

  /** A closed polygon, with the vertices on its edges. */
  loop(corners: readonly number[]): number[] {
    const loop: number[] = [];
    for (let at = 0; at < corners.length; at++) this.path(corners[at], corners[(at + 1) % corners.length], loop);
    return loop;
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
