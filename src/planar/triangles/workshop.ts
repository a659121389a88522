import { nextEdge, previousEdge } from "../../../host/base/half-edges.js";
import { Ring } from "../../../host/kernels/ring.js";
import { NONE, type Triangulation } from "../../../host/recovery/triangulation.js";
import type { Chart } from "../model.js";

const IDEAL = 2 * Math.sqrt(3);

/** A triangulation as the chart's metric sees it, and the changes that keep it valid. */
export class Workshop {
  private readonly ring = new Ring(3);

  /** The vertices before `firstFree` are the boundary's, and stay. */
  constructor(
    readonly mesh: Triangulation,
    readonly firstFree: number,
    private readonly stretch: Chart["stretch"],
  ) {}

  /** The inverse of the mean ratio: 1 for an equilateral triangle, and infinite for a flat or inverted one. */
  defect(a: number, b: number, c: number): number {
    const { xy } = this.mesh;
    let ux = xy[2 * b] - xy[2 * a];
    let uy = xy[2 * b + 1] - xy[2 * a + 1];
    let vx = xy[2 * c] - xy[2 * a];
    let vy = xy[2 * c + 1] - xy[2 * a + 1];
    if (this.stretch) {
      const [p, q, r] = this.stretch(xy[2 * a] + (ux + vx) / 3, xy[2 * a + 1] + (uy + vy) / 3);
      [ux, uy, vx, vy] = [p * ux + q * uy, q * ux + r * uy, p * vx + q * vy, q * vx + r * vy];
    }
    const area = ux * vy - uy * vx;
    const squares = ux * ux + uy * uy + vx * vx + vy * vy + (ux - vx) * (ux - vx) + (uy - vy) * (uy - vy);
    return area > Number.EPSILON * squares ? squares / (IDEAL * area) : Infinity;
  }

  defectAt(edge: number): number {
    const { corners } = this.mesh;
    return this.defect(corners[edge], corners[nextEdge(edge)], corners[previousEdge(edge)]);
  }

  /** One a triangle: 0 for one that is gone. */
  defects(): Float32Array {
    const { corners, edgeCount } = this.mesh;
    const defects = new Float32Array(edgeCount / 3);
    for (let edge = 0, at = 0; edge < edgeCount; edge += 3, at++) {
      if (corners[edge] !== NONE) defects[at] = this.defect(corners[edge], corners[edge + 1], corners[edge + 2]);
    }
    return defects;
  }

  /** The worse of the two triangles that a flip would make. */
  defectIfFlipped(edge: number): number {
    const { corners, twins, fixed } = this.mesh;
    if (fixed[edge]) return Infinity;
    const near = corners[previousEdge(edge)];
    const far = corners[previousEdge(twins[edge])];
    return Math.max(this.defect(near, corners[edge], far), this.defect(far, corners[twins[edge]], near));
  }

  /** The worst triangle that a collapse would leave. */
  defectIfCollapsed(edge: number): number {
    const { mesh } = this;
    const { corners } = mesh;
    if (corners[edge] < this.firstFree) return Infinity;
    const to = corners[nextEdge(edge)];
    let worst = 0;
    for (let spoke = mesh.around(edge); mesh.around(spoke) !== edge; spoke = mesh.around(spoke)) {
      worst = Math.max(worst, this.defect(to, corners[nextEdge(spoke)], corners[previousEdge(spoke)]));
    }
    return worst;
  }

  /** Flips while the worse of two triangles gains, starting from these edges. Empties the list. */
  swap(edges: number[], mayFlip?: (edge: number) => boolean): void {
    const { mesh } = this;
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      if (mesh.corners[edge] === NONE || mesh.fixed[edge] || mayFlip?.(edge) === false) continue;
      const twin = mesh.twins[edge];
      const before = Math.max(this.defectAt(edge), this.defectAt(twin));
      if (!(this.defectIfFlipped(edge) < 0.999 * before)) continue;
      mesh.flip(edge);
      edges.push(edge, nextEdge(edge), twin, nextEdge(twin));
    }
  }

  /** Takes out a free vertex, if a collapse can. */
  remove(vertex: number): void {
    const spokes = this.mesh.spokesOf(vertex);
    const defects = spokes.map((spoke) => this.defectIfCollapsed(spoke));
    const best = defects.reduce((least, defect) => Math.min(least, defect));
    if (best === Infinity) return;
    this.mesh.collapse(spokes[defects.indexOf(best)]);
    this.swap(spokes.flatMap((spoke) => [spoke, nextEdge(spoke)]));
  }

  /** Puts a vertex at the middle of an edge that is not fixed. */
  split(edge: number): void {
    const { mesh } = this;
    const [a, b] = [2 * mesh.corners[edge], 2 * mesh.corners[nextEdge(edge)]];
    const vertex = mesh.addPoint((mesh.xy[a] + mesh.xy[b]) / 2, (mesh.xy[a + 1] + mesh.xy[b + 1]) / 2);
    mesh.splitEdge(edge, vertex);
  }

  /** Moves a free vertex one step down the sum of its triangles' defects, each to this power. */
  nudge(vertex: number, power: number): void {
    const { mesh, ring } = this;
    const { xy, corners } = mesh;
    const first = mesh.leaving[vertex];
    if (first === NONE) return;
    const x = xy[2 * vertex];
    const y = xy[2 * vertex + 1];
    ring.clear(this.stretch?.(x, y));
    let spoke = first;
    do {
      const a = corners[nextEdge(spoke)];
      const b = corners[previousEdge(spoke)];
      ring.add(xy[2 * a] - x, xy[2 * a + 1] - y);
      ring.add(xy[2 * b] - x, xy[2 * b + 1] - y);
      spoke = mesh.around(spoke);
    } while (spoke !== first);
    if (!ring.step("shape", power)) return;
    xy[2 * vertex] += ring.x;
    xy[2 * vertex + 1] += ring.y;
  }
}
