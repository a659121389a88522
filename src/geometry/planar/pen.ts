import type { Bezier } from "./bezier.js";
import type { Curve, Point } from "./curve.js";

/** As in SVG: (x, y) goes to (a x + c y + e, b x + d y + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const UNMOVED: Matrix = [1, 0, 0, 1, 0, 0];

/** The last is applied first. */
export function product(...matrices: Matrix[]): Matrix {
  return matrices.reduce(([a, b, c, d, e, f], [g, h, i, j, k, l]) => [
    a * g + c * h,
    b * g + d * h,
    a * i + c * j,
    b * i + d * j,
    a * k + c * l + e,
    b * k + d * l + f,
  ]);
}

export const shift = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];
export const stretch = (x: number, y: number): Matrix => [x, 0, 0, y, 0, 0];

/** Cosine and sine, exact at multiples of a right angle. */
export function direction(radians: number): Point {
  return [Math.cos(radians), Math.sin(radians)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value)) as Point;
}

export function rotation(degrees: number): Matrix {
  const [cos, sin] = direction((degrees * Math.PI) / 180);
  return [cos, sin, -sin, cos, 0, 0];
}

export function mapped([a, b, c, d, e, f]: Matrix, [x, y]: Point): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

export function transformed(curve: Curve, [a, b, c, d, e, f]: Matrix): Curve {
  const points = curve.points.map((value, at, all) =>
    at % 2 === 0 ? a * value + c * all[at + 1] + e : b * all[at - 1] + d * value + f,
  );
  return { ...curve, points };
}

/** Draws a curve, span by span. */
export class Pen {
  private readonly points: number[];
  private readonly weights = [1];
  private readonly joints = [0];

  constructor([x, y]: Point) {
    this.points = [x, y];
  }

  get start(): Point {
    return [this.points[0], this.points[1]];
  }

  get here(): Point {
    return this.points.slice(-2) as Point;
  }

  get spanCount(): number {
    return this.joints.length - 1;
  }

  /** `inner` has x, y and weight of each control point on the way. */
  to([x, y]: Point, inner: readonly number[] = []): this {
    for (let at = 0; at < inner.length; at += 3) {
      this.points.push(inner[at], inner[at + 1]);
      this.weights.push(inner[at + 2]);
    }
    this.points.push(x, y);
    this.joints.push(this.weights.push(1) - 1);
    return this;
  }

  /** The span must start where the pen is. */
  along(span: Bezier): this {
    return this.to(span.slice(-3, -1) as Point, span.slice(3, -3));
  }

  /** Along the unit circle as `frame` places it, from the angle `from` through `sweep` radians, a turn at most. */
  arc(frame: Matrix, from: number, sweep: number, end = mapped(frame, direction(from + sweep))): this {
    const count = Math.max(1, Math.min(4, Math.ceil(Math.abs(sweep) / (Math.PI / 2) - 0.01) || 1));
    const step = sweep / count;
    const weight = Math.cos(step / 2);
    for (let at = 1; at <= count; at++) {
      const [cos, sin] = direction(from + (at - 0.5) * step);
      const joint = at === count ? end : mapped(frame, direction(from + at * step));
      this.to(joint, [...mapped(frame, [cos / weight, sin / weight]), weight]);
    }
    return this;
  }

  /** A circular arc. The bulge is the tangent of a quarter of its angle, positive if it runs anticlockwise. */
  bulgeTo(end: Point, bulge: number): this {
    const [x, y] = this.here;
    const [dx, dy] = [(end[0] - x) / 2, (end[1] - y) / 2];
    if (Math.abs(bulge) < 1e-12 || (dx === 0 && dy === 0)) return this.to(end);
    if (Math.abs(bulge) < 0.4) {
      // Without the centre, which is far away for a flat arc.
      const half = 2 * Math.atan(bulge);
      return this.to(end, [x + dx + dy * Math.tan(half), y + dy - dx * Math.tan(half), Math.cos(half)]);
    }
    const offset = (1 / bulge - bulge) / 2;
    const [u, v] = [dy * offset - dx, -dx * offset - dy];
    return this.arc([u, v, -v, u, x - u, y - v], 0, 4 * Math.atan(bulge), end);
  }

  arcThrough([x, y]: Point, end: Point): this {
    const [x0, y0] = this.here;
    const [ux, uy, vx, vy] = [x - x0, y - y0, end[0] - x, end[1] - y];
    return this.bulgeTo(end, Math.tan(Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) / 2));
  }

  close(): this {
    const [[x0, y0], [x, y]] = [this.start, this.here];
    return x === x0 && y === y0 ? this : this.to([x0, y0]);
  }

  curve(): Curve {
    const weights = this.weights.some((weight) => weight !== 1) && Float64Array.from(this.weights);
    return {
      points: Float64Array.from(this.points),
      joints: Uint32Array.from(this.joints),
      ...(weights && { weights }),
    };
  }
}

/** An arc of the ellipse that `frame` makes of the unit circle; by default, all of it. */
export function ellipseArc(frame: Matrix, from = 0, sweep = 2 * Math.PI): Curve {
  const start = mapped(frame, direction(from));
  return new Pen(start).arc(frame, from, sweep, Math.abs(sweep) >= 2 * Math.PI ? start : undefined).curve();
}
