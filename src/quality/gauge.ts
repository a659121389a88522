import { type Cells, type ElementType, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { sideTable } from "../../host/base/sides.js";
import { isParallelepiped } from "./parallelepiped.js";

/** The side that a planar mesh faces: +z or -z. With 0, each surface element is judged against its own normal. */
export type Facing = -1 | 0 | 1;

/** Verdict judges a pyramid by the four tets that its two base diagonals give. */
const PYRAMID_CORNERS = SHAPES.pyramid.corners.flatMap((tet) =>
  SHAPES.tet.corners.map((corner) => corner.map((k) => tet[k])),
);
const PYRAMID_DIAGONALS = [
  [0, 2],
  [1, 3],
];

/** The edges that run along each parametric axis, as offsets into `vectors`. */
const BUNDLES: Partial<Record<ElementType, Uint8Array[]>> = {
  hex: [Uint8Array.of(0, 6, 12, 18), Uint8Array.of(3, 9, 15, 21), Uint8Array.of(24, 27, 30, 33)],
  wedge: [Uint8Array.of(0, 9), Uint8Array.of(6, 15), Uint8Array.of(18, 21, 24)],
};

/** The offsets into `vectors` of the three edges from a hex's first vertex. */
const [U, V, W] = [0, 9, 24];

/** Measures the elements of one block, one at a time and without allocating: `load` one, then ask about it. */
export class Gauge {
  /** x, y, z of the element's nodes, relative to the first, which keeps the digits of far-off meshes. */
  readonly xyz: Float64Array;
  /** A surface element's unit normal. */
  readonly normal: Float64Array;
  private readonly points: Float64Array;
  private readonly nodes: Uint32Array;
  private readonly type: ElementType;
  private readonly facing: Facing;
  private readonly isSurface: boolean;
  private readonly edgeCount: number;
  private readonly ideal: number;
  private readonly bundles: Uint8Array[];
  /** Offsets into `xyz` of each vector's tail and head. */
  private readonly ends: Uint8Array;
  /** The edges, any diagonals, the normal, and three spare vectors. */
  private readonly vectors: Float64Array;
  /** Squared lengths, each at its vector's offset. */
  private readonly squares: Float64Array;
  /** For each corner, the offsets of three right-handed vectors. */
  private readonly frames: Uint8Array;
  /** Four offsets into `xyz` a face; a triangle repeats its first. */
  private readonly faces: Uint8Array;
  /** The element is a parallelepiped, and only U, V and W are set. */
  private isAffine = false;

  constructor(points: Float64Array, cells: Cells, facing: Facing) {
    const { edges, corners, ideal, dimension } = SHAPES[cells.type];
    const isPyramid = cells.type === "pyramid";
    const pairs = isPyramid ? [...edges, ...PYRAMID_DIAGONALS] : edges;
    this.points = points;
    this.nodes = cells.nodes;
    this.type = cells.type;
    this.facing = facing;
    this.isSurface = dimension === 2;
    this.edgeCount = edges.length;
    this.ideal = isPyramid ? ideal * SHAPES.tet.ideal : ideal;
    this.bundles = BUNDLES[cells.type] ?? [];
    this.xyz = new Float64Array(3 * nodesPerCell(cells));
    this.ends = Uint8Array.from(pairs.flat(), (vertex) => 3 * vertex);
    this.vectors = new Float64Array(3 * (pairs.length + 4));
    this.squares = new Float64Array(this.vectors.length).fill(1);
    this.normal = this.vectors.subarray(3 * pairs.length, 3 * pairs.length + 3);
    this.frames = Uint8Array.from((isPyramid ? PYRAMID_CORNERS : corners).flatMap((corner) => frame(corner, pairs)));
    this.faces = sideTable(cells).map((vertex) => 3 * vertex);
  }

  load(element: number): void {
    const { points, nodes, xyz, ends } = this;
    const first = element * (xyz.length / 3);
    const origin = 3 * nodes[first];
    const x0 = points[origin];
    const y0 = points[origin + 1];
    const z0 = points[origin + 2];
    for (let to = 3, at = first + 1; to < xyz.length; to += 3, at++) {
      const from = 3 * nodes[at];
      xyz[to] = points[from] - x0;
      xyz[to + 1] = points[from + 1] - y0;
      xyz[to + 2] = points[from + 2] - z0;
    }
    this.isAffine = this.type === "hex" && isParallelepiped(xyz);
    if (this.isAffine) {
      this.setVector(U, 0, 3);
      this.setVector(V, 0, 9);
      this.setVector(W, 0, 12);
      return;
    }
    for (let k = 0, to = 0; k < ends.length; k += 2, to += 3) this.setVector(to, ends[k], ends[k + 1]);
    if (this.isSurface) this.findNormal();
  }

  /** Verdict's scaled Jacobian of the element's vertices; 0 if an edge has no length. */
  scaledJacobian(): number {
    const { frames } = this;
    let worst = this.type === "hex" && !this.isAffine ? this.centreSignedSquare() : 1;
    for (let k = 0, end = this.isAffine ? 3 : frames.length; k < end; k += 3) {
      worst = Math.min(worst, this.signedSquare(frames[k], frames[k + 1], frames[k + 2]));
    }
    if (Number.isNaN(worst)) return 0;
    const value = (Math.sign(worst) * Math.sqrt(Math.abs(worst))) / this.ideal;
    return value <= 1 ? value : 2 - value;
  }

  /** The longest edge over the shortest. */
  aspect(): number {
    const { squares } = this;
    if (this.isAffine)
      return Math.sqrt(Math.max(squares[U], squares[V], squares[W]) / Math.min(squares[U], squares[V], squares[W]));
    let least = Infinity;
    let most = 0;
    for (let at = 0; at < 3 * this.edgeCount; at += 3) {
      const square = squares[at];
      if (square < least) least = square;
      if (square > most) most = square;
    }
    return least > 0 ? Math.sqrt(most / least) : Infinity;
  }

  /** The signed volume within the bilinear faces on the vertices, or a surface element's area. */
  size(): number {
    if (this.isSurface) return this.findNormal();
    if (this.isAffine) return this.determinant(U, V, W);
    const { xyz, faces } = this;
    let sum = 0;
    for (let k = 0; k < faces.length; k += 4) {
      const a = faces[k];
      const b = faces[k + 1];
      const c = faces[k + 2];
      const d = faces[k + 3];
      const ux = xyz[c] - xyz[a];
      const uy = xyz[c + 1] - xyz[a + 1];
      const uz = xyz[c + 2] - xyz[a + 2];
      const vx = xyz[d] - xyz[b];
      const vy = xyz[d + 1] - xyz[b + 1];
      const vz = xyz[d + 2] - xyz[b + 2];
      // Both diagonals are normal to their product, so one end of each stands for the face's centre.
      sum += (xyz[a] + xyz[b]) * (uy * vz - uz * vy);
      sum += (xyz[a + 1] + xyz[b + 1]) * (uz * vx - ux * vz);
      sum += (xyz[a + 2] + xyz[b + 2]) * (ux * vy - uy * vx);
    }
    return sum / 12;
  }

  /**
   * Each column of a linear hex's or wedge's Jacobian is a convex blend of the edges along one axis. So it is positive
   * throughout if every choice of one edge an axis is right-handed. The other linear types are least at a corner.
   */
  edgesProvePositive(): boolean {
    if (this.bundles.length === 0 || this.isAffine) return true;
    const { vectors: v } = this;
    const us = this.bundles[0];
    const vs = this.bundles[1];
    const ws = this.bundles[2];
    for (let i = 0; i < us.length; i++) {
      const a = us[i];
      for (let j = 0; j < vs.length; j++) {
        const b = vs[j];
        const x = v[a + 1] * v[b + 2] - v[a + 2] * v[b + 1];
        const y = v[a + 2] * v[b] - v[a] * v[b + 2];
        const z = v[a] * v[b + 1] - v[a + 1] * v[b];
        for (let k = 0; k < ws.length; k++) {
          const c = ws[k];
          if (x * v[c] + y * v[c + 1] + z * v[c + 2] <= 0) return false;
        }
      }
    }
    return true;
  }

  private setVector(to: number, tail: number, head: number): void {
    const { xyz, vectors } = this;
    const x = xyz[head] - xyz[tail];
    const y = xyz[head + 1] - xyz[tail + 1];
    const z = xyz[head + 2] - xyz[tail + 2];
    vectors[to] = x;
    vectors[to + 1] = y;
    vectors[to + 2] = z;
    this.squares[to] = x * x + y * y + z * z;
  }

  private determinant(a: number, b: number, c: number): number {
    const { vectors: v } = this;
    return (
      v[c] * (v[a + 1] * v[b + 2] - v[a + 2] * v[b + 1]) +
      v[c + 1] * (v[a + 2] * v[b] - v[a] * v[b + 2]) +
      v[c + 2] * (v[a] * v[b + 1] - v[a + 1] * v[b])
    );
  }

  /** d·|d|, where d is the determinant of three vectors scaled to unit length: it sorts as d does, and needs no root. */
  private signedSquare(a: number, b: number, c: number): number {
    const { squares } = this;
    const determinant = this.determinant(a, b, c);
    return (determinant * Math.abs(determinant)) / (squares[a] * squares[b] * squares[c]);
  }

  private centreSignedSquare(): number {
    const { vectors: v, squares } = this;
    const spare = v.length - 9;
    for (let axis = 0, to = spare; axis < 3; axis++, to += 3) {
      const edges = this.bundles[axis];
      for (let k = 0; k < 3; k++) v[to + k] = v[edges[0] + k] + v[edges[1] + k] + v[edges[2] + k] + v[edges[3] + k];
      squares[to] = v[to] * v[to] + v[to + 1] * v[to + 1] + v[to + 2] * v[to + 2];
    }
    return this.signedSquare(spare, spare + 3, spare + 6);
  }

  /** Sets `normal` from the diagonals, and returns the area seen along it. */
  private findNormal(): number {
    const { xyz, normal, facing } = this;
    const last = this.type === "quad" ? 9 : 0;
    const vx = xyz[last] - xyz[3];
    const vy = xyz[last + 1] - xyz[4];
    const vz = xyz[last + 2] - xyz[5];
    const x = xyz[7] * vz - xyz[8] * vy;
    const y = xyz[8] * vx - xyz[6] * vz;
    const z = xyz[6] * vy - xyz[7] * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    normal[0] = facing ? 0 : x / length;
    normal[1] = facing ? 0 : y / length;
    normal[2] = facing || z / length;
    return (facing ? facing * z : length) / 2;
  }
}

/** The offsets of a corner's vectors, two of them swapped if an odd number point towards the corner. */
function frame([vertex, ...neighbours]: readonly number[], pairs: readonly (readonly number[])[]): number[] {
  const found = neighbours.map((end) => pairs.findIndex((pair) => pair.includes(vertex) && pair.includes(end)));
  const reversed = found.filter((index) => pairs[index][0] !== vertex).length;
  const [a, b, c = pairs.length] = found;
  return (reversed % 2 ? [b, a, c] : [a, b, c]).map((index) => 3 * index);
}

/** Which way most of the area faces, if the blocks are surface elements in one plane of constant z. */
export function facingOf(points: Float64Array, blocks: readonly Cells[]): Facing {
  if (blocks.some(({ type }) => SHAPES[type].dimension === 3)) return 0;
  let level: number | undefined;
  let area = 0;
  for (const cells of blocks) {
    const { nodes } = cells;
    if (nodes.length > 0) level ??= points[3 * nodes[0] + 2];
    for (let at = 0; at < nodes.length; at++) if (points[3 * nodes[at] + 2] !== level) return 0;
    const gauge = new Gauge(points, cells, 1);
    for (let element = 0, count = cells.nodes.length / nodesPerCell(cells); element < count; element++) {
      gauge.load(element);
      area += gauge.size();
    }
  }
  return area < 0 ? -1 : 1;
}
