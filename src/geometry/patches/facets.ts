/** The flat polygons of a surface, and which of them meet without a crease. */
import { bucketsOf, indicesWhere } from "../../../host/base/arrays.js";
import { type Groups, membersOf } from "../../../host/base/groups.js";
import { triangleOf } from "../../../host/base/half-edges.js";
import { dot, minus, norm, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { DEGREE } from "../features/creases.js";
import type { Edges } from "../features/edges.js";

/** A triangle joins a facet if it is this near its plane, in the local frame, and turns from it by less than this. */
const COPLANAR = 5e-5;
const LEVEL = Math.cos(2 * DEGREE);

/** Facets are numbered by their largest triangles, the largest first. */
export class Facets {
  readonly edges: Edges;
  readonly groups: Groups;
  readonly areas: Float64Array;
  /** The area that shares are taken of. */
  readonly total: number;
  private readonly creases: Uint8Array;
  private readonly seeds: number[] = [];

  constructor(edges: Edges, creases: Uint8Array, total?: number) {
    this.edges = edges;
    this.creases = creases;
    const { areas } = edges;
    const of = new Uint32Array(areas.length).fill(areas.length);
    for (const seed of indicesWhere(areas.length, () => true).sort((a, b) => areas[b] - areas[a] || a - b)) {
      if (of[seed] === areas.length) this.grow(seed, of);
    }
    const count = this.seeds.length;
    this.groups = { of, count, ...bucketsOf(of, count) };
    this.areas = new Float64Array(count);
    for (const [triangle, facet] of of.entries()) this.areas[facet] += areas[triangle];
    this.total = total || areas.reduce((sum, area) => sum + area, 0);
  }

  members(facet: number): Uint32Array {
    return membersOf(this.groups, facet);
  }

  normal(facet: number): Vector {
    return vectorAt(this.edges.normals, this.seeds[facet]);
  }

  /** Visits each edge round a facet with its length, and the facet beyond it, which is -1 at a crease. */
  eachBorder(facet: number, visit: (other: number, length: number) => void): void {
    const { edges, creases, groups } = this;
    for (const triangle of this.members(facet)) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const other = creases[edge] || edges.partner[edge] < 0 ? -1 : groups.of[triangleOf(edges.partner[edge])];
        if (other !== facet) visit(other, norm(edges.vector(edge)));
      }
    }
  }

  private grow(seed: number, of: Uint32Array): void {
    const { edges, creases } = this;
    const [normal, origin] = [vectorAt(edges.normals, seed), vectorAt(edges.points, edges.from(3 * seed))];
    const facet = this.seeds.push(seed) - 1;
    const open = [seed];
    of[seed] = facet;
    for (const triangle of open) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const across = edges.partner[edge];
        if (across < 0 || creases[edge] || of[triangleOf(across)] < of.length) continue;
        const apex = vectorAt(edges.points, edges.to(edges.next(across)));
        if (dot(edges.normalAt(across), normal) < LEVEL || Math.abs(dot(minus(apex, origin), normal)) > COPLANAR)
          continue;
        of[triangleOf(across)] = facet;
        open.push(triangleOf(across));
      }
    }
  }
}
