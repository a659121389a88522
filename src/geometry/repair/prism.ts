/** A shared vertex is on a plane only if it is one of those that define it. */
const ROUNDING = 1e-12;

/** A triangle's plane, and the three that stand on its sides: a quick proof that another triangle keeps clear of it. */
export class Prism {
  /** Four a plane: the unit normal, and its product with a point of the plane. */
  private readonly planes = new Float64Array(16);
  private readonly points: Float64Array;
  private readonly triangles: Uint32Array;
  private readonly keepsWedges: boolean;
  private first = -1;

  /** With `keepsWedges`, a neighbour that only rises from the plane is not taken to be clear. */
  constructor(points: Float64Array, triangles: Uint32Array, keepsWedges: boolean) {
    this.keepsWedges = keepsWedges;
    this.points = points;
    this.triangles = triangles;
  }

  /** True if `other` is beyond one of the planes of `triangle` by the tolerance, but for vertices that they share. */
  separates(triangle: number, other: number, tolerance: number): boolean {
    if (this.first !== 3 * triangle) this.fit(3 * triangle);
    if (this.isBeyond(0, 1, other, tolerance) || this.isBeyond(0, -1, other, tolerance)) return true;
    for (let plane = 4; plane < 16; plane += 4) if (this.isBeyond(plane, 1, other, tolerance)) return true;
    return false;
  }

  private isBeyond(plane: number, sign: number, other: number, tolerance: number): boolean {
    const { planes, points, triangles, first } = this;
    let isClear = false;
    for (let corner = 3 * other; corner < 3 * other + 3; corner++) {
      const vertex = triangles[corner];
      const at = 3 * vertex;
      const level =
        planes[plane] * points[at] + planes[plane + 1] * points[at + 1] + planes[plane + 2] * points[at + 2];
      const height = sign * (level - planes[plane + 3]);
      if (height > tolerance) isClear = true;
      else if (Math.abs(height) > ROUNDING || (plane === 0 && this.keepsWedges)) return false;
      else if (vertex !== triangles[first] && vertex !== triangles[first + 1] && vertex !== triangles[first + 2])
        return false;
    }
    return isClear;
  }

  private fit(first: number): void {
    const { planes, points, triangles } = this;
    this.first = first;
    const a = 3 * triangles[first];
    const b = 3 * triangles[first + 1];
    const c = 3 * triangles[first + 2];
    this.setPlane(0, a, b, points[c] - points[a], points[c + 1] - points[a + 1], points[c + 2] - points[a + 2]);
    this.setPlane(4, a, b, planes[0], planes[1], planes[2]);
    this.setPlane(8, b, c, planes[0], planes[1], planes[2]);
    this.setPlane(12, c, a, planes[0], planes[1], planes[2]);
  }

  /** The plane through two points and along a direction. It is all zeros if these do not settle it. */
  private setPlane(plane: number, from: number, to: number, x: number, y: number, z: number): void {
    const { planes, points } = this;
    const dx = points[to] - points[from];
    const dy = points[to + 1] - points[from + 1];
    const dz = points[to + 2] - points[from + 2];
    const nx = dy * z - dz * y;
    const ny = dz * x - dx * z;
    const nz = dx * y - dy * x;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
    planes[plane] = nx / length;
    planes[plane + 1] = ny / length;
    planes[plane + 2] = nz / length;
    planes[plane + 3] = (nx * points[from] + ny * points[from + 1] + nz * points[from + 2]) / length;
  }
}
