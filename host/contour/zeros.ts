import { indicesWhere } from "../base/arrays.js";
import type { DistanceField } from "../trees/cover.js";
import type { CutEdges } from "./cut-edges.js";

/** The change of sign is bracketed to this share of its edge. */
export const BRACKET = 1 / 128;
/** False position has this many steps to itself. After them every second step bisects, which bounds the search. */
const FIRST_STEPS = 3;

/**
 * The place on each edge where the sign changes. A small distance alone ends no search, since a face that is buried in
 * the solid has one too. `reach` is the length of the longest edge.
 */
export async function zerosOn(edges: CutEdges, field: DistanceField, reach: number): Promise<Float64Array> {
  const { inner, outer } = edges;
  const values = edges.values.slice();
  /** The shares of its edge between which each zero lies. */
  const bounds = values.map((_, at) => at % 2);
  const widthOf = (edge: number) => bounds[2 * edge + 1] - bounds[2 * edge];
  const falsePosition = (edge: number) =>
    bounds[2 * edge] + (widthOf(edge) * values[2 * edge]) / (values[2 * edge] - values[2 * edge + 1]);

  function placesAt(chosen: Uint32Array, shares: Float64Array): Float64Array {
    const places = new Float64Array(3 * chosen.length);
    for (let row = 0; row < chosen.length; row++) {
      for (let axis = 0, at = 3 * chosen[row]; axis < 3; axis++, at++) {
        places[3 * row + axis] = inner[at] + shares[row] * (outer[at] - inner[at]);
      }
    }
    return places;
  }

  const all = indicesWhere(values.length / 2, () => true);
  for (let step = 0, open = all; open.length > 0; step++) {
    const bisects = step >= FIRST_STEPS && (step - FIRST_STEPS) % 2 === 0;
    const shares = new Float64Array(open).map((edge) => {
      const [low, high] = [bounds[2 * edge], bounds[2 * edge + 1]];
      // Keeping off the ends closes the bracket with the step after a good guess.
      const guess = Math.max(low + BRACKET / 2, Math.min(high - BRACKET / 2, falsePosition(edge)));
      return bisects ? (low + high) / 2 : guess;
    });
    const found = await field(placesAt(open, shares), reach);
    for (let row = 0; row < open.length; row++) {
      const end = 2 * open[row] + (found[row] < 0 ? 0 : 1);
      bounds[end] = shares[row];
      values[end] = found[row];
    }
    open = open.filter((edge) => widthOf(edge) > BRACKET);
  }
  return placesAt(all, new Float64Array(all).map(falsePosition));
}
