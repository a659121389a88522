/** From an outline to a shore, and back. */
import * as bezier from "../geometry/planar/bezier.js";
import { type Point, spanCount } from "../geometry/planar/curve.js";
import { checkSpanCount } from "../geometry/planar/drawing.js";
import { type Outline, VOID } from "../geometry/planar/outline.js";
import { backwards } from "../geometry/planar/rings.js";
import { chained, type Edge } from "../geometry/planar/strands.js";
import { groupBy } from "../model/runs.js";
import type { Sizes } from "../planar/model.js";
import { ANCHORED, boxOf, FIRM, FREE, gapBetween, gapToEdge, NAMED, type Place, Shore, type Vertex } from "./shore.js";

/** In sizes: the longest edge, how far it may be from its span, and the span whose vertices are held. */
const LONGEST = 1.3;
const SAG = 0.002;
const LONG = 2;

export function shoreOf({ name: file, nodes, strands }: Outline, sizes: Sizes): Shore {
  const vertices: Vertex[] = [];
  const add = ([x, y]: Point, sides: Vertex["sides"], hold: number, node?: number, source?: bezier.Bezier) => {
    checkSpanCount(vertices.length, file);
    const vertex: Vertex = {
      x,
      y,
      size: sizes(x, y),
      node,
      next: undefined,
      previous: undefined,
      sides,
      source,
      hold,
      ring: 0,
    };
    vertices.push(vertex);
    return vertex;
  };
  const fits = (part: bezier.Bezier) => {
    const size = sizes(...bezier.pointOn(part, 0.5));
    return (
      bezier.distance(bezier.startOf(part), bezier.endOf(part)) <= LONGEST * size && bezier.sagOf(part) <= SAG * size
    );
  };
  const chains = strands.map((strand) => {
    const isTurned = strand.left === VOID;
    const curve = isTurned ? backwards(strand.curve) : strand.curve;
    const sides = {
      name: strand.name,
      left: isTurned ? strand.right : strand.left,
      right: isTurned ? VOID : strand.right,
    };
    const [from, to] = isTurned ? [strand.to, strand.from] : [strand.from, strand.to];
    const start = vertices.length;
    let wasLong = false;
    for (let at = 0; at < spanCount(curve); at++) {
      const span = bezier.spanOf(curve, at);
      const isLong = bezier.distance(bezier.startOf(span), bezier.endOf(span)) > LONG * sizes(span[0], span[1]);
      const parts = [span];
      for (let part = parts.pop(); part; part = parts.pop()) {
        if (!fits(part) && parts.length < 40) parts.push(...bezier.split(part, 0.5).reverse());
        else
          add(
            bezier.startOf(part),
            sides,
            isLong || wasLong ? FIRM : FREE,
            vertices.length === start ? from : undefined,
            span,
          );
      }
      wasLong = isLong;
    }
    for (let at = start + 1; at < vertices.length; at++) join(vertices[at - 1], vertices[at]);
    // A chain of one edge has no next vertex until it is joined.
    const ahead = vertices[start].next ?? { x: nodes[2 * to], y: nodes[2 * to + 1] };
    return { first: vertices[start], ahead, last: vertices[vertices.length - 1], from, to, wasLong };
  });

  const leaving = groupBy(chains, ({ from }) => from);
  const arriving = groupBy(chains, ({ to }) => to);
  for (let node = 0; 2 * node < nodes.length; node++) {
    const [outs, ins] = [leaving.get(node) ?? [], arriving.get(node) ?? []];
    const place: Point = [nodes[2 * node], nodes[2 * node + 1]];
    const isJunction =
      [...ins, ...outs].some(({ first }) => first.sides.right !== VOID) &&
      !(ins.length === 1 && outs.length === 1 && ins[0] === outs[0]);
    if (ins.length + outs.length === 0) add(place, { name: "", left: VOID, right: VOID }, ANCHORED, node);
    for (const { first } of outs) if (isJunction) first.hold = ANCHORED;
    for (const { last, wasLong } of ins) {
      const isCoast = ({ sides }: Vertex) => sides.right === VOID;
      const onwards = outs.filter(({ first }) => (isCoast(last) ? isCoast(first) : !isJunction));
      onwards.sort((a, b) => waterAngle(last, a.first, a.ahead) - waterAngle(last, b.first, b.ahead));
      const next = onwards[0]?.first ?? add(place, last.sides, ANCHORED, node);
      next.hold = Math.max(next.hold, next.sides.name !== last.sides.name ? NAMED : wasLong ? FIRM : FREE);
      join(last, next);
    }
  }
  return new Shore(vertices);
}

function join(from: Vertex, to: Vertex): void {
  from.next = to;
  to.previous = from;
}

/** On the left of the way from `before` through a vertex to `next`, from 0 to 2π. */
export function waterAngle(before: Vertex, { x, y }: Vertex, next: Place): number {
  const angle = Math.atan2(before.y - y, before.x - x) - Math.atan2(next.y - y, next.x - x);
  return angle < 0 ? angle + 2 * Math.PI : angle;
}

/** Stretches that did not change are their spans again. */
export function outlineOfShore(shore: Shore, outline: Outline): Outline {
  const places: Point[] = [];
  const numbers = new Map<Vertex | number, number>();
  const numberOf = (vertex: Vertex) => {
    const key = vertex.node ?? vertex;
    if (!numbers.has(key)) numbers.set(key, places.push([vertex.x, vertex.y]) - 1);
    return numbers.get(key) as number;
  };
  for (const vertex of shore.vertices) if (!hasRoomToBend(shore, vertex)) vertex.source = undefined;
  const isMidway = ({ source, previous }: Vertex) => source !== undefined && previous?.source === source;
  const edges: Edge[] = [];
  const fixed = new Set<number>();
  for (const vertex of shore.vertices) {
    if (vertex.hold === ANCHORED) fixed.add(numberOf(vertex));
    if (!vertex.next || isMidway(vertex)) continue;
    let end = vertex.next;
    while (isMidway(end) && end.next && end !== vertex) end = end.next;
    let span = vertex.source ?? [];
    if (span.length > 6) {
      [, span] = bezier.split(span, bezier.nearestOn(span, [vertex.x, vertex.y]));
      [span] = bezier.split(span, bezier.nearestOn(span, [end.x, end.y]));
    }
    edges.push({ from: numberOf(vertex), to: numberOf(end), inner: span.slice(3, -3), ...vertex.sides });
  }
  return { ...outline, ...chained(edges, fixed, { at: (node) => places[node], nodeCount: places.length }) };
}

function hasRoomToBend(shore: Shore, vertex: Vertex): boolean {
  const { source, next, size } = vertex;
  if (!source || !next || source.length === 6) return true;
  const room = 2 * SAG * size;
  const crowds = (other: Vertex) =>
    gapToEdge(other, vertex, next) < room && gapBetween(other, vertex) > 0 && gapBetween(other, next) > 0;
  return !shore.near(boxOf([vertex, next], room)).some(crowds);
}
