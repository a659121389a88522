import { extended } from "../../../host/base/arrays.js";
import { nextEdge, previousEdge, triangleOf } from "../../../host/base/half-edges.js";
import type { Triangulation } from "../../../host/recovery/triangulation.js";

/**
 * Tells whether new edges of a front would cut off an odd number of triangles, without walking round its loops. Each
 * edge has a bit, and the three of a triangle add up to 1; so those of a closed path add up to the parity of the
 * triangles in it, whatever holes it has. Nodes that the front joins form sets, which know the sum along the way.
 */
export class Pockets {
  private readonly mesh: Triangulation;
  private bits: Uint8Array;
  /** 1 + the parent of each node; 0 at a root. */
  private parents: Int32Array;
  /** The sum of the bits on a path to the parent. */
  private sums: Uint8Array;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
    this.bits = bitsOf(mesh);
    this.parents = new Int32Array(mesh.pointCount);
    this.sums = new Uint8Array(mesh.pointCount);
    for (let edge = 0; edge < mesh.edgeCount; edge++) if (mesh.fixed[edge]) this.add(edge);
  }

  /** Whether every pocket stays even if this path of edges joins the front. */
  allows(path: readonly number[]): boolean {
    const { corners } = this.mesh;
    const nodes = [...path.map((edge) => corners[edge]), corners[nextEdge(path[path.length - 1])]];
    const [roots, sums]: number[][] = [[], []];
    for (let at = 0, along = 0; at < nodes.length; along ^= this.bits[path[at++]]) {
      const found = this.find(nodes[at]);
      const earlier = roots.indexOf(found >> 1);
      if (earlier >= 0 && sums[earlier] !== ((found & 1) ^ along)) return false;
      roots.push(found >> 1);
      sums.push((found & 1) ^ along);
    }
    return true;
  }

  add(edge: number): void {
    const from = this.find(this.mesh.corners[edge]);
    const to = this.find(this.mesh.corners[nextEdge(edge)]);
    if (from >> 1 === to >> 1) return;
    const child = Math.max(from, to) >> 1;
    this.parents[child] = 1 + (Math.min(from, to) >> 1);
    this.sums[child] = ((from ^ to) & 1) ^ this.bits[edge];
  }

  /** Call it when a node has been put into a triangle. */
  afterSplit(node: number): void {
    const { mesh } = this;
    if (this.bits.length < mesh.edgeCount) this.bits = extended(this.bits, mesh.corners.length);
    if (this.parents.length <= node) {
      this.parents = extended(this.parents, mesh.leaving.length);
      this.sums = extended(this.sums, mesh.leaving.length);
    }
    for (let [spoke, bit, count] = [mesh.leaving[node], 0, 0]; count < 3; count++, spoke = mesh.around(spoke)) {
      const rim = nextEdge(spoke);
      this.bits[rim] = mesh.fixed[rim] ? 0 : this.bits[mesh.twins[rim]];
      this.bits[spoke] = bit;
      bit ^= 1 ^ this.bits[rim];
      this.bits[previousEdge(spoke)] = bit;
    }
  }

  /** Twice the root, and the sum on the way to it. */
  private find(node: number): number {
    const { parents, sums } = this;
    let [at, sum] = [node, 0];
    for (; parents[at] > 0; at = parents[at] - 1) {
      const parent = parents[at] - 1;
      if (parents[parent] > 0) {
        sums[at] ^= sums[parent];
        parents[at] = parents[parent];
      }
      sum ^= sums[at];
    }
    return 2 * at + sum;
  }
}

/** Along a tree of the triangles of each face, an edge has the parity of the branch beyond it. All others have 0. */
function bitsOf({ twins, fixed, edgeCount }: Triangulation): Uint8Array {
  const entries = new Int32Array(edgeCount / 3);
  const seen = new Uint8Array(entries.length);
  const bits = new Uint8Array(edgeCount);
  for (let root = 0; root < seen.length; root++) {
    if (seen[root]) continue;
    seen[root] = 1;
    entries[0] = 3 * root;
    let count = 1;
    for (let at = 0; at < count; at++) {
      for (let [side, edge] = [0, entries[at]]; side < 3; side++, edge = nextEdge(edge)) {
        if (fixed[edge] || seen[triangleOf(twins[edge])]) continue;
        seen[triangleOf(twins[edge])] = 1;
        entries[count++] = twins[edge];
      }
    }
    for (const entry of entries.subarray(1, count).reverse()) {
      bits[entry] = bits[twins[entry]] = 1 ^ bits[nextEdge(entry)] ^ bits[previousEdge(entry)];
    }
  }
  return bits;
}
