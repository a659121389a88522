import { extended } from "../../../host/base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import { skewOf } from "../../../host/base/plane.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import { triangulationOf } from "../constrained.js";
import type { Boundary, Tiling } from "../model.js";

/** Triangles, some of which are paired into quads. A quad may be concave, but its two halves never fold. */
export class Pairing {
  readonly mesh: Triangulation;
  readonly boundary: Boundary;
  /** For each triangle, 1 + the edge that it shares with its partner; 0 for a single one. */
  private diagonals: Int32Array;

  constructor(triangles: Tiling) {
    this.mesh = triangulationOf(triangles);
    this.boundary = triangles.boundary;
    this.diagonals = new Int32Array(triangles.regions.length);
  }

  /** The diagonal of the triangle at an edge, or NONE. */
  diagonalAt(edge: number): number {
    const triangle = triangleOf(edge);
    return triangle < this.diagonals.length ? this.diagonals[triangle] - 1 : NONE;
  }

  isSingle(edge: number): boolean {
    return this.diagonalAt(edge) === NONE;
  }

  singleCount(): number {
    return this.diagonals.reduce((count, diagonal) => count - Number(diagonal > 0), this.mesh.edgeCount / 3);
  }

  /** Whether a single triangle lies beyond an edge, and the edge may go. */
  isOpen(edge: number): boolean {
    return !this.mesh.fixed[edge] && this.isSingle(this.mesh.twins[edge]);
  }

  join(edge: number): void {
    const { twins, regions } = this.mesh;
    if (this.diagonals.length < regions.length) this.diagonals = extended(this.diagonals, regions.length);
    this.diagonals[triangleOf(edge)] = 1 + edge;
    this.diagonals[triangleOf(twins[edge])] = 1 + twins[edge];
  }

  part(diagonal: number): void {
    this.diagonals[triangleOf(diagonal)] = this.diagonals[triangleOf(this.mesh.twins[diagonal])] = 0;
  }

  /** The sides of the quad round an edge, anticlockwise. */
  sidesAround(edge: number): [number, number, number, number] {
    const twin = this.mesh.twins[edge];
    return [nextEdge(edge), previousEdge(edge), nextEdge(twin), previousEdge(twin)];
  }

  skewAround(edge: number): { sum: number; most: number } {
    const { xy, corners } = this.mesh;
    const [a, b, c, d] = this.sidesAround(edge);
    return skewOf(xy, corners[a], corners[b], corners[c], corners[d]);
  }

  /** A triangle that is still single has its last node twice. */
  quads(): Tiling {
    const { mesh, boundary } = this;
    const cells = new Uint32Array(2 * (mesh.edgeCount / 3 + this.singleCount()));
    const regions = new Int32Array(cells.length / 4);
    let count = 0;
    for (let first = 0; first < mesh.edgeCount; first += 3) {
      const diagonal = this.diagonalAt(first);
      if (diagonal !== NONE && mesh.twins[diagonal] < diagonal) continue;
      const sides = diagonal === NONE ? [first, first + 1, first + 2, first + 2] : this.sidesAround(diagonal);
      for (let corner = 0; corner < 4; corner++) cells[4 * count + corner] = mesh.corners[sides[corner]];
      regions[count++] = mesh.regions[triangleOf(first)];
    }
    const xy = mesh.xy.slice(0, 2 * mesh.pointCount);
    return { boundary, xy, corners: 4, cells, regions };
  }
}
