/** The triangles or quads round one node of a plane mesh, and the rules that move it. The twin of shaders/ring.ts. */
import { ASPECT_SHARE, HARMLESS, type Rule, SETTLED } from "../../shaders/ring.js";
import { extended } from "../base/arrays.js";

const TRIANGLE_WEIGHT = 1 / (2 * Math.sqrt(3));

/** A symmetric matrix [a b; b c] of determinant 1, as a, b, c. */
export type Stretch = ArrayLike<number>;

/**
 * A defect is 1 for the ideal shape, and grows without bound towards a flat one. That of a triangle is the inverse of
 * its mean ratio. A quad has one at each corner: 1 / sine, with a share for unequal legs.
 */
export class Ring {
  /** The step that a rule has chosen. */
  x = 0;
  y = 0;
  /** Above zero, flat and inverted corners have a finite defect (Escobar et al., 2003). It is an area. */
  softness = 0;
  /** The greatest defect at the place that was last tried. */
  worst = 0;
  /** x, y from the node to the other corners of each cell, anticlockwise, and the size that is wanted half way. */
  private legs: Float64Array = new Float64Array(96);
  private length = 0;
  private readonly width: number;
  private stretch: Stretch | undefined;
  /** The gradient, and the Hessian's xx, xy and yy. */
  private readonly sums = new Float64Array(5);
  private power = 1;
  private cost = 0;

  constructor(corners: 3 | 4) {
    this.width = 3 * (corners - 1);
  }

  clear(stretch?: Stretch): void {
    this.length = 0;
    this.stretch = stretch;
  }

  add(x: number, y: number, size = 1): void {
    if (this.length === this.legs.length) this.legs = extended(this.legs, 2 * this.length);
    const { legs, stretch } = this;
    legs[this.length++] = stretch ? stretch[0] * x + stretch[1] * y : x;
    legs[this.length++] = stretch ? stretch[1] * x + stretch[2] * y : y;
    legs[this.length++] = size;
  }

  /** Sets `x` and `y`, and tells whether the node is to move. "shape" lowers the sum of the defects to this power. */
  step(rule: Rule, power: number): boolean {
    for (let at = 0; at < this.sums.length; at++) this.sums[at] = 0;
    this.power = power;
    this.x = this.y = 0;
    this.measure(rule === "shape");
    const before = this.cost;
    const allowed = Math.max(this.worst, HARMLESS);
    if (before === Infinity) return false;
    if (rule === "laplacian") this.pullToMean();
    if (rule === "giuliani") this.pullToShapes();
    const { sums, stretch } = this;
    const determinant = sums[2] * sums[4] - sums[3] * sums[3];
    let x = (sums[3] * sums[1] - sums[4] * sums[0]) / determinant;
    let y = (sums[3] * sums[0] - sums[2] * sums[1]) / determinant;
    if (rule === "shape" && -(x * sums[0] + y * sums[1]) < SETTLED) return false;
    for (let tries = 0; tries < 3; tries++, x /= 2, y /= 2) {
      this.x = x;
      this.y = y;
      this.measure(false);
      if (!(rule === "shape" ? this.cost < before : this.worst <= allowed)) continue;
      this.x = stretch ? stretch[2] * x - stretch[1] * y : x;
      this.y = stretch ? stretch[0] * y - stretch[1] * x : y;
      return true;
    }
    return false;
  }

  /** Of the parallelograms on the node's corners, whichever way they turn. */
  meanArea(): number {
    const { legs, width, length } = this;
    let sum = 0;
    for (let a = 0, b = width - 3; a < length; a += width, b += width)
      sum += Math.abs(legs[a] * legs[b + 1] - legs[a + 1] * legs[b]);
    return (sum * width) / length;
  }

  /**
   * With the node at `x`, `y`. Each term is of a triangle from the node to a and b: a weighted sum of its squared sides
   * a, b and ab, over twice its area. It is all one function, since calls would box their numbers.
   */
  private measure(withSlopes: boolean): void {
    const { legs, width, softness, sums, power, x, y } = this;
    let worst = 0;
    let cost = 0;
    for (let first = 0; first < this.length; first += width) {
      // A quad's corner at the node, and those at the ends of its first and last leg.
      for (let term = 0; term < (width === 6 ? 1 : 3); term++) {
        const a = term === 2 ? first + 3 : first;
        const b = term === 1 ? first + 3 : first + width - 3;
        const ax = legs[a] - x;
        const ay = legs[a + 1] - y;
        const bx = legs[b] - x;
        const by = legs[b + 1] - y;
        const aa = ax * ax + ay * ay;
        const bb = bx * bx + by * by;
        const across = (ax - bx) * (ax - bx) + (ay - by) * (ay - by);
        let wa = TRIANGLE_WEIGHT;
        let wb = TRIANGLE_WEIGHT;
        let squares = TRIANGLE_WEIGHT * (aa + bb + across);
        if (width !== 6) {
          const one = term === 2 ? across : aa;
          const other = term === 1 ? across : bb;
          const product = (1 - ASPECT_SHARE) * Math.sqrt(one * other);
          squares = product + (ASPECT_SHARE / 2) * (one + other);
          // Holding these fixed in a step leaves the gradient right.
          wa = term === 2 || !withSlopes ? 0 : (product / one + ASPECT_SHARE) / 2;
          wb = term === 1 || !withSlopes ? 0 : (product / other + ASPECT_SHARE) / 2;
        }
        const plain = ax * by - ay * bx;
        const root = softness > 0 ? Math.sqrt(plain * plain + 4 * softness * softness) : Math.abs(plain);
        const inverse = 2 / (plain + root);
        const defect = squares > 0 ? squares * inverse : Infinity;
        if (defect > worst) worst = defect;
        let weight = 1;
        for (let factor = 1; factor < power; factor++) weight *= defect;
        cost += weight * defect;
        if (!withSlopes) continue;
        const dx = (ay - by) / root;
        const dy = (bx - ax) / root;
        const gx = -2 * (wa * ax + wb * bx) * inverse - defect * dx;
        const gy = -2 * (wa * ay + wb * by) * inverse - defect * dy;
        const even = 2 * (wa + wb) * inverse;
        const steep = (power - 1) / defect;
        sums[0] += weight * gx;
        sums[1] += weight * gy;
        sums[2] += weight * (even - 2 * gx * dx + steep * gx * gx);
        sums[3] += weight * (steep * gx * gy - gx * dy - gy * dx);
        sums[4] += weight * (even - 2 * gy * dy + steep * gy * gy);
      }
    }
    this.worst = worst;
    this.cost = cost;
  }

  private pullToMean(): void {
    for (let at = 0; at < this.length; at += this.width) {
      this.pull(1, 0, this.legs[at], 1);
      this.pull(0, 1, this.legs[at + 1], 1);
    }
  }

  /**
   * Giuliani (1982) evens out the heights of the triangles from the node to its neighbours, and centres the node over
   * their bases. After Sarrate and Huerta (2000), each height and foot is instead the one that the wanted sizes give.
   */
  private pullToShapes(): void {
    const { legs, width } = this;
    let [heights, wanted] = [0, 0];
    for (const isPulling of [false, true]) {
      for (let a = 0, b = width - 3; a < this.length; a += width, b += width) {
        const base = Math.hypot(legs[b] - legs[a], legs[b + 1] - legs[a + 1]);
        const [tx, ty] = [(legs[b] - legs[a]) / base, (legs[b + 1] - legs[a + 1]) / base];
        const height = legs[a] * ty - legs[a + 1] * tx;
        const squares = legs[a + 2] ** 2 + legs[b + 2] ** 2;
        const own = (legs[a + 2] * legs[b + 2]) / Math.sqrt(squares);
        if (isPulling) {
          const aim = (own * heights) / wanted;
          this.pull(ty, -tx, height - aim, 1 / aim ** 2);
          this.pull(tx, ty, legs[a] * tx + legs[a + 1] * ty + (base * legs[a + 2] ** 2) / squares, 4 / base ** 2);
        } else {
          heights += height;
          wanted += own;
        }
      }
    }
  }

  /** Asks for a step of `distance` along a unit vector. */
  private pull(x: number, y: number, distance: number, weight: number): void {
    const { sums } = this;
    sums[0] -= weight * distance * x;
    sums[1] -= weight * distance * y;
    sums[2] += weight * x * x;
    sums[3] += weight * x * y;
    sums[4] += weight * y * y;
  }
}
