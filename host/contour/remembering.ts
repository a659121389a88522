import { gather, indicesWhere } from "../base/arrays.js";
import { Growing } from "../base/growing.js";
import type { DistanceField } from "../trees/cover.js";
import { LatticeSet } from "../trees/lattice.js";

/** Points are told apart to this many steps in a local unit: finer than f32, and within 32 bits up to ±16. */
const STEPS = 2 ** 27;

/** A field that asks for each point once, and always with the same `reach`. */
export function remembering(field: DistanceField, reach: number): DistanceField {
  const known = new LatticeSet();
  const values = new Growing(new Float64Array());
  return async (points) => {
    const rows = new Uint32Array(points.length / 3);
    const key = (at: number) => Math.round(STEPS * points[at]) | 0;
    const fresh = indicesWhere(rows.length, (point) => {
      const before = known.count;
      rows[point] = known.add(key(3 * point), key(3 * point + 1), key(3 * point + 2));
      return known.count > before;
    });
    const start = values.claim(fresh.length);
    if (fresh.length > 0) values.data.set(await field(gather(points, 3, fresh), reach), start);
    return gather(values.data, 1, rows);
  };
}
