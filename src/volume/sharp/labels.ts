/**
 * Gives each boundary quad the chart that it will lie on. Each takes the nearest at first. Then those near a crease
 * change, one at a time, while that lowers a cost. Charts that touch in the mesh and not in the geometry cost much, so
 * a narrow face between them gets a row of quads, even if it is narrower than they are.
 */
import { gather, indicesWhere } from "../../../host/base/arrays.js";
import { CUBE_FACES } from "../../../host/base/cube.js";
import { cross, dot, minus, norm, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Draft } from "../../../host/templates/draft.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import type { Features } from "../../geometry/features/features.js";
import { nearestSources, type Solid } from "../../geometry/solid.js";
import type { SizeAt } from "../layout.js";
import { faceCentres, type Skin } from "../skin.js";
import { LabelledSkin, nextSlot } from "./labelled-skin.js";

/** Costs, beside a quad's distance in sizes: facing at right angles to its chart; an edge of border; a pinched node. */
const FACING = 0.5;
const BORDER = 0.1;
const PINCH = 1.5;
/** An edge, or a node, between charts that do not meet there. */
const FALSE_BORDER = 0.8;
/** In sizes: how near a quad must be to a crease to have a choice; how near charts must meet; and a gap that is none. */
const NEAR_CREASE = 1.5;
const MEETING = 2;
const HAIRLINE = 0.12;
const MOST_CHANGES = 12;

export function labelSkin(draft: Draft, skin: Skin, sizeAt: SizeAt, solid: Solid, features: Features): LabelledSkin {
  const { chartOf, forest, edges, creaseRoot } = features;
  const centres = faceCentres(draft.points, skin.quads);
  const labels = nearestSources(solid.bvh, centres).map((triangle) => chartOf[triangle]);
  const labelled = new LabelledSkin(skin, labels, draft.freedom.length);
  const costs = new Costs(draft, labelled, centres, sizeAt, features);

  const closest = new ClosestPoint(forest);
  const beside = new Map<number, number[]>();
  const open = indicesWhere(labels.length, (quad) => {
    if (!closest.find(...vectorAt(centres, quad), NEAR_CREASE * sizeAt(centres, 3 * quad), creaseRoot)) {
      return [0, 1, 2, 3].some((corner) => labelled.isBorder(4 * quad + corner));
    }
    const edge = forest.source[closest.triangle];
    beside.set(quad, [chartOf[(edge / 3) | 0], chartOf[(edges.partner[edge] / 3) | 0]]);
    return true;
  });

  /** True if the quad changed. */
  function choose(quad: number, cost: (quad: number) => number): boolean {
    const own = labels[quad];
    const charts = new Set([own, ...(beside.get(quad) ?? [])]);
    for (let slot = 4 * quad; slot < 4 * quad + 4; slot++) charts.add(labels[labelled.across[slot]]);
    let [best, least] = [own, Infinity];
    for (const chart of charts.size > 1 ? charts : []) {
      labels[quad] = chart;
      const found = cost(quad);
      if (found < least - 1e-9) [best, least] = [chart, found];
    }
    labels[quad] = best;
    return best !== own;
  }

  // The first round asks the geometry alone, so that a narrow chart can take hold.
  for (const quad of open) choose(quad, () => costs.alone(quad));
  // Filling a gap one quad at a time would pinch at each step. So it is filled amply, and then worn thin.
  const gaps = Array.from(new Set(gather(skin.quads, 4, open)), (node) => ({ node, chart: costs.missingAt(node) }));
  const queue = new Set(open);
  for (const { node, chart } of gaps) {
    for (const slot of chart === undefined ? [] : labelled.slotsAt(node)) {
      labels[slot >> 2] = chart ?? 0;
      queue.add(slot >> 2);
    }
  }
  const changes = new Uint8Array(labels.length);
  for (const quad of queue) {
    queue.delete(quad);
    if (changes[quad] === MOST_CHANGES || !choose(quad, () => costs.alone(quad) + costs.amongNeighbours(quad)))
      continue;
    changes[quad]++;
    for (const node of skin.quads.subarray(4 * quad, 4 * quad + 4)) {
      for (const slot of labelled.slotsAt(node)) queue.add(slot >> 2);
    }
  }
  return labelled;
}

/** Whether two charts meet near a node: not at all, at a point, or along a border. */
const APART = 0;
const AT_POINT = 1;
const ALONG = 2;

/** What a quad's present label costs. The geometry is asked each question once. */
class Costs {
  private readonly draft: Draft;
  private readonly skin: LabelledSkin;
  private readonly centres: Float64Array;
  private readonly sizeAt: SizeAt;
  private readonly features: Features;
  private readonly closest: ClosestPoint;
  private readonly questions = new LatticeSet();
  private readonly answers: number[] = [];

  constructor(draft: Draft, skin: LabelledSkin, centres: Float64Array, sizeAt: SizeAt, features: Features) {
    this.draft = draft;
    this.skin = skin;
    this.centres = centres;
    this.sizeAt = sizeAt;
    this.features = features;
    this.closest = new ClosestPoint(features.forest);
  }

  alone(quad: number): number {
    const chart = this.skin.labels[quad];
    const question = this.questions.add(quad, chart, -1);
    this.answers[question] ??= this.misfit(quad, chart);
    return this.answers[question];
  }

  amongNeighbours(quad: number): number {
    const { skin } = this;
    const own = skin.labels[quad];
    let cost = 0;
    for (let slot = 4 * quad; slot < 4 * quad + 4; slot++) {
      const node = skin.quads[slot];
      const labels = skin.labelsAt(node);
      if (labels.length === 1) continue;
      cost += PINCH * skin.pinches(node);
      const isFalse = labels.some((one, at) => labels.some((other, to) => to > at && !this.contact(node, one, other)));
      if (isFalse) cost += FALSE_BORDER;
      if (!skin.isBorder(slot)) continue;
      const lower = Math.min(node, skin.quads[nextSlot(slot)]);
      cost += this.contact(lower, own, skin.labels[skin.across[slot]]) === ALONG ? BORDER : FALSE_BORDER;
    }
    return cost;
  }

  /** The chart that lies between two which touch at a node, if there is one. */
  missingAt(node: number): number | undefined {
    const { charts } = this.features;
    const labels = this.skin.labelsAt(node);
    for (const [at, one] of labels.entries()) {
      for (const other of labels.slice(at + 1)) {
        if (this.contact(node, one, other) !== APART) continue;
        const [few, many] = [one, other].map((chart) => charts[chart].borders).sort((a, b) => a.size - b.size);
        const isBetween = (chart: number) =>
          many.has(chart) && this.contact(node, chart, one) === ALONG && this.contact(node, chart, other) === ALONG;
        const place = vectorAt(this.draft.points, node);
        const distance = (chart: number) =>
          this.closest.findAnywhere(...place, Infinity, charts[chart].root) ? this.closest.squared : 0;
        const [nearest] = [...few.keys()].filter(isBetween).sort((a, b) => distance(a) - distance(b));
        if (nearest !== undefined) return nearest;
      }
    }
    return undefined;
  }

  private misfit(quad: number, chart: number): number {
    const { closest, centres } = this;
    const { charts, edges, forest } = this.features;
    closest.findAnywhere(...vectorAt(centres, quad), Infinity, charts[chart].root);
    const normal = vectorAt(edges.normals, forest.source[closest.triangle]);
    const facing = dot(coreNormal(this.draft, this.skin.sides[quad]), normal);
    return Math.sqrt(closest.squared) / this.sizeAt(centres, 3 * quad) + FACING * (1 - facing);
  }

  private contact(node: number, one: number, other: number): number {
    const question = this.questions.add(node, Math.min(one, other), Math.max(one, other));
    this.answers[question] ??= this.findContact(vectorAt(this.draft.points, node), one, other);
    return this.answers[question];
  }

  private findContact(place: Vector, one: number, other: number): number {
    const { closest } = this;
    const { charts } = this.features;
    const size = this.sizeAt(place, 0);
    const border = charts[one].borders.get(other);
    const isNear = (root?: number) => root !== undefined && closest.findAnywhere(...place, MEETING * size, root);
    if (isNear(border?.creaseRoot) || isNear(border?.seamRoot)) return ALONG;
    const atCorner = charts[one].corners.some(
      ({ point, angles }) => angles.has(other) && norm(minus(point, place)) < MEETING * size,
    );
    if (atCorner) return AT_POINT;
    let near = place;
    for (const chart of [one, other, one]) {
      closest.findAnywhere(...near, Infinity, charts[chart].root);
      near = [closest.x, closest.y, closest.z];
    }
    return Math.sqrt(closest.squared) < HAIRLINE * size ? ALONG : APART;
  }
}

/** The way out of the part, as the cell of the grid under a boundary face has it. */
function coreNormal({ points, hexes, outsideCount }: Draft, side: number): Vector {
  const hex = (side / 6) | 0;
  const [a, b, c, d] = CUBE_FACES[(side % 6) ^ 1].map((vertex) => vectorAt(points, hexes[8 * hex + vertex]));
  return unit(hex < outsideCount ? cross(minus(c, a), minus(d, b)) : cross(minus(d, b), minus(c, a)));
}
