/** Gives each boundary quad the chart that it will lie on. */
import { type Buckets, bucketsOf, indicesWhere } from "../../../host/base/arrays.js";
import { CUBE_FACES } from "../../../host/base/cube.js";
import { matchSides } from "../../../host/base/sides.js";
import { cross, dot, minus, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";
import type { Draft } from "../../../host/templates/draft.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import type { Features } from "../../geometry/features/features.js";
import { nearestTriangles, type Solid } from "../../geometry/solid.js";
import type { Layout } from "../layout.js";
import { faceCentres, type Skin } from "../skin.js";

/** Costs, beside a quad's distance in sizes: facing at right angles to its chart; an edge of border; a pinched node. */
const FACING = 0.5;
const BORDER = 0.1;
const PINCH = 1.5;
const MOST_ROUNDS = 12;

/** The quads of a skin with their labels, and who meets whom. */
export class LabelledSkin {
  readonly quads: Uint32Array;
  readonly labels: Uint32Array;
  /** The quad across the edge that starts at each slot. */
  readonly across: Int32Array;
  /** The slots that hold each node. */
  readonly around: Buckets;

  constructor(quads: Uint32Array, labels: Uint32Array, pointCount: number) {
    this.quads = quads;
    this.labels = labels;
    const { partner } = matchSides([{ type: "quad", order: 1, nodes: quads }], pointCount);
    this.across = partner.map((slot, own) => (slot < 0 ? own : slot) >> 2);
    this.around = bucketsOf(quads, pointCount);
  }

  slotsAt(node: number): Uint32Array {
    return this.around.items.subarray(this.around.starts[node], this.around.starts[node + 1]);
  }

  labelsAt(node: number): number[] {
    const found: number[] = [];
    for (const slot of this.slotsAt(node))
      if (!found.includes(this.labels[slot >> 2])) found.push(this.labels[slot >> 2]);
    return found;
  }

  isBorder(slot: number): boolean {
    return this.labels[slot >> 2] !== this.labels[this.across[slot]];
  }

  /** How many more runs of quads there are around a node than labels. */
  pinches(node: number): number {
    let runs = 0;
    for (const slot of this.slotsAt(node)) runs += Number(this.isBorder(slot));
    return runs === 0 ? 0 : runs - this.labelsAt(node).length;
  }
}

export function labelSkin(draft: Draft, skin: Skin, layout: Layout, solid: Solid, features: Features): LabelledSkin {
  const { chartOf, charts, forest, edges, creaseRoot } = features;
  const centres = faceCentres(draft.points, skin.quads);
  const labels = nearestTriangles(solid, centres).map((triangle) => chartOf[solid.bvh.source[triangle]]);
  const labelled = new LabelledSkin(skin.quads, labels, draft.freedom.length);
  const closest = new ClosestPoint(forest);

  // Only near a crease is there a choice: the charts beside it, and those of the neighbours.
  const choices = new Map<number, Map<number, number>>();
  function costOf(quad: number, chart: number): number {
    const known = choices.get(quad)?.get(chart);
    if (known !== undefined) return known;
    closest.findAnywhere(...vectorAt(centres, quad), Infinity, charts[chart].root);
    const facing = dot(coreNormal(draft, skin.sides[quad]), vectorAt(edges.normals, forest.source[closest.triangle]));
    const cost = Math.sqrt(closest.squared) / layout.sizeAt(centres, 3 * quad) + FACING * (1 - facing);
    choices.set(quad, (choices.get(quad) ?? new Map<number, number>()).set(chart, cost));
    return cost;
  }
  const open = indicesWhere(labels.length, (quad) => {
    if (closest.find(...vectorAt(centres, quad), 1.5 * layout.sizeAt(centres, 3 * quad), creaseRoot)) {
      const edge = forest.source[closest.triangle];
      for (const side of [edge, edges.partner[edge]]) costOf(quad, chartOf[(side / 3) | 0]);
    }
    return (
      choices.has(quad) || [0, 1, 2, 3].some((corner) => labelled.labelsAt(skin.quads[4 * quad + corner]).length > 1)
    );
  });

  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = round === 0;
    for (const quad of open) {
      const own = labels[quad];
      const neighbours = Array.from(labelled.across.subarray(4 * quad, 4 * quad + 4), (other) => labels[other]);
      let [best, least] = [own, Infinity];
      for (const chart of new Set([own, ...neighbours, ...(choices.get(quad)?.keys() ?? [])])) {
        labels[quad] = chart;
        let cost = costOf(quad, chart);
        // The first round asks the geometry alone, so that a narrow chart can take hold.
        for (let slot = 4 * quad; round > 0 && slot < 4 * quad + 4; slot++) {
          cost += BORDER * Number(labelled.isBorder(slot)) + PINCH * labelled.pinches(skin.quads[slot]);
        }
        if (cost < least - 1e-9) [best, least] = [chart, cost];
      }
      labels[quad] = best;
      changed ||= best !== own;
    }
  }
  return labelled;
}

/** The way out of the part, as the cell of the grid under a boundary face has it. */
function coreNormal({ points, hexes, outsideCount }: Draft, side: number): Vector {
  const hex = (side / 6) | 0;
  const [a, b, c, d] = CUBE_FACES[(side % 6) ^ 1].map((vertex) => vectorAt(points, hexes[8 * hex + vertex]));
  return unit(hex < outsideCount ? cross(minus(c, a), minus(d, b)) : cross(minus(d, b), minus(c, a)));
}
