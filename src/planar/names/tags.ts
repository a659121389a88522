/** Cuts an outline's strands wherever a group, a refinement or a division ends, and tells what holds on each. */
import { boundsOf } from "../../../host/trees/hilbert.js";
import {
  type Bezier,
  distance,
  endOf,
  lengthOf,
  nearestOn,
  pointOn,
  split,
  startOf,
} from "../../geometry/planar/bezier.js";
import type { Point } from "../../geometry/planar/curve.js";
import type { Outline } from "../../geometry/planar/outline.js";
import { chained, type Edge } from "../../geometry/planar/strands.js";
import { WALLS } from "../../geometry/planar/walls.js";
import { type MeshOptions, refuseOption } from "../../options.js";
import { leavesOf, parseSelector, type Selector } from "../../select/selector.js";
import type { Split } from "../spacing/courses.js";
import { joined, ofSides, type Pick, Picker } from "./picks.js";
import { type Side, sidesOf } from "./sides.js";

export interface Tag {
  readonly groups: readonly string[];
  /** Indices into `options.refine`. */
  readonly refinements: readonly number[];
  readonly split?: Split;
  readonly isOnBox?: boolean;
}

export interface Tagged {
  /** The names of its strands are keys of `tags`. */
  readonly outline: Outline;
  readonly tags: ReadonlyMap<string, Tag>;
  /** The file's first, and then the user's. */
  readonly groups: readonly string[];
  /** The refinements that hold in an area, and not along curves. `depth` is negative within it. */
  readonly zones: readonly { readonly size: number; readonly depth: (point: Point) => number }[];
}

/** No zone cuts a span nearer to its end than this share of the diagonal. */
const SNAP = 2e-4;
const BODY = "body";

export function tagged(outline: Outline, options: MeshOptions): Tagged {
  const { groups = [], refine = [], divisions = [], namePatches, patchTypes = {} } = options;
  const names = [...new Set(outline.strands.map(({ name }) => name).filter(Boolean))];
  const isOutside = options.side === "outside";
  const walls = isOutside || options.box ? WALLS : [];
  // These have only the edges that no other group has.
  const automatic = isOutside ? [BODY, ...walls] : walls;
  const isPlain =
    groups.length + refine.length + divisions.length + Object.keys(patchTypes).length + walls.length === 0 &&
    !namePatches;
  if (isPlain) {
    const tags = new Map(["", ...names].map((name) => [name, { groups: name ? [name] : [], refinements: [] }]));
    return { outline, tags, groups: names, zones: [] };
  }
  const sides = sidesOf(outline, options.featureAngle);
  const [x0, y0, x1, y1] = boundsOf(Float64Array.from(sides.flatMap(({ points }) => points.flat())));
  const picker = new Picker(sides, outline.name, Math.hypot(x1 - x0, y1 - y0));
  const checked = (selector: Selector, purpose: string) => checkedPick(picker, selector, purpose, outline.name);
  const { named } = picker;
  const isOnBox = (side: number) => walls.includes(sides[side].strand.name);
  if (isOutside) named.set(BODY, (side) => (isOnBox(side) ? Infinity : -Infinity));
  for (const name of names.filter((each) => !named.has(each)))
    named.set(name, (side) => (sides[side].strand.name === name ? -Infinity : Infinity));
  if (namePatches) for (const side of sides.keys()) named.set(`edge_${side + 1}`, ofSides([side]));
  for (const { name, select } of groups) {
    const selector = parseSelector(select);
    if (selector.within !== undefined)
      refuseOption(`group "${name}": "within" widens a refinement, and not a group. Leave it out.`);
    const parts = [named.get(name) ?? [], checked(selector, `group "${name}"`)].flat();
    // A later group wins an edge, so a name that is given again moves to the end.
    named.delete(name);
    named.set(name, joined(Math.min, parts));
  }
  for (const name of Object.keys(patchTypes)) if (!named.has(name)) picker.refuseName(name);

  const zones: Tagged["zones"][number][] = [];
  const refinements = refine.map(({ select, size }) => {
    const selector = parseSelector(select);
    const isZone = leavesOf(selector.term).every(({ kind }) => kind === "sphere" || kind === "box");
    if (!isZone) return checked(selector, "refine");
    const pick = picker.pickOf(selector.term);
    zones.push({ size, depth: (point) => pick(0, point) - (selector.within ?? 0) });
    return ofSides([]);
  });
  const splits = divisions.map(({ select, ...rest }) => ({ pick: checked(parseSelector(select), "divide"), ...rest }));
  const tags = new Map<string, Tag>();
  const picks = [...named.values(), ...refinements, ...splits.map(({ pick }) => pick)];
  function keyAt(side: number, point: Point): string {
    const { count, ratio = 1 } = splits.findLast(({ pick }) => pick(side, point) < 0) ?? {};
    const caught = [...named].flatMap(([name, pick]) => (pick(side, point) < 0 ? name : []));
    const given = caught.filter((name) => !automatic.includes(name));
    const tag: Tag = {
      groups: given.length > 0 ? given : caught,
      isOnBox: isOnBox(side),
      refinements: [...refinements.keys()].filter((at) => refinements[at](side, point) < 0),
      ...(count && { split: { count, ratio: runsBack(sides[side]) ? 1 / ratio : ratio } }),
    };
    const key = JSON.stringify([tag, count && side]);
    tags.set(key, tag);
    return key;
  }
  const cut = recut(outline, picker, picks, keyAt);
  const used = new Set([...tags.values()].flatMap((tag) => tag.groups));
  const kept = [...named.keys()].filter((name) => used.has(name) || !automatic.includes(name));
  return { outline: cut, tags, groups: kept, zones };
}

/** A ratio counts from left to right, or upwards on a side that is steep. */
function runsBack({ points }: Side): boolean {
  const [dx, dy] = [0, 1].map((axis) => points[points.length - 1][axis] - points[0][axis]);
  return (Math.abs(dx) >= Math.abs(dy) ? dx : dy) < 0;
}

function checkedPick(picker: Picker, selector: Selector, purpose: string, name: string): Pick {
  const pick = picker.pickOf(selector.term);
  const caught = picker.sides.filter(({ spans }, side) =>
    spans.some((span) => partsOf(span, side, [pick], picker).some((part) => pick(side, pointOn(part, 0.5)) < 0)),
  ).length;
  if (caught > 0 && caught === (selector.expect ?? caught)) return pick;
  const found = caught === 0 ? `nothing of ${name}` : `${caught} of the sides of ${name}, and not ${selector.expect}`;
  return refuseOption(`${purpose}: "${selector.text}" catches ${found}. meshwright inspect lists the sides.`);
}

function recut(
  outline: Outline,
  picker: Picker,
  picks: Pick[],
  keyAt: (side: number, point: Point) => string,
): Outline {
  const points = Array.from(
    { length: outline.nodes.length / 2 },
    (_, at): Point => [outline.nodes[2 * at], outline.nodes[2 * at + 1]],
  );
  const fixed = new Set(points.keys());
  const edges: Edge[] = [];
  let from = 0;
  for (const [side, { strand, spans }] of picker.sides.entries()) {
    if (picker.sides[side - 1]?.strand !== strand) from = strand.from;
    const parts = spans.flatMap((span) => partsOf(span, side, picks, picker));
    for (const [at, part] of parts.entries()) {
      const isLast = at === parts.length - 1 && picker.sides[side + 1]?.strand !== strand;
      const to = isLast ? strand.to : points.push(endOf(part)) - 1;
      const { left, right } = strand;
      edges.push({ from, to, inner: part.slice(3, -3), left, right, name: keyAt(side, pointOn(part, 0.5)) });
      from = to;
    }
  }
  return { ...outline, ...chained(edges, fixed, { at: (node) => points[node], nodeCount: points.length }) };
}

/** The span, cut wherever one of the picks changes its sign. */
function partsOf(span: Bezier, side: number, picks: readonly Pick[], { diagonal }: Picker): Bezier[] {
  const snap = SNAP * diagonal;
  const cuts = picks.flatMap((pick) => signChanges(span, (t) => pick(side, pointOn(span, t)), snap));
  const parts = [span];
  for (const place of cuts.sort((one, other) => one - other).map((t) => pointOn(span, t))) {
    const rest = parts[parts.length - 1];
    if (Math.min(distance(place, startOf(rest)), distance(place, endOf(rest))) < snap) continue;
    parts.splice(-1, 1, ...split(rest, nearestOn(rest, place)));
  }
  return parts;
}

function signChanges(span: Bezier, depthAt: (t: number) => number, snap: number): number[] {
  const found: number[] = [];
  let [t, depth] = [0, depthAt(0)];
  // No span moves faster than about its degree times its length.
  const speed = Number.isFinite(depth) ? lengthOf(span) * (span.length / 3) : 1;
  while (t < 1) {
    const next = Math.min(1, t + Math.max(Math.abs(depth), snap) / speed);
    const there = depthAt(next);
    if (there < 0 !== depth < 0) {
      let [low, high] = [t, next];
      for (let halvings = 0; halvings < 50; halvings++) {
        if (depthAt((low + high) / 2) < 0 === depth < 0) low = (low + high) / 2;
        else high = (low + high) / 2;
      }
      found.push(low);
    }
    [t, depth] = [next, there];
  }
  return found;
}
