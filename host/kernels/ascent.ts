/**
 * Raises a node's worst corners. A corner's defect is 1 minus its quality, and the cost is the sum of the defects to
 * a power n: a soft maximum. Each sweep tries one Gauss-Newton step, keeps it if the cost falls, and scales the next
 * by that outcome, so that every thread does the same work. The distance to an anchor counts as one more defect.
 */
import { ASCENT, ascentShader } from "../../shaders/ascent.js";
import { LEAST_SQUARE } from "../../shaders/lib/corners.js";
import { MOVES, PADDING, RECORD, SCALE, type Star } from "./star.js";
import { ANCHOR, PULL, type Smoother, STATE, STRIDE } from "./sweeps.js";
import { FOLLOWS } from "./workpiece.js";

const LEAST_DEFECT = 1e-3;

/** Sums over a star: the cost, the way uphill, the Hessian (xx, xy, xz, yy, yz, zz), and its isotropic part. */
const sums = new Float64Array(11);
const COST = 0;
const UPHILL = 1;
const HESSIAN = 4;
const ISOTROPIC = 10;

export const RAISE_WORST: Smoother = {
  shader: ascentShader,
  move(star, node, { points }, states, { floor, squarings = 1 }) {
    const state = STATE * node;
    const { shift } = star;
    const pull = states[state + PULL];
    const x = states[state + ANCHOR] - points[4 * node];
    const y = states[state + ANCHOR + 1] - points[4 * node + 1];
    const z = states[state + ANCHOR + 2] - points[4 * node + 2];
    sums.fill(0);
    let least = floor;
    for (let at = 0; at < star.end; at += RECORD) least = Math.min(least, addSlope(star, at, squarings));
    const slack = anchorDefect(x, y, z, pull);
    const spring = (pull * pull) / slack;
    addTerm(slack, x * spring, y * spring, z * spring, spring, squarings);

    newtonStep(states, state, points[4 * node + 3], shift);
    star.tryShift();
    let cost = power(anchorDefect(x - shift[0], y - shift[1], z - shift[2], pull), squarings);
    let worst = floor;
    for (let at = 0; at < star.end; at += RECORD) {
      const quality = star.quality(at);
      worst = Math.min(worst, quality);
      cost += power(Math.max(1 - quality, LEAST_DEFECT), squarings);
    }
    const keep = cost < sums[COST] && worst >= least;
    if (keep) star.keepShift();
    if (keep || !(states[state] || states[state + 1] || states[state + 2])) states.set(star.normal, state);
    const stride = states[state + STRIDE] * (keep ? ASCENT.grow : ASCENT.shrink);
    states[state + STRIDE] = Math.max(0.01, Math.min(ASCENT.longest, stride));
  },
};

function power(defect: number, squarings: number): number {
  let result = defect;
  for (let done = 0; done < squarings; done++) result *= result;
  return result;
}

function anchorDefect(x: number, y: number, z: number, pull: number): number {
  return Math.max(LEAST_DEFECT, Math.min(2, pull * Math.sqrt(x * x + y * y + z * z)));
}

function addTerm(defect: number, x: number, y: number, z: number, curvature: number, squarings: number): void {
  const term = power(defect, squarings);
  const weight = term / defect;
  const second = (((1 << squarings) - 1) * weight) / defect;
  sums[COST] += term;
  sums[UPHILL] += weight * x;
  sums[UPHILL + 1] += weight * y;
  sums[UPHILL + 2] += weight * z;
  sums[HESSIAN] += second * x * x;
  sums[HESSIAN + 1] += second * x * y;
  sums[HESSIAN + 2] += second * x * z;
  sums[HESSIAN + 3] += second * y * y;
  sums[HESSIAN + 4] += second * y * z;
  sums[HESSIAN + 5] += second * z * z;
  sums[ISOTROPIC] += weight * curvature;
}

/** Adds the corner at `records[at]`, and gives its quality. */
function addSlope({ records }: Star, at: number, squarings: number): number {
  const padding = records[at + PADDING];
  const ax = records[at];
  const ay = records[at + 1];
  const az = records[at + 2];
  const bx = records[at + 3];
  const by = records[at + 4];
  const bz = records[at + 5];
  const cx = records[at + 6];
  const cy = records[at + 7];
  const cz = records[at + 8];
  const movesA = records[at + MOVES];
  const movesB = records[at + MOVES + 1];
  const movesC = records[at + MOVES + 2];
  const a = ax * ax + ay * ay + az * az;
  const b = bx * bx + by * by + bz * bz;
  const c = cx * cx + cy * cy + cz * cz;
  const pad = (padding * (a + b + c)) / 3 + LEAST_SQUARE;
  const overA = 1 / (a + pad);
  const overB = 1 / (b + pad);
  const overC = 1 / (c + pad);
  const factor = records[at + SCALE] * (1 + padding) * Math.sqrt((1 + padding) * overA * overB * overC);
  const quality = factor * (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx));
  const shared = (padding * (overA + overB + overC)) / 3;
  const stretchA = movesA * (overA + shared);
  const stretchB = movesB * (overB + shared);
  const stretchC = movesC * (overC + shared);
  const faceX = movesA * (by * cz - bz * cy) + movesB * (cy * az - cz * ay) + movesC * (ay * bz - az * by);
  const faceY = movesA * (bz * cx - bx * cz) + movesB * (cz * ax - cx * az) + movesC * (az * bx - ax * bz);
  const faceZ = movesA * (bx * cy - by * cx) + movesB * (cx * ay - cy * ax) + movesC * (ax * by - ay * bx);
  addTerm(
    Math.max(1 - quality, LEAST_DEFECT),
    factor * faceX - quality * (stretchA * ax + stretchB * bx + stretchC * cx),
    factor * faceY - quality * (stretchA * ay + stretchB * by + stretchC * cy),
    factor * faceZ - quality * (stretchA * az + stretchB * bz + stretchC * cz),
    ASCENT.bend * (movesA * stretchA + movesB * stretchB + movesC * stretchC),
    squarings,
  );
  return quality;
}

/** Solves for the step by LDL factors. Stiff terms hold it in the tangent plane, and off locked axes. */
function newtonStep(states: Float64Array, state: number, freedom: number, step: Float64Array): void {
  const { stiffness, ridge } = ASCENT;
  const unit = 1 / (sums[HESSIAN] + sums[HESSIAN + 3] + sums[HESSIAN + 5] + 3 * sums[ISOTROPIC] + 1e-30);
  // On a surface, the normal is stiff. On a curve, all is but the tangent.
  const onCurve = freedom >= FOLLOWS;
  const base = sums[ISOTROPIC] * unit + ridge + (onCurve ? stiffness : 0);
  const along = onCurve ? -stiffness : stiffness;
  const nx = states[state];
  const ny = states[state + 1];
  const nz = states[state + 2];
  const xx = sums[HESSIAN] * unit + base + along * nx * nx + stiffness * (freedom & 1);
  const xy = sums[HESSIAN + 1] * unit + along * nx * ny;
  const xz = sums[HESSIAN + 2] * unit + along * nx * nz;
  const yy = sums[HESSIAN + 3] * unit + base + along * ny * ny + stiffness * ((freedom >> 1) & 1);
  const yz = sums[HESSIAN + 4] * unit + along * ny * nz;
  const zz = sums[HESSIAN + 5] * unit + base + along * nz * nz + stiffness * ((freedom >> 2) & 1);
  const scale = unit * states[state + STRIDE];
  const lowerY = xy / xx;
  const lowerZ = xz / xx;
  const pivotY = yy - lowerY * xy;
  const lowerYZ = (yz - lowerY * xz) / pivotY;
  const pivotZ = zz - lowerZ * xz - lowerYZ * lowerYZ * pivotY;
  const rightX = sums[UPHILL] * scale;
  const rightY = sums[UPHILL + 1] * scale - lowerY * rightX;
  step[2] = (sums[UPHILL + 2] * scale - lowerZ * rightX - lowerYZ * rightY) / pivotZ;
  step[1] = rightY / pivotY - lowerYZ * step[2];
  step[0] = rightX / xx - lowerY * step[1] - lowerZ * step[2];
}
