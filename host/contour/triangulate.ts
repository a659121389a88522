/** The polygons of a dual contour as triangles, of which no more than two share an edge. */
import { Growing } from "../base/growing.js";
import type { Task } from "../base/task.js";
import { LatticeSet } from "../trees/lattice.js";
import { type Cycles, nextCorner } from "./cycles.js";

export interface Triangulation {
  readonly triangles: Uint32Array;
  /** The cycles come first. */
  readonly vertexCount: number;
  /** For each vertex after the cycles, two sides of polygons. It belongs halfway between their samples. */
  readonly added: Uint32Array;
}

const BATCH = 1 << 14;

/**
 * Two cycles can share two mesh edges, which indices cannot tell apart: the paper's mesh is then no manifold once it is
 * written. Each such edge gets a vertex in its middle, and a diagonal is never one that the mesh already has.
 */
export async function triangulate({ count, of, partner }: Cycles, task: Task): Promise<Triangulation> {
  const edges = new LatticeSet();
  const edgeBetween = (a: number, b: number) => edges.add(Math.min(a, b), Math.max(a, b), 0);
  const edgeOf = new Uint32Array(of.length);
  const uses = new Uint8Array(of.length);
  await task.inBatches(of.length, BATCH, (from, to) => {
    for (let side = from; side < to; side++) {
      if (partner[side] < side) continue;
      edgeOf[side] = edgeBetween(of[side], of[nextCorner(side)]);
      uses[edgeOf[side]]++;
    }
  });

  const added = new Growing(new Uint32Array());
  function addVertex(side: number, other: number): number {
    added.push(side);
    added.push(other);
    return count + added.length / 2 - 1;
  }
  const middles = new Int32Array(of.length).fill(-1);
  for (let side = 0; side < of.length; side++) {
    if (partner[side] < side || uses[edgeOf[side]] === 1) continue;
    middles[side] = middles[partner[side]] = addVertex(side, partner[side]);
  }

  const triangles = new Growing(new Uint32Array(), 1.5 * of.length);
  function addTriangle(a: number, b: number, c: number): void {
    triangles.push(a);
    triangles.push(b);
    triangles.push(c);
  }
  function splitsAt(quad: readonly number[], corner: number): boolean {
    const known = edges.count;
    if (edgeBetween(quad[corner], quad[corner + 2]) < known) return false;
    addTriangle(quad[corner], quad[corner + 1], quad[corner + 2]);
    addTriangle(quad[corner], quad[corner + 2], quad[(corner + 3) % 4]);
    return true;
  }
  function addPolygon(first: number): void {
    const ring: number[] = [];
    for (let side = first; side < first + 4; side++) {
      if (partner[side] >= 0) ring.push(of[side]);
      if (middles[side] >= 0) ring.push(middles[side]);
    }
    if (ring.length === 3) {
      addTriangle(ring[0], ring[1], ring[2]);
    } else if (ring.length > 4 || !(splitsAt(ring, 0) || splitsAt(ring, 1))) {
      const centre = addVertex(first, first);
      for (const [at, vertex] of ring.entries()) addTriangle(vertex, ring[(at + 1) % ring.length], centre);
    }
  }
  await task.inBatches(of.length / 4, BATCH, (from, to) => {
    for (let polygon = from; polygon < to; polygon++) addPolygon(4 * polygon);
  });
  return { triangles: triangles.toArray(), vertexCount: count + added.length / 2, added: added.toArray() };
}
