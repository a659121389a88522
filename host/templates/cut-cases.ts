/**
 * How a hex is cut along its marching-cubes polygon, and both pieces split at their midpoints (Tong and Zhang, MCHex).
 * Bit v of a pattern is set if vertex v is inside.
 *
 * A cell has 27 sites: its vertices, edges, faces and body. A site that the surface misses holds one node. One that it
 * crosses holds three: the middles of its inside, its outside and its cut. Each piece gets a hex at each of its
 * corners, which are the cell's vertices on that side and the cuts of the edges.
 */
import { across, CUBE_EDGES, VERTEX_BITS, vertexOffset } from "../base/cube.js";

export const OUTSIDE = 0;
export const INSIDE = 1;
export const CUT = 2;

export interface CutNode {
  readonly layer: number;
  /** The vertices of its site, in pairs of opposites: item i faces item length - 1 - i. */
  readonly site: readonly number[];
  /** It lies at the mean of these: 0 to 7 are the cell's vertices, and 8 + e is the cut of edge e. */
  readonly sources: readonly number[];
}

export interface CutCase {
  readonly nodes: readonly CutNode[];
  /** The edges that the surface crosses. */
  readonly edges: readonly number[];
  /** For OUTSIDE and INSIDE, eight indices into `nodes` a hex. */
  readonly hexes: readonly (readonly number[])[];
}

const VERTICES = [0, 1, 2, 3, 4, 5, 6, 7];
const AXES = [0, 1, 2];

/** One for each pattern: 1 if its inside or its outside is in several pieces, so that one polygon cannot part them. */
export const AMBIGUOUS = Uint8Array.from({ length: 256 }, (_, pattern) =>
  isConnected(pattern) && isConnected(255 - pattern) ? 0 : 1,
);

function isConnected(pattern: number): boolean {
  let reached = pattern & -pattern;
  for (let round = 0; round < 7; round++) {
    for (const [a, b] of CUBE_EDGES) if (reached & ((1 << a) | (1 << b))) reached |= pattern & ((1 << a) | (1 << b));
  }
  return reached === pattern;
}

const cases: CutCase[] = [];

/** The pattern must not be ambiguous. */
export function cutCase(pattern: number): CutCase {
  cases[pattern] ??= buildCase(pattern);
  return cases[pattern];
}

function buildCase(pattern: number): CutCase {
  const sideOf = (vertex: number) => (pattern >> vertex) & 1;
  const edges = [...CUBE_EDGES.keys()].filter((edge) => sideOf(CUBE_EDGES[edge][0]) !== sideOf(CUBE_EDGES[edge][1]));
  const nodes: CutNode[] = [];
  const numbers = new Map<string, number>();

  /** The site is the least one that holds the vertices `from` and `to`. */
  function nodeAt(from: number, to: number, layer: number): number {
    const fixed = ~(VERTEX_BITS[from] ^ VERTEX_BITS[to]);
    const site = VERTICES.filter((bits) => ((bits ^ VERTEX_BITS[from]) & fixed) === 0).map((bits) => VERTEX_BITS[bits]);
    const key = `${site} ${layer}`;
    const known = numbers.get(key);
    if (known !== undefined) return known;
    const cuts = edges.filter((edge) => CUBE_EDGES[edge].every((vertex) => site.includes(vertex)));
    const sources = [...site.filter((vertex) => sideOf(vertex) === layer), ...cuts.map((edge) => 8 + edge)];
    numbers.set(key, nodes.length);
    return nodes.push({ layer, site, sources }) - 1;
  }

  const hexes: number[][] = [[], []];
  for (const vertex of VERTICES) {
    const side = sideOf(vertex);
    hexes[side].push(...VERTICES.map((slot) => nodeAt(vertex, slot, side)));
    for (const axis of AXES.filter((along) => sideOf(across(vertex, along)) !== side)) {
      // The hex of a cut stands on the far face of the vertex's hex.
      for (const slot of VERTICES) {
        const near = vertexOffset(slot, axis) === vertexOffset(vertex, axis);
        hexes[side].push(near ? nodeAt(vertex, across(slot, axis), side) : nodeAt(vertex, slot, CUT));
      }
    }
  }
  return { nodes, edges, hexes };
}
