/** The lines along which triangles meet, divided until no two cross and none passes close by a vertex. */
import { triangleOf } from "../../../host/base/half-edges.js";
import { plus, type Vector } from "../../../host/base/vectors.js";
import { PointHash } from "../../../host/trees/point-hash.js";
import type { Contact } from "./contacts.js";
import type { Effort } from "./effort.js";
import { turn } from "./plane.js";
import { between, boxAround, distanceToSegment } from "./segments.js";
import { Sketch } from "./sketch.js";
import type { Soup } from "./soup.js";
import { Splits } from "./splits.js";

/** Dividing a segment bends it, which may bring it near other vertices. That dies out in a few rounds. */
const MOST_ROUNDS = 8;
/** Room in the hash for new vertices. */
const SPARE_VERTICES = 1 << 16;
/** In the unit of an Effort. */
const SEGMENT_COST = 100;
const PAIR_COST = 10;
const CROSSING_COST = 1000;

interface Segment {
  readonly ends: readonly number[];
  /** In the plane of the sketch. */
  readonly points: readonly Vector[];
  readonly box: Float64Array;
}

export class Arrangement {
  readonly soup: Soup;
  readonly splits: Splits;
  /** By triangle. Those without one stay whole. */
  readonly sketches = new Map<number, Sketch>();
  readonly tolerance: number;
  private readonly effort: Effort;
  private readonly hash: PointHash;

  constructor(soup: Soup, tolerance: number, effort: Effort) {
    this.soup = soup;
    this.tolerance = tolerance;
    this.effort = effort;
    this.splits = new Splits(soup.points);
    this.hash = new PointHash(tolerance, soup.points.length / 3 + SPARE_VERTICES);
    for (const vertex of soup.triangles) this.hash.file(soup.points, vertex);
    // A triangle with no height vanishes once its long side is divided at its apex.
    for (const triangle of soup.all()) if (soup.height(triangle) <= tolerance) this.sketchOf(triangle);
  }

  add({ one, other, touches }: Contact): void {
    const { soup, splits } = this;
    const found = new Set<number>();
    for (const { point, vertex = this.vertexAt(point), sides } of touches) {
      for (const side of sides) splits.add(soup.triangles[side], soup.end(side), vertex);
      found.add(vertex);
    }
    if (found.size < 2) return;
    const vertices = inTurn([...found], this.sketchOf(soup.area(one) > soup.area(other) ? one : other));
    this.sketchOf(one).figures.push({ other, vertices });
    this.sketchOf(other).figures.push({ other: one, vertices });
  }

  /** Draws a convex polygon on one triangle only. */
  imprint(triangle: number, other: number, polygon: readonly Vector[]): void {
    const vertices = [...new Set(polygon.map((point) => this.vertexAt(point)))];
    if (vertices.length > 2) this.sketchOf(triangle).figures.push({ other, vertices });
  }

  async settle(): Promise<void> {
    const checked = new Map<Sketch, readonly number[]>();
    for (let round = 0, hasChanged = true; hasChanged && round < MOST_ROUNDS; round++) {
      hasChanged = false;
      this.sketchDivided();
      for (const sketch of this.sketches.values()) {
        const ends = sketch.segments();
        if (checked.get(sketch) === ends) continue;
        checked.set(sketch, ends);
        hasChanged = true;
        await this.divide(sketch, ends);
      }
    }
    this.sketchDivided();
  }

  private sketchDivided(): void {
    const { soup, splits } = this;
    for (let side = 0; side < soup.triangles.length; side++) {
      if (splits.has(soup.triangles[side], soup.end(side))) this.sketchOf(triangleOf(side));
    }
  }

  private sketchOf(triangle: number): Sketch {
    const sketch = this.sketches.get(triangle) ?? new Sketch(this.soup, triangle, this.splits);
    this.sketches.set(triangle, sketch);
    return sketch;
  }

  /** The vertex within the tolerance of a point, made if there is none. */
  private vertexAt(point: Vector): number {
    const { points } = this.splits;
    const at = points.claim(3);
    points.data.set(point, at);
    const vertex = this.hash.file(points.data, at / 3);
    if (vertex !== at / 3) points.length = at;
    return vertex;
  }

  /** Sweeps along x for the pairs of segments whose boxes meet. */
  private async divide(sketch: Sketch, allEnds: readonly number[]): Promise<void> {
    const segments = Array.from({ length: allEnds.length / 2 }, (_, at): Segment => {
      const ends = allEnds.slice(2 * at, 2 * at + 2);
      const points = ends.map((vertex) => sketch.project(vertex));
      return { ends, points, box: boxAround(points, this.tolerance) };
    }).sort((a, b) => a.box[0] - b.box[0]);
    for (const [at, one] of segments.entries()) {
      let work = SEGMENT_COST;
      for (let next = at + 1; next < segments.length && segments[next].box[0] <= one.box[3]; next++, work++) {
        const other = segments[next];
        if (other.box[1] > one.box[4] || other.box[4] < one.box[1]) continue;
        work += this.dividePair(one, other) ? CROSSING_COST : PAIR_COST;
      }
      this.effort.spend(work);
      if (this.effort.isDue) await this.effort.pause(this.splits.at(one.ends[0]));
    }
  }

  /** True if the two cross. */
  private dividePair(one: Segment, other: Segment): boolean {
    const meetings = this.divideAtEnds(one, other) + this.divideAtEnds(other, one);
    const [[a, b], [c, d]] = [one.points, other.points];
    const [start, end] = [turn(c, d, a), turn(c, d, b)];
    if (meetings > 0 || start * end >= 0 || turn(a, b, c) * turn(a, b, d) >= 0) return false;
    const { splits } = this;
    const vertex = this.vertexAt(between(splits.at(one.ends[0]), splits.at(one.ends[1]), start / (start - end)));
    for (const { ends } of [one, other]) splits.add(ends[0], ends[1], vertex);
    return true;
  }

  /** Gives the number of the other's ends that are on the segment. */
  private divideAtEnds({ ends, points }: Segment, other: Segment): number {
    let count = 0;
    for (let k = 0; k < 2; k++) {
      const isShared = ends.includes(other.ends[k]);
      if (!isShared && distanceToSegment(other.points[k], points[0], points[1]) > this.tolerance) continue;
      if (!isShared) this.splits.add(ends[0], ends[1], other.ends[k]);
      count++;
    }
    return count;
  }
}

/** The corners of a convex figure, in order round it. */
function inTurn(vertices: number[], sketch: Sketch): number[] {
  if (vertices.length < 4) return vertices;
  const points = vertices.map((vertex) => sketch.project(vertex));
  const [x, y] = points.reduce((sum, point) => plus(sum, point, 1 / points.length), [0, 0, 0]);
  const angles = points.map((point) => Math.atan2(point[1] - y, point[0] - x));
  return [...vertices.keys()].sort((a, b) => angles[a] - angles[b]).map((at) => vertices[at]);
}
