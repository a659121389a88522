/**
 * The scores of a tet. A dihedral angle θ scores sin²θ / (4.125 − 2.125 cos θ): 0.26 in a regular tet, and about the
 * same at 25° as at 135°, or at 12° as at 160°. Needles have fair angles, so a seventh score is 0.3 over the condition
 * number. A tet's quality is its least score, and the cost of a point is the sum of powers of the scores' reciprocals.
 */
import { SCORE } from "../../shaders/dihedrals.js";
import { extended } from "../base/arrays.js";
import { addOuter, COST, ISOTROPIC, power, sums } from "./newton.js";

/** Below this, rounding has taken the digits of an angle's score, and only the shape can tell tets apart. */
const BLURRED = 1e-12;
/** A smaller volume, over the cube of the edges, may have the wrong sign. */
const FLAT = 1e-15;
const FIRSTS = Uint8Array.of(0, 0, 0, 3, 3, 6);
const SECONDS = Uint8Array.of(3, 6, 9, 6, 9, 9);

/** Of the tet last measured: the legs from its apex; the inward unit normals of the faces opposite to the apex and to their ends. */
const legs = new Float64Array(9);
const normals = new Float64Array(12);
/** The products of those normals, in pairs. */
const products = new Float64Array(6);
/** Four squared areas, six times the volume, the sum of the squared edges, and the score of the shape. */
const facts = new Float64Array(7);
const VOLUME = 4;
const SQUARES = 5;
const SHAPE = 6;

/** The score of a dihedral angle. */
export function scoreOf(degrees: number): number {
  return angleScore(-Math.cos((degrees * Math.PI) / 180));
}

function angleScore(product: number): number {
  return (1 - product * product) / (SCORE.base + SCORE.tilt * product);
}

/** The least score of four points of `xyz`; not positive if they are flat or inverted. */
export function tetQuality(xyz: Float64Array, a: number, b: number, c: number, apex: number): number {
  measureTet(xyz, a, b, c, apex);
  return quality();
}

/** The least and the greatest dihedral angle, in degrees, of the tets that start at every `stride` of `nodes`. */
export function dihedralRange(xyz: Float64Array, nodes: Uint32Array, stride: number): [min: number, max: number] {
  let [low, high] = [1, -1];
  for (let at = 0; at < nodes.length; at += stride) {
    measureTet(xyz, nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]);
    for (let pair = 0; pair < 6; pair++) {
      // A face without area has no normal, and counts as lying in the next.
      const product = Number.isNaN(products[pair]) ? -1 : products[pair];
      if (product < low) low = product;
      if (product > high) high = product;
    }
  }
  const degrees = (product: number) => (Math.acos(Math.max(-1, Math.min(1, -product))) * 180) / Math.PI;
  return [degrees(low), degrees(high)];
}

function measureTet(xyz: Float64Array, a: number, b: number, c: number, apex: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const origin = xyz[3 * apex + axis];
    legs[axis] = xyz[3 * a + axis] - origin;
    legs[3 + axis] = xyz[3 * b + axis] - origin;
    legs[6 + axis] = xyz[3 * c + axis] - origin;
  }
  measureLegs();
}

function quality(): number {
  if (!(facts[SHAPE] > FLAT)) return Math.min(facts[SHAPE] || 0, 0);
  let low = products[0];
  let high = low;
  for (let pair = 1; pair < 6; pair++) {
    if (products[pair] < low) low = products[pair];
    if (products[pair] > high) high = products[pair];
  }
  const least = Math.min(angleScore(low), angleScore(high), facts[SHAPE]);
  return least > BLURRED ? least : BLURRED * facts[SHAPE];
}

function measureLegs(): void {
  const ax = legs[0];
  const ay = legs[1];
  const az = legs[2];
  const bx = legs[3];
  const by = legs[4];
  const bz = legs[5];
  const cx = legs[6];
  const cy = legs[7];
  const cz = legs[8];
  // The faces are o, p, q and r. Engines keep locals in registers, and not the words of an array.
  let px = cy * bz - cz * by;
  let py = cz * bx - cx * bz;
  let pz = cx * by - cy * bx;
  let qx = ay * cz - az * cy;
  let qy = az * cx - ax * cz;
  let qz = ax * cy - ay * cx;
  let rx = by * az - bz * ay;
  let ry = bz * ax - bx * az;
  let rz = bx * ay - by * ax;
  let ox = -px - qx - rx;
  let oy = -py - qy - ry;
  let oz = -pz - qz - rz;
  const volume = ax * px + ay * py + az * pz;
  const own = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
  const squares = 4 * own - (ax + bx + cx) ** 2 - (ay + by + cy) ** 2 - (az + bz + cz) ** 2;
  const oo = ox * ox + oy * oy + oz * oz;
  const pp = px * px + py * py + pz * pz;
  const qq = qx * qx + qy * qy + qz * qz;
  const rr = rx * rx + ry * ry + rz * rz;
  const o = 1 / Math.sqrt(oo);
  const p = 1 / Math.sqrt(pp);
  const q = 1 / Math.sqrt(qq);
  const r = 1 / Math.sqrt(rr);
  normals[0] = ox *= o;
  normals[1] = oy *= o;
  normals[2] = oz *= o;
  normals[3] = px *= p;
  normals[4] = py *= p;
  normals[5] = pz *= p;
  normals[6] = qx *= q;
  normals[7] = qy *= q;
  normals[8] = qz *= q;
  normals[9] = rx *= r;
  normals[10] = ry *= r;
  normals[11] = rz *= r;
  products[0] = ox * px + oy * py + oz * pz;
  products[1] = ox * qx + oy * qy + oz * qz;
  products[2] = ox * rx + oy * ry + oz * rz;
  products[3] = px * qx + py * qy + pz * qz;
  products[4] = px * rx + py * ry + pz * rz;
  products[5] = qx * rx + qy * ry + qz * rz;
  facts[0] = oo;
  facts[1] = pp;
  facts[2] = qq;
  facts[3] = rr;
  facts[VOLUME] = volume;
  facts[SQUARES] = squares;
  facts[SHAPE] = (6 * SCORE.shape * volume) / Math.sqrt((oo + pp + qq + rr) * squares);
}

/** A point, and the triangles that it makes tets with. */
export class Apex {
  readonly place = new Float64Array(3);
  /** The least quality of those tets, as of the last `cost` or `slope`. */
  worst = 0;
  private bases: Float64Array = new Float64Array(9 * 64);
  private end = 0;
  private readonly least: number;

  /** Scores below `least` cost no more than it does. */
  constructor(least: number) {
    this.least = least;
  }

  clear(): void {
    this.end = 0;
  }

  /** Three offsets into `points`, anticlockwise seen from the apex. */
  add(points: Float64Array, a: number, b: number, c: number): void {
    if (this.end === this.bases.length) this.bases = extended(this.bases, 2 * this.end);
    for (let axis = 0, at = this.end; axis < 3; axis++, at++) {
      this.bases[at] = points[a + axis];
      this.bases[at + 3] = points[b + axis];
      this.bases[at + 6] = points[c + axis];
    }
    this.end += 9;
  }

  /** Each reciprocal is squared `squarings` times. It stops counting at `limit`, or once the worst is below `floor`. */
  cost(squarings: number, limit = Infinity, floor = -Infinity): number {
    let cost = 0;
    this.worst = Infinity;
    for (let at = 0; at < this.end && cost < limit && this.worst >= floor; at += 9) {
      this.load(at);
      for (let pair = 0; pair < 6; pair++) cost += this.term(angleScore(products[pair]), squarings);
      cost += SCORE.weight * this.term(facts[SHAPE], squarings);
    }
    return cost;
  }

  /** Sets the `sums` for a Newton step. */
  slope(squarings: number): void {
    const second = (1 << squarings) + 1;
    sums.fill(0);
    this.worst = Infinity;
    for (let at = 0; at < this.end; at += 9) {
      this.load(at);
      if (!(facts[SHAPE] > 0)) continue;
      // A step δ changes the gradient g of each barycentric coordinate by −g₀ (g · δ), where g₀ is that of the apex.
      const rise = Math.sqrt(facts[0]) / facts[VOLUME];
      for (let pair = 0; pair < 6; pair++) {
        const i = FIRSTS[pair];
        const j = SECONDS[pair];
        const d = products[pair];
        const p = pair < 3 ? 1 : products[i / 3 - 1];
        const q = products[j / 3 - 1];
        const rate = rise * ((2 * d) / Math.max(1 - d * d, this.least) + SCORE.tilt / (SCORE.base + SCORE.tilt * d));
        const one = rate * (q - d * p);
        const other = rate * (p - d * q);
        const term = this.term(angleScore(d), squarings);
        sums[COST] += term;
        addOuter(
          one * normals[i] + other * normals[j],
          one * normals[i + 1] + other * normals[j + 1],
          one * normals[i + 2] + other * normals[j + 2],
          term,
          second * term,
        );
      }
      this.addShapeSlope(rise, squarings);
    }
  }

  private addShapeSlope(rise: number, squarings: number): void {
    const share = rise / (facts[0] + facts[1] + facts[2] + facts[3]);
    const own = share * facts[0];
    const a = share * facts[1] * products[0];
    const b = share * facts[2] * products[1];
    const c = share * facts[3] * products[2];
    const over = 1 / facts[SQUARES];
    const term = SCORE.weight * this.term(facts[SHAPE], squarings);
    sums[COST] += term;
    sums[ISOTROPIC] += SCORE.bend * term * over;
    addOuter(
      own * normals[0] + a * normals[3] + b * normals[6] + c * normals[9] + over * (legs[0] + legs[3] + legs[6]),
      own * normals[1] + a * normals[4] + b * normals[7] + c * normals[10] + over * (legs[1] + legs[4] + legs[7]),
      own * normals[2] + a * normals[5] + b * normals[8] + c * normals[11] + over * (legs[2] + legs[5] + legs[8]),
      term,
      ((1 << squarings) + 1) * term,
    );
  }

  private term(score: number, squarings: number): number {
    return power(SCORE.unit / Math.max(score || 0, this.least), squarings);
  }

  private load(at: number): void {
    const { bases, place } = this;
    for (let word = 0; word < 9; word += 3) {
      legs[word] = bases[at + word] - place[0];
      legs[word + 1] = bases[at + word + 1] - place[1];
      legs[word + 2] = bases[at + word + 2] - place[2];
    }
    measureLegs();
    const own = quality();
    if (own < this.worst) this.worst = own;
  }
}
