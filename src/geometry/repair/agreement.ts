/** Holds a repair to the generalised winding number (Jacobson et al., 2013) of the faces that it began with. */
import type { Vector } from "../../../host/base/vectors.js";
import { crossings } from "../../../host/trees/crossings.js";
import { beside, spreadOver } from "./probes.js";
import type { Soup } from "./soup.js";

const SAMPLES = 512;
/** Winding numbers nearer to a half than this leave open whether a point is inside. */
const DOUBT = 0.3;

/** The share of the given area beside which the winding number is clear, and the closed surface says otherwise. */
export function disagreement(given: Soup, closed: Soup, tolerance: number): number {
  const isWrong = (point: Vector) => {
    const lean = given.winding(point) - 0.5;
    const isInside = closed.count > 0 && crossings(closed.bvh, ...point) > 0;
    return Math.abs(lean) > DOUBT && lean > 0 !== isInside;
  };
  return (
    spreadOver(given, given.all(), SAMPLES).filter((triangle) => beside(given, triangle, tolerance).some(isWrong))
      .length / SAMPLES
  );
}
