/** Which figures cover each face. Closed strokes and loops of loose pieces count as figures where loops nest. */
import { type Buckets, bucketsOf } from "../../../host/base/arrays.js";
import { membersOf } from "../../../host/base/groups.js";
import { MAX_NESTING } from "../../../host/base/limits.js";
import type { Figure } from "./drawing.js";
import { type Faces, OUTSIDE } from "./faces.js";
import { type Network, strokeOf } from "./network.js";
import { areaWithin } from "./rings.js";

export class Figures {
  readonly all: Figure[];
  /** The winding number of each figure that has one, by face. The faces come in order of their steps from outside. */
  readonly windings = new Map<number, Map<number, number>>([[OUTSIDE, new Map()]]);
  private readonly network: Network;
  private readonly faces: Faces;
  private readonly borders: Buckets;
  /** By stroke: f if it bounds figure f, or ~f if it does so backwards. */
  private readonly ofStroke: (number | undefined)[];
  /** The same by piece, for the loops of loose pieces. */
  private readonly ofLoop = new Map<number, number>();

  constructor(network: Network, faces: Faces) {
    const { strokes, figures, fill, region } = network.geometry;
    this.network = network;
    this.faces = faces;
    this.all = [...figures];
    this.borders = bucketsOf(faces.of, faces.areas.length);
    this.ofStroke = strokes.map(({ curve, figure }, stroke) => {
      if (figure !== undefined || fill !== "nested" || !network.isClosed[stroke]) return figure;
      const added = this.all.push({ rule: "positive", region }) - 1;
      return areaWithin(curve) < 0 ? ~added : added;
    });
    if (fill === "nested") this.addLoops();
    this.wind();
  }

  covers(figure: number, face: number): boolean {
    const winding = this.windings.get(face)?.get(figure) ?? 0;
    const { rule } = this.all[figure];
    return rule === "positive" ? winding > 0 : rule === "nonzero" ? winding !== 0 : winding % 2 !== 0;
  }

  over(face: number): number[] {
    return [...(this.windings.get(face)?.keys() ?? [])].filter((figure) => this.covers(figure, face));
  }

  /** The figures whose strokes or loop run along a piece: f, or ~f for one that runs backwards. */
  along(piece: number): number[] {
    const found: number[] = [];
    for (const use of this.network.pieces[piece].uses) {
      const figure = this.ofStroke[strokeOf(use)];
      if (figure !== undefined) found.push(use < 0 ? ~figure : figure);
    }
    const loop = this.ofLoop.get(piece);
    return loop === undefined ? found : [...found, loop];
  }

  /** The figures that are on one side of a piece only. */
  endingAt(piece: number): number[] {
    const [left, right] = [this.faces.of[2 * piece], this.faces.of[2 * piece + 1]];
    const figures = this.along(piece).map(strokeOf);
    return figures.filter((figure) => this.covers(figure, left) !== this.covers(figure, right));
  }

  /** Whether a stroke that bounds no figure runs along a piece. */
  isLoose(piece: number): boolean {
    return this.network.pieces[piece].uses.some((use) => this.ofStroke[strokeOf(use)] === undefined);
  }

  /**
   * Faces that share edges, and that one face shuts off from the outside, lie within one loop. Such a face is a cut
   * vertex of the dual graph, found by Hopcroft and Tarjan's search.
   */
  private addLoops(): void {
    const { of, areas } = this.faces;
    const { starts, items } = this.borders;
    const [seen, low, parents, loops] = [0, 0, 0, 0].map(() => new Uint32Array(areas.length));
    const cursors = starts.slice();
    const order = [OUTSIDE];
    seen[OUTSIDE] = low[OUTSIDE] = 1;
    for (let face = OUTSIDE; face !== OUTSIDE || cursors[face] < starts[face + 1]; ) {
      if (cursors[face] === starts[face + 1]) {
        low[parents[face]] = Math.min(low[parents[face]], low[face]);
        face = parents[face];
        continue;
      }
      const other = of[items[cursors[face]++] ^ 1];
      if (seen[other] > 0) low[face] = Math.min(low[face], seen[other]);
      else {
        seen[other] = low[other] = order.push(other);
        parents[other] = face;
        face = other;
      }
    }
    for (const face of order.slice(1)) loops[face] = low[face] >= seen[parents[face]] ? face : loops[parents[face]];
    const rims = new Uint32Array(of.length).map((_, half) =>
      of[half] !== OUTSIDE && parents[loops[of[half]]] === of[half ^ 1] ? loops[of[half]] : areas.length,
    );
    const byLoop = bucketsOf(rims, areas.length);
    for (const face of order) {
      const rim = membersOf(byLoop, face);
      if (!rim.some((half) => this.along(half >> 1).length === 0)) continue;
      const figure = this.all.push({ rule: "nonzero", region: this.network.geometry.region }) - 1;
      for (const half of rim) this.ofLoop.set(half >> 1, half & 1 ? ~figure : figure);
    }
  }

  private wind(): void {
    const { windings, faces, network } = this;
    for (const [face, known] of windings) {
      for (const half of membersOf(this.borders, face)) {
        if (windings.has(faces.of[half ^ 1])) continue;
        const next = new Map(known);
        for (const signed of this.along(half >> 1)) {
          const figure = strokeOf(signed);
          const winding = (next.get(figure) ?? 0) + (signed < 0 === ((half & 1) === 1) ? -1 : 1);
          if (winding === 0) next.delete(figure);
          else next.set(figure, winding);
        }
        windings.set(faces.of[half ^ 1], next);
        if (next.size <= MAX_NESTING) continue;
        const place = network.at(faces.links.origins[half]);
        const cause = `more than ${MAX_NESTING} shapes lie over each other at ${network.text(place)}`;
        network.refuse(`${cause}. Export only the outline that is to be meshed.`, [place]);
      }
    }
  }
}
