/** What a selector means on a drawing: a plane is a line, a cylinder an arc, and a patch a side. */
import { DEGREE } from "../../../host/base/plane.js";
import { angleBetween, type Vector } from "../../../host/base/vectors.js";
import { distance, segmentDistance } from "../../geometry/planar/bezier.js";
import type { Point } from "../../geometry/planar/curve.js";
import { VOID } from "../../geometry/planar/outline.js";
import { refuseOption } from "../../options.js";
import type { PatchTerm, Term } from "../../select/selector.js";
import { shapeDistance } from "../../select/zones.js";
import type { Side } from "./sides.js";

/** Negative at a selected point of a side. No point of that side within this distance has the other sign. */
export type Pick = (side: number, point: Point) => number;

/** Heights within the first share of the diagonal are one. A zone reaches the second further, to hold a line in its wall. */
const [LEVEL, REACH] = [2e-4, 1e-5];

export class Picker {
  /** What `group:` stands for. */
  readonly named = new Map<string, Pick>();

  constructor(
    readonly sides: readonly Side[],
    private readonly name: string,
    readonly diagonal: number,
  ) {}

  /** The terms of an `and` are taken in turn, so that `max` and `nearest` choose `among` what the earlier ones leave. */
  pickOf(term: Term, among?: Pick): Pick {
    switch (term.kind) {
      case "all":
        return () => -Infinity;
      case "group":
        return this.named.get(term.name) ?? this.refuseName(term.name);
      case "not": {
        const inner = this.pickOf(term.term, among);
        return (side, point) => -inner(side, point);
      }
      case "whole": {
        const inner = this.pickOf(term.term, among);
        return ofSides(this.where(({ points }, side) => points.every((point) => inner(side, point) < 0)));
      }
      case "and":
      case "or": {
        const parts: Pick[] = [];
        for (const part of term.terms) {
          const before = [...(among ? [among] : []), ...(term.kind === "and" ? parts : [])];
          parts.push(this.pickOf(part, before.length > 0 ? joined(Math.max, before) : undefined));
        }
        return joined(term.kind === "and" ? Math.max : Math.min, parts);
      }
      case "sphere":
      case "box": {
        const measure = shapeDistance(flattened(term));
        return (_, [x, y]) => measure([x, y, 0]) - REACH * this.diagonal;
      }
      case "file":
        return refuseOption(
          `file:${term.path} selects within a solid. On a drawing, use box:, sphere: or a layer's name.`,
        );
      default:
        return ofSides(this.chosen(term, among));
    }
  }

  refuseName(name: string): never {
    const names = [...this.named.keys()].slice(0, 20).join(", ");
    const remedy = names ? `Choose from: ${names}.` : "It has none: make one with --group, before it is used.";
    return refuseOption(`${this.name} has no group "${name}". ${remedy}`);
  }

  private where(test: (side: Side, index: number) => boolean): number[] {
    return [...this.sides.keys()].filter((index) => test(this.sides[index], index));
  }

  private chosen(term: PatchTerm, among: Pick | undefined): number[] {
    const level = LEVEL * this.diagonal;
    const heights = ({ points }: Side, way: Vector) => points.map(([x, y]) => x * way[0] + y * way[1]);
    if (term.kind === "plane") {
      return this.where((side) => heights(side, term.normal).every((height) => Math.abs(height - term.offset) < level));
    }
    if (term.kind === "cylinder") return this.where(({ radius }) => Math.abs(radius - term.radius) <= term.tolerance);
    if (term.kind === "normal") return this.where((side) => facing(side, term.direction) <= term.degrees * DEGREE);
    const left = this.where(
      ({ points }, side) => !among || withMiddles(points).some((point) => among(side, point) < 0),
    );
    if (term.kind === "nearest") {
      const [x, y] = term.point;
      const gap = ({ points }: Side) =>
        leastOf(points.slice(1).map((point, at) => segmentDistance(x, y, ...points[at], ...point)));
      return this.best(left, gap, 0).slice(0, 1);
    }
    const depths = (side: Side) => heights(side, term.direction).map((height) => -height);
    const furthest = this.best(left, (side) => leastOf(depths(side)), level);
    return this.best(furthest, (side) => -leastOf(heights(side, term.direction)), level);
  }

  /** Those within `slack` of the least score. */
  private best(among: readonly number[], score: (side: Side) => number, slack: number): number[] {
    const scores = among.map((side) => score(this.sides[side]));
    const least = leastOf(scores);
    return among.filter((_, at) => scores[at] <= least + slack);
  }
}

export function joined(choose: (one: number, other: number) => number, parts: readonly Pick[]): Pick {
  return parts.reduce((sum, part) => (side, point) => choose(sum(side, point), part(side, point)));
}

export function ofSides(sides: readonly number[]): Pick {
  const members = new Set(sides);
  return (side) => (members.has(side) ? -Infinity : Infinity);
}

/** A box is a rectangle, whatever its z. */
function flattened(term: Extract<Term, { kind: "sphere" | "box" }>): typeof term {
  if (term.kind === "sphere") return term;
  const [x0, y0, , x1, y1] = term.box;
  const depth = distance([x0, y0], [x1, y1]);
  return { kind: "box", box: [x0, y0, -depth, x1, y1, depth] };
}

function leastOf(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value), Infinity);
}

function withMiddles(points: readonly Point[]): Point[] {
  return [...points, ...points.slice(1).map(([x, y], at): Point => [(x + points[at][0]) / 2, (y + points[at][1]) / 2])];
}

/** The angle between a direction and a straight side's outward normal. */
function facing({ strand, points, radius }: Side, direction: Vector): number {
  if (radius !== Infinity || (strand.left !== VOID && strand.right !== VOID)) return Infinity;
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  const sign = strand.right === VOID ? 1 : -1;
  return angleBetween([sign * (y1 - y0), sign * (x0 - x1), 0], direction);
}
