/** Chooses whole patches by their shape and place. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { membersOf } from "../../host/base/groups.js";
import { angleBetween, dot, minus, scaled, type Vector, vectorAt } from "../../host/base/vectors.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import { DEGREE } from "../geometry/features/creases.js";
import type { Frame } from "../geometry/frame.js";
import { rangeOf } from "../geometry/patches/fit.js";
import type { Patches } from "../geometry/patches/patches.js";
import type { Solid } from "../geometry/solid.js";
import type { PatchTerm } from "./selector.js";

/** Heights within this share of the part's diagonal are one. */
const LEVEL = 2e-4;
const MOST_HINTS = 8;

export class PatchChooser {
  private readonly solid: Solid;
  private readonly patches: Patches;
  /** That of the patches. */
  private readonly frame: Frame;
  private readonly tolerance: number;

  constructor(solid: Solid, patches: Patches) {
    this.solid = solid;
    this.patches = patches;
    this.frame = solid.body?.frame ?? solid.frame;
    this.tolerance = LEVEL * this.frame.diagonal * this.frame.scale;
  }

  choose(term: PatchTerm, among: readonly number[]): number[] {
    const { forms } = this.patches;
    switch (term.kind) {
      case "plane": {
        const isLevel = (height: number) => Math.abs(height - term.offset) < this.tolerance;
        return among.filter(
          (patch) => forms[patch].shape === "plane" && this.heights(patch, term.normal).every(isLevel),
        );
      }
      case "normal":
        return among.filter((patch) => {
          const normal = this.normalOf(patch);
          return normal && angleBetween(normal, term.direction) <= term.degrees * DEGREE;
        });
      case "cylinder":
        return among.filter((patch) => Math.abs(this.radiusOf(patch) - term.radius) <= term.tolerance);
      case "extreme":
        return this.furthest(term.direction, among);
      case "nearest":
        return this.nearest(term.point, among);
    }
  }

  /** What the part has instead, for a term that chooses nothing. */
  hint(term: PatchTerm): string {
    const all = [...this.patches.forms.keys()];
    const listed = (values: number[], aim: number) => {
      const distinct = new Set(values.map((value) => Number(value.toPrecision(5))));
      const nearest = [...distinct].sort((a, b) => Math.abs(a - aim) - Math.abs(b - aim)).slice(0, MOST_HINTS);
      return nearest.sort((a, b) => a - b).join(", ");
    };
    if (term.kind === "cylinder") {
      const radii = listed(all.map((patch) => this.radiusOf(patch)).filter(Number.isFinite), term.radius);
      return radii ? `Its cylinders have radii of ${radii}.` : "It has no cylinders.";
    }
    if (term.kind !== "plane") return "";
    const ways = [term.normal, scaled(term.normal, -1)];
    const across = ways.flatMap((direction) => this.choose({ kind: "normal", direction, degrees: 0.1 }, all));
    const step = 10 ** Math.floor(Math.log10(this.tolerance));
    const levels = across.map((patch) => step * Math.round(this.heights(patch, term.normal)[0] / step));
    return levels.length > 0
      ? `Its planes that face that way are at ${listed(levels, term.offset)}.`
      : "No plane faces that way.";
  }

  /** The lowest and the highest along a direction, in the geometry's coordinates. */
  private heights(patch: number, direction: Vector): number[] {
    const { frame } = this;
    const origin = dot(vectorAt(frame.toWorld(new Float64Array(3)), 0), direction);
    const range = rangeOf(this.patches.edges, membersOf(this.patches, patch), (point) => dot(point, direction));
    return range.map((height) => origin + height * frame.scale);
  }

  /** Out of the part, and out of a flow's box. */
  private normalOf(patch: number): Vector | undefined {
    const form = this.patches.forms[patch];
    if (form.shape !== "plane") return undefined;
    const { body, patches } = this.solid;
    const isOfBody = body?.isOutside && patches[membersOf(this.patches, patch)[0]] < body.firstWall;
    return isOfBody ? minus([0, 0, 0], form.normal) : form.normal;
  }

  private radiusOf(patch: number): number {
    const form = this.patches.forms[patch];
    return form.shape === "cylinder" ? form.radius * this.frame.scale : Infinity;
  }

  /** Of the patches that reach furthest, those that start furthest on: the top of a box, and not its sides. */
  private furthest(direction: Vector, among: readonly number[]): number[] {
    let ranges = among.map((patch) => ({ patch, heights: this.heights(patch, direction) }));
    for (const end of [1, 0]) {
      const best = ranges.reduce((most, { heights }) => Math.max(most, heights[end]), -Infinity);
      ranges = ranges.filter(({ heights }) => heights[end] > best - this.tolerance);
    }
    return ranges.map(({ patch }) => patch);
  }

  private nearest(point: Vector, among: readonly number[]): number[] {
    const { points, triangles, frame, bvh } = this.solid;
    const { of, count } = this.patches;
    if (among.length === 0) return [];
    const allowed = new Set(among);
    const chosen = indicesWhere(of.length, (triangle) => allowed.has(of[triangle]));
    const tree = among.length === count ? bvh : buildBvh(points, gather(triangles, 3, chosen));
    const closest = new ClosestPoint(tree);
    closest.findAnywhere(...vectorAt(frame.toLocal(Float64Array.from(point)), 0));
    return closest.triangle < 0 ? [] : [of[chosen[tree.source[closest.triangle]]]];
  }
}
