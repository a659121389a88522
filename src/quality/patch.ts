import type { SideCursor } from "./side-cursor.js";

/** Gauss–Newton steps onto a quad. They converge quadratically for a point that is on it. */
const QUAD_STEPS = 6;

/** An element's side as the surface origin + s·u + t·v + s·t·twist. A triangle has no twist, and an edge no v. */
export class Patch {
  /** The low x, y, z, then the high. */
  readonly box = new Float64Array(6);
  private readonly points: Float64Array;
  private readonly origin = new Float64Array(3);
  private readonly u = new Float64Array(3);
  private readonly v = new Float64Array(3);
  private readonly twist = new Float64Array(3);
  private corners = 0;

  constructor(points: Float64Array) {
    this.points = points;
  }

  /** Takes the selected side. Its box is widened by `margin` times its greatest extent. */
  load({ vertices, length }: SideCursor, margin: number): void {
    const { points, box } = this;
    this.corners = length;
    let extent = 0;
    for (let axis = 0; axis < 3; axis++) {
      const a = points[3 * vertices[0] + axis];
      const b = points[3 * vertices[1] + axis];
      const c = length === 4 ? points[3 * vertices[2] + axis] : a;
      const d = length > 2 ? points[3 * vertices[length - 1] + axis] : a;
      this.origin[axis] = a;
      this.u[axis] = b - a;
      this.v[axis] = d - a;
      this.twist[axis] = length === 4 ? a - b + (c - d) : 0;
      box[axis] = Math.min(a, b, c, d);
      box[3 + axis] = Math.max(a, b, c, d);
      extent = Math.max(extent, box[3 + axis] - box[axis]);
    }
    for (let k = 0; k < 6; k++) box[k] += (k < 3 ? -margin : margin) * extent;
  }

  /** About how wide the side is at its narrowest: its area over its longer axis. An edge gives its length. */
  breadth(): number {
    const { u, v, twist } = this;
    let uu = 0;
    let uv = 0;
    let vv = 0;
    for (let axis = 0; axis < 3; axis++) {
      const du = u[axis] + twist[axis] / 2;
      const dv = v[axis] + twist[axis] / 2;
      uu += du * du;
      uv += du * dv;
      vv += dv * dv;
    }
    return Math.sqrt(this.corners === 2 ? uu : (uu * vv - uv * uv) / Math.max(uu, vv));
  }

  /** The distance from `places[at…at + 2]` to a point of the side: to the nearest, if it is on or next to the side. */
  distance(places: Float64Array, at: number): number {
    const { origin, u, v, twist, corners } = this;
    const steps = corners === 4 ? QUAD_STEPS : 1;
    let s = 0.5;
    let t = corners === 2 ? 0 : 0.5;
    for (let step = 0; ; step++) {
      let uu = 0;
      let uv = 0;
      let vv = corners === 2 ? 1 : 0;
      let ur = 0;
      let vr = 0;
      let rr = 0;
      for (let axis = 0; axis < 3; axis++) {
        const du = u[axis] + t * twist[axis];
        const dv = v[axis] + s * twist[axis];
        const rest = places[at + axis] - origin[axis] - s * du - t * v[axis];
        uu += du * du;
        uv += du * dv;
        vv += dv * dv;
        ur += du * rest;
        vr += dv * rest;
        rr += rest * rest;
      }
      if (step === steps) return Math.sqrt(rr);
      const determinant = uu * vv - uv * uv;
      s = Math.max(0, Math.min(1, s + (vv * ur - uv * vr) / determinant));
      t = Math.max(0, Math.min(corners === 3 ? 1 - s : 1, t + (uu * vr - uv * ur) / determinant));
    }
  }
}
