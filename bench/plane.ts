// The measurements on drawings that start cold.
import Delaunator from "delaunator";
import { delaunay } from "../host/recovery/delaunay.js";
import { fromCurves, type MeshOptions, mesh } from "../src/index.js";
import { seededRandom } from "../test/support/numbers.js";
import { medianSeconds } from "./timing.js";

/** x, y and radius of the holes in a plate of 10 × 6. */
export type Holes = readonly (readonly [number, number, number])[];

export async function timePlate(holes: Holes, options: MeshOptions): Promise<object> {
  const polygon = [
    [0, 0],
    [10, 0],
    [10, 6],
    [0, 6],
  ];
  const plate = fromCurves([{ polygon }, ...holes.map(([x, y, radius]) => ({ circle: [x, y], radius }))]);
  return (await mesh(plate, options)).report;
}

export async function timeTriangulation(count: number): Promise<object> {
  const points = new Float64Array(2 * count).map(seededRandom());
  return {
    seconds: await medianSeconds(() => delaunay(points)),
    peer: await medianSeconds(() => new Delaunator(points)),
  };
}
