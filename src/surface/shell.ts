/** A closed mesh of triangles whose vertices know the normals of the surface that they lie on. */
import { Growing } from "../../host/base/growing.js";
import { SHAPES } from "../../host/base/shapes.js";
import { dot, minus, norm, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import { Manifold } from "../../host/contour/manifold.js";

/** A place on the surface, with a normal for each side that meets there: two on a crease, more at a corner. */
export interface Site {
  readonly point: Vector;
  readonly normals: readonly Vector[];
  /** True over a hole, where there is no triangle to keep to. */
  readonly isLoose?: boolean;
}

/** A vertex with this many normals, such as the tip of a cone, may have more: it agrees with every triangle. */
export const MOST_SIDES = 4;

/** With u = 1 − agreement, merit is shape over 1 + 12u + 40u²: a half at 20°, an eighth at 45°, a fiftieth at 90°. */
const LINEAR_PENALTY = 12;
const SQUARE_PENALTY = 40;
/** The u of 120°. */
const TURNED_OVER = 1.5;

export class Shell {
  readonly edges: Manifold;
  readonly points = new Growing(new Float64Array());
  /** The side of each vertex's cell. */
  readonly sizes = new Growing(new Float64Array());
  private readonly normals = new Growing(new Float32Array());
  private readonly sides = new Growing(new Uint8Array());
  private readonly loose = new Growing(new Uint8Array());
  /** The unit normal and the area of the triangle that was measured last. */
  private readonly facing = new Float64Array(3);
  private area = 0;

  /** Every vertex is then to be `put` somewhere. */
  constructor(triangles: Uint32Array, sizes: Float64Array) {
    this.edges = new Manifold(triangles, sizes.length);
    this.claim(sizes.length);
    this.sizes.data.set(sizes);
  }

  point(vertex: number): Vector {
    return vectorAt(this.points.data, vertex);
  }

  halfway(vertex: number, other: number): Vector {
    return plus(this.point(vertex), minus(this.point(other), this.point(vertex)), 0.5);
  }

  sideCount(vertex: number): number {
    return this.sides.data[vertex];
  }

  site(vertex: number): Site {
    const normals: Vector[] = [];
    for (let side = 0; side < this.sideCount(vertex); side++) {
      normals.push(vectorAt(this.normals.data, MOST_SIDES * vertex + side));
    }
    return { point: this.point(vertex), normals, isLoose: this.loose.data[vertex] === 1 };
  }

  put(vertex: number, { point, normals, isLoose }: Site): void {
    this.sides.data[vertex] = normals.length;
    this.loose.data[vertex] = Number(isLoose ?? false);
    for (let axis = 0; axis < 3; axis++) {
      this.points.data[3 * vertex + axis] = point[axis];
      for (let side = 0; side < normals.length; side++) {
        this.normals.data[3 * (MOST_SIDES * vertex + side) + axis] = normals[side][axis];
      }
    }
  }

  /** Gives the new vertex. */
  split(edge: number, site: Site): number {
    const size = this.sizeOf(edge);
    const vertex = this.edges.split(edge);
    this.claim(1);
    this.sizes.data[vertex] = size;
    this.put(vertex, site);
    return vertex;
  }

  /** The smaller of the sizes at its ends. */
  sizeOf(edge: number): number {
    return Math.min(this.sizes.data[this.edges.from(edge)], this.sizes.data[this.edges.to(edge)]);
  }

  lengthOf(edge: number): number {
    return norm(minus(this.point(this.edges.to(edge)), this.point(this.edges.from(edge))));
  }

  /** The unit normal of a triangle; zero if it has no area. */
  normal(a: number, b: number, c: number): Vector {
    this.shape(a, b, c);
    return vectorAt(this.facing, 0);
  }

  normalAt(edge: number): Vector {
    return this.normal(this.edges.from(edge), this.edges.to(edge), this.edges.apex(edge));
  }

  /** The cosine of the angle by which the mesh turns at an edge. */
  flatness(edge: number): number {
    return dot(this.normalAt(edge), this.normalAt(this.edges.twin(edge)));
  }

  /** The scaled Jacobian: the sine of the smallest angle, over that of 60°. */
  shape(a: number, b: number, c: number): number {
    const { facing } = this;
    const points = this.points.data;
    const ux = points[3 * b] - points[3 * a];
    const uy = points[3 * b + 1] - points[3 * a + 1];
    const uz = points[3 * b + 2] - points[3 * a + 2];
    const vx = points[3 * c] - points[3 * a];
    const vy = points[3 * c + 1] - points[3 * a + 1];
    const vz = points[3 * c + 2] - points[3 * a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const twiceArea = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const scale = twiceArea > 0 ? 1 / twiceArea : 0;
    facing[0] = nx * scale;
    facing[1] = ny * scale;
    facing[2] = nz * scale;
    this.area = twiceArea / 2;
    if (twiceArea === 0) return 0;
    const uu = ux * ux + uy * uy + uz * uz;
    const vv = vx * vx + vy * vy + vz * vz;
    const ww = uu + vv - 2 * (ux * vx + uy * vy + uz * vz);
    return twiceArea / Math.sqrt(Math.max(uu * vv, vv * ww, ww * uu)) / SHAPES.tri.ideal;
  }

  shapeAt(edge: number): number {
    return this.shape(this.edges.from(edge), this.edges.to(edge), this.edges.apex(edge));
  }

  /**
   * The shape, lowered as far as the triangle's normal is from the surface's at any of its vertices. For one that is
   * turned over it is the area, negated, so that raising it untangles.
   */
  merit(a: number, b: number, c: number): number {
    const shape = this.shape(a, b, c);
    const misfit = 1 - Math.min(this.agreement(a), this.agreement(b), this.agreement(c));
    if (misfit > TURNED_OVER) return -this.area;
    return shape / (1 + misfit * (LINEAR_PENALTY + misfit * SQUARE_PENALTY));
  }

  meritAt(edge: number): number {
    return this.merit(this.edges.from(edge), this.edges.to(edge), this.edges.apex(edge));
  }

  /** The least merit of the triangles at a vertex. */
  worstAround(vertex: number): number {
    const first = this.edges.edgeOf(vertex);
    let worst = this.meritAt(first);
    for (let edge = this.edges.turn(first); edge !== first; edge = this.edges.turn(edge)) {
      worst = Math.min(worst, this.meritAt(edge));
    }
    return worst;
  }

  /** The cosine between the two normals, one of each vertex, that are nearest. */
  nearness(vertex: number, other: number): number {
    if (this.sideCount(vertex) === MOST_SIDES) return 1;
    let best = -1;
    for (let side = 0; side < this.sideCount(vertex); side++) {
      const at = 3 * (MOST_SIDES * vertex + side);
      for (let axis = 0; axis < 3; axis++) this.facing[axis] = this.normals.data[at + axis];
      best = Math.max(best, this.agreement(other));
    }
    return best;
  }

  /** The cosine between `facing` and the nearest of a vertex's normals. */
  private agreement(vertex: number): number {
    const { facing } = this;
    const normals = this.normals.data;
    const count = this.sides.data[vertex];
    if (count === MOST_SIDES) return 1;
    let best = -1;
    for (let at = 3 * MOST_SIDES * vertex, end = at + 3 * count; at < end; at += 3) {
      best = Math.max(best, facing[0] * normals[at] + facing[1] * normals[at + 1] + facing[2] * normals[at + 2]);
    }
    return best;
  }

  private claim(vertices: number): void {
    this.points.claim(3 * vertices);
    this.normals.claim(3 * MOST_SIDES * vertices);
    for (const values of [this.sizes, this.sides, this.loose]) values.claim(vertices);
  }
}
