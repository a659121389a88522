import { matchSides } from "../../../host/base/sides.js";
import { angleBetween, cross, dot, minus, norm, unit, type Vector, vectorAt } from "../../../host/base/vectors.js";

/** Below this height, in the local frame, the normal of a triangle is only the rounding of its file. */
const SLIVER = 1e-6;

/** The edges of oriented triangles. Edge 3t + k runs from vertex k of triangle t to the next. */
export class Edges {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  /** As `matchSides` gives it. */
  readonly partner: Int32Array;
  /** Three a triangle. A sliver has that of its neighbour across its longest edge. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  /** The angle by which the surface turns at each edge; 0 if it has no partner. */
  readonly bends: Float32Array;

  constructor(points: Float64Array, triangles: Uint32Array) {
    this.points = points;
    this.triangles = triangles;
    this.partner = matchSides([{ type: "tri", order: 1, nodes: triangles }], points.length / 3).partner;
    this.normals = new Float64Array(triangles.length);
    this.areas = new Float64Array(triangles.length / 3);
    this.findNormals();
    this.bends = new Float32Array(triangles.length);
    for (let edge = 0; edge < triangles.length; edge++) {
      const other = this.partner[edge];
      if (other > edge) this.bends[edge] = this.bends[other] = angleBetween(this.normalAt(edge), this.normalAt(other));
    }
  }

  /** The next edge of the same triangle. */
  next(edge: number): number {
    return edge % 3 === 2 ? edge - 2 : edge + 1;
  }

  from(edge: number): number {
    return this.triangles[edge];
  }

  to(edge: number): number {
    return this.triangles[this.next(edge)];
  }

  vector(edge: number): Vector {
    return minus(vectorAt(this.points, this.to(edge)), vectorAt(this.points, this.from(edge)));
  }

  normalAt(edge: number): Vector {
    return vectorAt(this.normals, (edge / 3) | 0);
  }

  /** The angle inside the solid at an edge that has a partner: below π if it is convex. */
  dihedral(edge: number): number {
    const turn = cross(this.normalAt(edge), this.normalAt(this.partner[edge]));
    return Math.PI - Math.sign(dot(turn, this.vector(edge))) * this.bends[edge];
  }

  private findNormals(): void {
    const slivers = new Map<number, number>();
    for (let first = 0; first < this.triangles.length; first += 3) {
      const sides = [this.vector(first), this.vector(first + 1), this.vector(first + 2)];
      const lengths = sides.map(norm);
      const longest = Math.max(lengths[0], lengths[1], lengths[2]);
      const normal = cross(sides[0], sides[1]);
      this.areas[first / 3] = norm(normal) / 2;
      this.normals.set(unit(normal), first);
      const across = this.partner[first + lengths.indexOf(longest)];
      if (norm(normal) < SLIVER * longest && across >= 0) slivers.set(first, across - (across % 3));
    }
    for (const [first, neighbour] of slivers) {
      let source = neighbour;
      for (let step = 0; step < 8; step++) source = slivers.get(source) ?? source;
      this.normals.copyWithin(first, source, source + 3);
    }
  }
}
