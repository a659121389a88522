import { indicesWhere, marked } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import type { Edges } from "./edges.js";

export interface Partition {
  /** One a triangle. */
  readonly of: Uint32Array;
  readonly count: number;
}

/** The flags of creases, and of the edges between triangles of different patches. */
export function withBorders({ partner }: Edges, creases: Uint8Array, patches: Uint32Array): Uint8Array {
  return creases.map((flag, edge) =>
    Number(flag || (partner[edge] >= 0 && patches[(edge / 3) | 0] !== patches[(partner[edge] / 3) | 0])),
  );
}

/** The pieces of the surface that creases leave joined. */
export function smoothPieces({ partner }: Edges, creases: Uint8Array): Partition {
  const pieces = new Components(partner.length / 3);
  for (let edge = 0; edge < partner.length; edge++) {
    if (partner[edge] > edge && !creases[edge]) pieces.join((edge / 3) | 0, (partner[edge] / 3) | 0);
  }
  return numbered(pieces, partner.length / 3);
}

/**
 * Smooth pieces, cut so that every crease has a different chart on each side, even one that fades out. Triangles are
 * joined across their flattest edges first, unless a crease stands between their sets.
 */
export function chartsOf({ partner, bends }: Edges, creases: Uint8Array): Partition {
  const charts = new Components(partner.length / 3);
  const facing = new Map<number, Set<number>>();
  for (const edge of marked(creases)) {
    const triangle = (edge / 3) | 0;
    facing.set(triangle, (facing.get(triangle) ?? new Set<number>()).add((partner[edge] / 3) | 0));
  }
  const smooth = indicesWhere(partner.length, (edge) => partner[edge] > edge && !creases[edge]);
  for (const edge of smooth.sort((a, b) => bends[a] - bends[b] || a - b)) {
    const [one, other] = [charts.root((edge / 3) | 0), charts.root((partner[edge] / 3) | 0)];
    const [kept, lost] = [Math.min(one, other), Math.max(one, other)];
    if (kept === lost || facing.get(kept)?.has(lost)) continue;
    charts.join(kept, lost);
    for (const opposite of facing.get(lost) ?? []) {
      facing.set(kept, (facing.get(kept) ?? new Set<number>()).add(opposite));
      facing.get(opposite)?.add(kept).delete(lost);
    }
    facing.delete(lost);
  }
  return numbered(charts, partner.length / 3);
}

function numbered(sets: Components, size: number): Partition {
  const of = new Uint32Array(size);
  let count = 0;
  for (let item = 0; item < size; item++) of[item] = sets.root(item) === item ? count++ : of[sets.root(item)];
  return { of, count };
}
