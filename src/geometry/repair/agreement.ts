/** Holds a repair to the generalised winding number (Jacobson et al., 2013) of the faces that it began with. */

import type { Task } from "../../../host/base/task.js";
import type { Vector } from "../../../host/base/vectors.js";
import { sampledVolume } from "./measure.js";
import { beside, spreadOver } from "./probes.js";
import type { Soup } from "./soup.js";

const SAMPLES = 512;
/** Winding numbers nearer to a half than this leave open whether a point is inside. */
const DOUBT = 0.3;
/** The share of the area beside which a repair may contradict it: in any case, and if their volumes are alike. */
const SLIGHT = 0.02;
const BEARABLE = 0.15;
const ALIKE = 0.1;

export async function agrees(given: Soup, closed: Soup, tolerance: number, task: Task): Promise<boolean> {
  const share = disagreement(given, closed, tolerance);
  if (share <= SLIGHT) return true;
  if (share > BEARABLE || closed.count === 0) return false;
  return Math.abs(closed.volumeOf(closed.all()) / (await sampledVolume(given, task)) - 1) < ALIKE;
}

/** The share of the given area beside which the winding number is clear, and the closed surface says otherwise. */
function disagreement(given: Soup, closed: Soup, tolerance: number): number {
  const isWrong = (point: Vector) => {
    const lean = given.winding(point) - 0.5;
    const isInside = closed.count > 0 && closed.winding(point) > 0;
    return Math.abs(lean) > DOUBT && lean > 0 !== isInside;
  };
  return (
    spreadOver(given, given.all(), SAMPLES).filter((triangle) => beside(given, triangle, tolerance).some(isWrong))
      .length / SAMPLES
  );
}
