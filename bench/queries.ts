import type { Solid } from "../src/geometry/solid.js";

/** Queries lie this share of the diagonal around the surface, on each axis. */
const BAND = 0.01;

/** Points near the surface. Unless `scattered`, neighbours follow each other, as they do on a grid. */
export function queriesNear({ bvh, frame }: Solid, count: number, scattered: boolean): Float64Array {
  let state = 1;
  function random(): number {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  }
  const points = new Float64Array(3 * count);
  for (let query = 0; query < count; query++) {
    const first = 9 * Math.floor(bvh.source.length * (scattered ? random() : query / count));
    const [spread, along] = [Math.sqrt(random()), random()];
    const weights = [1 - spread, spread * (1 - along), spread * along];
    for (let axis = 0; axis < 3; axis++) {
      const onSurface = weights.reduce(
        (sum, weight, vertex) => sum + weight * bvh.triangles[first + 3 * vertex + axis],
        0,
      );
      points[3 * query + axis] = onSurface + BAND * frame.diagonal * (2 * random() - 1);
    }
  }
  return points;
}
