import { type ElementType, SHAPES } from "../../host/base/shapes.js";
import { BernsteinBounds } from "./bernstein.js";
import { collapseFactor, shapeFunctions } from "./shape-functions.js";

/** The Jacobian's highest degree along an axis of the cube, in a second-order element. In a linear one it is 2. */
const QUADRATIC_DEGREE: Record<ElementType, number> = { tri: 2, quad: 3, tet: 3, pyramid: 5, wedge: 5, hex: 5 };
/** A central difference of a quadratic is exact at any step. This one stays inside the cube. */
const STEP = 1 / 32;

const known = new Map<string, Jacobian>();

/** The Jacobian determinant of one kind of element, as a polynomial known by its values at Gauss points. */
export class Jacobian {
  /** For each Gauss point and node, the derivative of the node's weight along each of three axes. */
  private readonly slopes: Float64Array;
  private readonly collapse: Float64Array;
  private readonly weights: Float64Array;
  private readonly values: Float64Array;
  private readonly bounds: BernsteinBounds;
  private readonly isSurface: boolean;

  static of(type: ElementType, order: 1 | 2): Jacobian {
    const jacobian = known.get(type + order) ?? new Jacobian(type, order);
    known.set(type + order, jacobian);
    return jacobian;
  }

  private constructor(type: ElementType, order: 1 | 2) {
    this.isSurface = SHAPES[type].dimension === 2;
    const line = gaussPoints(1 + (order === 1 ? 2 : QUADRATIC_DEGREE[type]));
    const levels = this.isSurface ? gaussPoints(1) : line;
    const grid = levels.flatMap((w) => line.flatMap((v) => line.map((u) => [u, v, w])));
    const places = grid.map((point) => point.map(({ at }) => at));
    this.slopes = Float64Array.from(places.flatMap((place) => slopesAt(type, order, place)));
    this.collapse = Float64Array.from(places, (place) => collapseFactor(type, place));
    this.weights = Float64Array.from(grid, ([u, v, w]) => u.weight * v.weight * w.weight);
    this.values = new Float64Array(grid.length);
    this.bounds = new BernsteinBounds(
      line.map(({ at }) => at),
      SHAPES[type].dimension,
    );
  }

  /** Takes the element with nodes `xyz`, and returns its volume or area. A surface element is seen along `normal`. */
  sample(xyz: Float64Array, normal: Float64Array): number {
    const { slopes, values } = this;
    let size = 0;
    for (let point = 0, s = 0; point < values.length; point++) {
      let ux = 0;
      let uy = 0;
      let uz = 0;
      let vx = 0;
      let vy = 0;
      let vz = 0;
      let wx = 0;
      let wy = 0;
      let wz = 0;
      for (let at = 0; at < xyz.length; at += 3, s += 3) {
        ux += slopes[s] * xyz[at];
        uy += slopes[s] * xyz[at + 1];
        uz += slopes[s] * xyz[at + 2];
        vx += slopes[s + 1] * xyz[at];
        vy += slopes[s + 1] * xyz[at + 1];
        vz += slopes[s + 1] * xyz[at + 2];
        wx += slopes[s + 2] * xyz[at];
        wy += slopes[s + 2] * xyz[at + 1];
        wz += slopes[s + 2] * xyz[at + 2];
      }
      const x = uy * vz - uz * vy;
      const y = uz * vx - ux * vz;
      const z = ux * vy - uy * vx;
      const determinant = this.isSurface ? x * normal[0] + y * normal[1] + z * normal[2] : x * wx + y * wy + z * wz;
      values[point] = determinant / this.collapse[point];
      size += this.weights[point] * (this.isSurface ? Math.sqrt(x * x + y * y + z * z) : determinant);
    }
    return size;
  }

  /** Whether the element last sampled is positive throughout. */
  isPositive(): boolean {
    return this.bounds.isPositive(this.values);
  }
}

function slopesAt(type: ElementType, order: 1 | 2, place: readonly number[]): number[] {
  const moved = (axis: number, step: number) => shapeFunctions(type, order, place.with(axis, place[axis] + step));
  const ahead = [0, 1, 2].map((axis) => moved(axis, STEP));
  const behind = [0, 1, 2].map((axis) => moved(axis, -STEP));
  return ahead[0].flatMap((_, node) => [0, 1, 2].map((axis) => (ahead[axis][node] - behind[axis][node]) / (2 * STEP)));
}

/** The Gauss–Legendre rule on 0 to 1, by Newton's method on the Legendre polynomial. */
function gaussPoints(count: number): { at: number; weight: number }[] {
  return Array.from({ length: count }, (_, index) => {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
