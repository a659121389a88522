/** The centres and areas of a cell and its faces, and their quality, as OpenFOAM has them. */
import { type Cells, nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { isParallelepiped } from "./parallelepiped.js";

const SEVERE = Math.cos((70 * Math.PI) / 180);
/** A face counts as reaching at least this share of the way between the centres on its two sides. */
const LEAST_REACH = 0.2;
/** A ratio of squared lengths. */
const NEGLIGIBLE = 1e-24;
/** The values of a face: its centre, then its area as a vector. */
const FACE = 6;

export class Extremes {
  cosine = 1;
  cosineSum = 0;
  faces = 0;
  severe = 0;
  skew = 0;

  merge([cosine, cosineSum, faces, severe, skew]: Float64Array): void {
    this.cosine = Math.min(this.cosine, cosine);
    this.cosineSum += cosineSum;
    this.faces += faces;
    this.severe += severe;
    this.skew = Math.max(this.skew, skew);
  }
}

/** One cell at a time, without allocating. Positions are relative to its first node. */
export class FlowCell {
  readonly sideCount: number;
  private readonly nodes: Uint32Array;
  private readonly xyz: Float64Array;
  private readonly origin = new Float64Array(3);
  private readonly centre = new Float64Array(3);
  /** Four offsets into `xyz` a face; a triangle repeats its last. */
  private readonly corners: Uint8Array;
  private readonly faces: Float64Array;

  constructor(
    private readonly points: Float64Array,
    cells: Cells,
  ) {
    const { sides } = SHAPES[cells.type];
    this.sideCount = sides.length;
    this.nodes = cells.nodes;
    this.xyz = new Float64Array(3 * nodesPerCell(cells));
    this.corners = Uint8Array.from(sides.flatMap((side) => [0, 1, 2, 3].map((k) => 3 * (side[k] ?? side[2]))));
    this.faces = new Float64Array(FACE * sides.length);
  }

  load(element: number): void {
    const { points, nodes, xyz, origin } = this;
    const start = (element * xyz.length) / 3;
    for (let axis = 0; axis < 3; axis++) origin[axis] = points[3 * nodes[start] + axis];
    for (let to = 3, at = start + 1; to < xyz.length; to += 3, at++) {
      const from = 3 * nodes[at];
      xyz[to] = points[from] - origin[0];
      xyz[to + 1] = points[from + 1] - origin[1];
      xyz[to + 2] = points[from + 2] - origin[2];
    }
    if (this.sideCount === 6 && isParallelepiped(xyz)) {
      for (let axis = 0; axis < 3; axis++) this.centre[axis] = xyz[18 + axis] / 2;
      this.measureOpposites(0, 3, 9, 12);
      this.measureOpposites(2, 9, 12, 3);
      this.measureOpposites(4, 12, 3, 9);
      return;
    }
    for (let side = 0; side < this.sideCount; side++) this.measureFace(side);
    this.findCentre();
  }

  storeCentre(centres: Float64Array, cell: number): void {
    for (let axis = 0; axis < 3; axis++) centres[3 * cell + axis] = this.origin[axis] + this.centre[axis];
  }

  judgeInner(side: number, centres: Float64Array, neighbour: number, worst: Extremes): void {
    const { faces, origin, centre } = this;
    const x = centres[3 * neighbour] - origin[0] - centre[0];
    const y = centres[3 * neighbour + 1] - origin[1] - centre[1];
    const z = centres[3 * neighbour + 2] - origin[2] - centre[2];
    const sx = faces[FACE * side + 3];
    const sy = faces[FACE * side + 4];
    const sz = faces[FACE * side + 5];
    const cosine = (x * sx + y * sy + z * sz) / Math.sqrt((x * x + y * y + z * z) * (sx * sx + sy * sy + sz * sz));
    worst.faces++;
    worst.cosineSum += cosine;
    if (cosine < worst.cosine) worst.cosine = cosine;
    if (cosine < SEVERE) worst.severe++;
    this.judgeSkewness(side, x, y, z, worst);
  }

  /** The neighbour's centre is taken to be the cell's own, mirrored in the face. */
  judgeBoundary(side: number, worst: Extremes): void {
    const { faces, centre } = this;
    const at = FACE * side;
    const sx = faces[at + 3];
    const sy = faces[at + 4];
    const sz = faces[at + 5];
    const height = sx * (faces[at] - centre[0]) + sy * (faces[at + 1] - centre[1]) + sz * (faces[at + 2] - centre[2]);
    const factor = (2 * height) / (sx * sx + sy * sy + sz * sz);
    this.judgeSkewness(side, factor * sx, factor * sy, factor * sz, worst);
  }

  /** (x, y, z) leads from the cell's centre to its neighbour's. */
  private judgeSkewness(side: number, x: number, y: number, z: number, worst: Extremes): void {
    const { faces, centre, xyz, corners } = this;
    const at = FACE * side;
    const cx = faces[at] - centre[0];
    const cy = faces[at + 1] - centre[1];
    const cz = faces[at + 2] - centre[2];
    const along = faces[at + 3] * x + faces[at + 4] * y + faces[at + 5] * z;
    const share = (faces[at + 3] * cx + faces[at + 4] * cy + faces[at + 5] * cz) / along;
    const mx = cx - share * x;
    const my = cy - share * y;
    const mz = cz - share * z;
    const squaredMiss = mx * mx + my * my + mz * mz;
    // Both the miss and the reach are multiplied by the miss.
    let reach = LEAST_REACH * Math.sqrt(squaredMiss * (x * x + y * y + z * z));
    if (squaredMiss <= worst.skew * reach) return;
    for (let k = 4 * side; k < 4 * side + 4; k++) {
      const p = corners[k];
      const extent = mx * (xyz[p] - faces[at]) + my * (xyz[p + 1] - faces[at + 1]) + mz * (xyz[p + 2] - faces[at + 2]);
      reach = Math.max(reach, Math.abs(extent));
    }
    if (squaredMiss > worst.skew * reach) worst.skew = squaredMiss / reach;
  }

  /** A parallelepiped's `side` and the next, which the edge to offset `u` joins, and those to `v` and `w` span. */
  private measureOpposites(side: number, u: number, v: number, w: number): void {
    const { xyz, centre, faces } = this;
    for (let axis = 0, at = FACE * side; axis < 3; axis++, at++) {
      const next = axis === 2 ? 0 : axis + 1;
      const last = 3 - axis - next;
      const area = xyz[v + next] * xyz[w + last] - xyz[v + last] * xyz[w + next];
      faces[at] = centre[axis] - xyz[u + axis] / 2;
      faces[at + 3] = -area;
      faces[at + FACE] = centre[axis] + xyz[u + axis] / 2;
      faces[at + FACE + 3] = area;
    }
  }

  /** From the triangles between each edge and the mean of the corners. */
  private measureFace(side: number): void {
    const { xyz, corners, faces } = this;
    const a = corners[4 * side];
    const b = corners[4 * side + 1];
    const c = corners[4 * side + 2];
    const d = corners[4 * side + 3];
    const mx = (xyz[a] + xyz[b] + xyz[c] + xyz[d]) / 4;
    const my = (xyz[a + 1] + xyz[b + 1] + xyz[c + 1] + xyz[d + 1]) / 4;
    const mz = (xyz[a + 2] + xyz[b + 2] + xyz[c + 2] + xyz[d + 2]) / 4;
    const at = FACE * side;
    const px = xyz[c] - xyz[a];
    const py = xyz[c + 1] - xyz[a + 1];
    const pz = xyz[c + 2] - xyz[a + 2];
    const qx = xyz[d] - xyz[b];
    const qy = xyz[d + 1] - xyz[b + 1];
    const qz = xyz[d + 2] - xyz[b + 2];
    faces[at] = mx;
    faces[at + 1] = my;
    faces[at + 2] = mz;
    faces[at + 3] = (py * qz - pz * qy) / 2;
    faces[at + 4] = (pz * qx - px * qz) / 2;
    faces[at + 5] = (px * qy - py * qx) / 2;
    if (c === d) {
      for (let axis = 0; axis < 3; axis++) faces[at + axis] = (xyz[a + axis] + xyz[b + axis] + xyz[c + axis]) / 3;
      return;
    }
    // Most faces of a large mesh are parallelograms, whose centre is that mean.
    const bent = (xyz[a] + px / 2 - mx) ** 2 + (xyz[a + 1] + py / 2 - my) ** 2 + (xyz[a + 2] + pz / 2 - mz) ** 2;
    if (bent < NEGLIGIBLE * (px * px + py * py + pz * pz)) return;
    let ux = xyz[d] - mx;
    let uy = xyz[d + 1] - my;
    let uz = xyz[d + 2] - mz;
    let cx = 0;
    let cy = 0;
    let cz = 0;
    let total = 0;
    for (let k = 4 * side; k < 4 * side + 4; k++) {
      const vx = xyz[corners[k]] - mx;
      const vy = xyz[corners[k] + 1] - my;
      const vz = xyz[corners[k] + 2] - mz;
      const nx = uy * vz - uz * vy;
      const ny = uz * vx - ux * vz;
      const nz = ux * vy - uy * vx;
      const size = Math.sqrt(nx * nx + ny * ny + nz * nz);
      cx += size * (ux + vx);
      cy += size * (uy + vy);
      cz += size * (uz + vz);
      total += size;
      ux = vx;
      uy = vy;
      uz = vz;
    }
    const weight = 1 / (3 * total);
    faces[at] += weight * cx;
    faces[at + 1] += weight * cy;
    faces[at + 2] += weight * cz;
  }

  /** From the pyramids between each face and the mean of the faces' centres. */
  private findCentre(): void {
    const { faces, centre } = this;
    const share = 1 / this.sideCount;
    let mx = 0;
    let my = 0;
    let mz = 0;
    for (let at = 0; at < faces.length; at += FACE) {
      mx += share * faces[at];
      my += share * faces[at + 1];
      mz += share * faces[at + 2];
    }
    let cx = 0;
    let cy = 0;
    let cz = 0;
    let total = 0;
    for (let at = 0; at < faces.length; at += FACE) {
      const x = faces[at] - mx;
      const y = faces[at + 1] - my;
      const z = faces[at + 2] - mz;
      const size = x * faces[at + 3] + y * faces[at + 4] + z * faces[at + 5];
      cx += size * x;
      cy += size * y;
      cz += size * z;
      total += size;
    }
    centre[0] = mx + (0.75 * cx) / total;
    centre[1] = my + (0.75 * cy) / total;
    centre[2] = mz + (0.75 * cz) / total;
  }
}
