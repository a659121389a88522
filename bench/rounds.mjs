// Repeats measurements on a machine whose speed drifts.
import { attempt } from "./tables.mjs";

/**
 * The results of each labelled run, one a round. The runs take turns, so that a slow spell falls on all alike. One that
 * fails is left out.
 */
export async function inTurns(runs, rounds) {
  const results = new Map();
  for (let round = 0; round < rounds; round++) {
    for (const [label, run] of Object.entries(runs)) {
      await attempt(label, async () => results.set(label, [...(results.get(label) ?? []), await run()]));
    }
  }
  return Object.fromEntries(results);
}

/** A shared machine only ever adds time. */
export const fastest = (results) => results.reduce((best, next) => (next.seconds < best.seconds ? next : best));
