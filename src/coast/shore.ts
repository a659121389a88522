/** An outline as linked straight edges, which change only in ways that make no crossing. */
import { Components } from "../../host/base/components.js";
import { LooseQuadtree } from "../../host/trees/loose-quadtree.js";
import { type Bezier, emptyRectangle, include, type Rectangle, segmentDistance } from "../geometry/planar/bezier.js";
import type { Strand } from "../geometry/planar/outline.js";

/** A vertex, with the edge that leaves it. Along a coast the land is on the right. */
export interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** The outline's node, if it is one. Several vertices may share it. */
  readonly node?: number;
  next?: Vertex;
  previous?: Vertex;
  sides: Pick<Strand, "left" | "right" | "name">;
  /** The span that the edge is a part of, until it is changed. */
  source?: Bezier;
  /** 0 if it may move; 1 on a long edge; 2 where a name changes; 3 where an inner line ends, or for a point. */
  hold: number;
  /** Of its ring or chain, in `Shore.rings`. */
  ring: number;
}

export const [FREE, FIRM, NAMED, ANCHORED] = [0, 1, 2, 3];
/** A new edge keeps this share of its length away from the rest. */
const CLEARANCE = 0.01;

export type Place = Pick<Vertex, "x" | "y">;

export const gapBetween = (a: Place, b: Place): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
/** Twice the area of the triangle, positive if it runs anticlockwise. */
export const turn = (a: Place, b: Place, c: Place): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
export const gapToEdge = (p: Place, a: Place, b: Place): number => segmentDistance(p.x, p.y, a.x, a.y, b.x, b.y);

export function areaOf(polygon: readonly Place[]): number {
  let sum = 0;
  for (let at = 2; at < polygon.length; at++) sum += turn(polygon[0], polygon[at - 1], polygon[at]);
  return sum / 2;
}

export function boxOf(places: readonly Place[], margin = 0): Rectangle {
  const box = emptyRectangle();
  for (const { x, y } of places) include(box, x, y);
  return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
}

export function cross(a: Place, b: Place, c: Place, d: Place): boolean {
  return (
    Math.sign(turn(a, b, c)) * Math.sign(turn(a, b, d)) < 0 && Math.sign(turn(c, d, a)) * Math.sign(turn(c, d, b)) < 0
  );
}

function winds(polygon: readonly Place[], point: Place): boolean {
  let winding = 0;
  for (let at = 0, a = polygon[polygon.length - 1]; at < polygon.length; a = polygon[at++]) {
    const b = polygon[at];
    if (a.y > point.y !== b.y > point.y && turn(a, b, point) > 0 === b.y > a.y) winding += b.y > a.y ? 1 : -1;
  }
  return winding !== 0;
}

export class Shore {
  readonly vertices: Set<Vertex>;
  readonly rings: Components;
  private readonly tree: LooseQuadtree<Vertex>;

  constructor(vertices: readonly Vertex[]) {
    this.vertices = new Set(vertices);
    this.rings = new Components(vertices.length);
    this.tree = new LooseQuadtree(boxOf(vertices));
    for (const [at, vertex] of vertices.entries()) vertex.ring = at;
    for (const vertex of vertices) {
      this.rings.join(vertex.ring, (vertex.next ?? vertex).ring);
      this.tree.add(vertex, boxOf([vertex, vertex.next ?? vertex]));
    }
  }

  /** The vertices whose edges may meet a rectangle. */
  near(box: Rectangle): Vertex[] {
    return this.tree.near(box).filter((a) => {
      const b = a.next ?? a;
      return (
        Math.min(a.x, b.x) <= box[2] &&
        Math.max(a.x, b.x) >= box[0] &&
        Math.min(a.y, b.y) <= box[3] &&
        Math.max(a.y, b.y) >= box[1]
      );
    });
  }

  /** Whether the edges that leave `old` may give way to `fresh` ones, which hands `swept` to the other side. */
  allows(old: readonly Vertex[], fresh: readonly (readonly [Place, Place])[], swept: readonly Place[]): boolean {
    const margin = CLEARANCE * Math.max(0, ...fresh.map((edge) => gapBetween(...edge)));
    const ends = fresh.flat();
    const isEnd = (place: Place) => ends.some(({ x, y }) => x === place.x && y === place.y);
    const going = new Set(old);
    return this.near(boxOf(swept, margin)).every((a) => {
      const b = a.next ?? a;
      if (going.has(a)) return true;
      if (a !== b && isEnd(a) && isEnd(b)) return false;
      if ([a, b].some((place) => !isEnd(place) && winds(swept, place))) return false;
      return fresh.every(([c, d]) => {
        const room = CLEARANCE * gapBetween(c, d);
        const crowds = (p: Place, from: Place, to: Place) =>
          gapToEdge(p, from, to) < room && gapBetween(p, from) > 0 && gapBetween(p, to) > 0;
        const isMoved = (p: Place) => !this.vertices.has(p as Vertex);
        return !(
          cross(a, b, c, d) ||
          crowds(a, c, d) ||
          crowds(b, c, d) ||
          [c, d].some((p) => isMoved(p) && crowds(p, a, b))
        );
      });
    });
  }

  /** Replaces the vertices between the ends of a chain by one or none, if that is allowed. */
  replace(chain: readonly Vertex[], middle?: Vertex): boolean {
    const [first, last] = [chain[0], chain[chain.length - 1]];
    const fresh: [Vertex, Vertex][] = middle
      ? [
          [first, middle],
          [middle, last],
        ]
      : [[first, last]];
    if (fresh.some((edge) => gapBetween(...edge) === 0)) return false;
    if (!this.allows(chain.slice(0, -1), fresh, middle ? [...chain, middle] : chain)) return false;
    this.remove(chain.slice(1, -1));
    for (const edge of fresh) this.link(...edge);
    return true;
  }

  link(from: Vertex, to: Vertex): void {
    from.next = to;
    to.previous = from;
    from.source = undefined;
    this.vertices.add(from);
    this.tree.remove(from);
    this.tree.add(from, boxOf([from, to]));
  }

  remove(vertices: readonly Vertex[]): void {
    for (const vertex of vertices) {
      this.vertices.delete(vertex);
      this.tree.remove(vertex);
    }
  }
}
