import { membersOf } from "../../../host/base/groups.js";
import type { Soup } from "./soup.js";

/** The borders of a soup's pieces, and how much of them stays unmatched as pieces are turned over or taken out. */
export class Borders {
  private readonly soup: Soup;
  private readonly imbalances: Int32Array;
  /** For each piece, its edges that it does not balance itself, with the sum of the directions of its sides there. */
  private readonly borders: Map<number, number>[];

  constructor(soup: Soup) {
    const { pieces, edges } = soup;
    this.soup = soup;
    this.imbalances = soup.imbalances();
    this.borders = Array.from({ length: pieces.count }, (_, piece) => {
      const border = new Map<number, number>();
      for (const triangle of membersOf(pieces, piece)) {
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
          const edge = edges.of[side];
          if (soup.uses(edge) === 2) continue;
          const sum = (border.get(edge) ?? 0) + soup.direction(side);
          if (sum === 0) border.delete(edge);
          else border.set(edge, sum);
        }
      }
      return border;
    });
  }

  edgesOf(piece: number): number[] {
    return [...this.borders[piece].keys()];
  }

  /** How much shorter the unmatched edges would be with a piece multiplied by -1 or 0. */
  gain(piece: number, factor: number): number {
    let gain = 0;
    for (const [edge, sum] of this.borders[piece]) {
      const now = this.imbalances[edge];
      gain += this.soup.length(this.soup.firstSide(edge)) * (Math.abs(now) - Math.abs(now + (factor - 1) * sum));
    }
    return gain;
  }

  multiply(piece: number, factor: number): void {
    for (const [edge, sum] of this.borders[piece]) {
      this.imbalances[edge] += (factor - 1) * sum;
      this.borders[piece].set(edge, factor * sum);
    }
  }
}

/** The pieces, from the least area to the greatest. */
export function smallestFirst(soup: Soup): number[] {
  const areas = Array.from({ length: soup.pieces.count }, (_, piece) => soup.areaOf(membersOf(soup.pieces, piece)));
  return [...areas.keys()].sort((a, b) => areas[a] - areas[b]);
}
