/** The surface that is remeshed: its lines (creases, borders and rims), its corners, and the pieces between them. */
import { bucketsOf, gather, marked } from "../base/arrays.js";
import { Components } from "../base/components.js";
import { equalRows, type Groups, groupsOf, membersOf } from "../base/groups.js";
import { nextEdge, triangleOf } from "../base/half-edges.js";
import { angleBetween, minus, vectorAt } from "../base/vectors.js";
import { type Bvh, buildBvh } from "../trees/bvh.js";
import { type Forest, forestOf } from "../trees/forest.js";

export const NONE = -1;
/** A vertex's rank. */
export const FREE = 0;
export const ON_LINE = 1;
export const CORNER = 2;

/** A line that turns by more than this has a corner. */
const KINK = (35 * Math.PI) / 180;

/** Triangles in a local frame. Edge 3t + k runs from vertex k of triangle t to the next. */
export interface Faceted {
  readonly points: Float64Array;
  readonly triangles: Uint32Array;
  /** One an edge, and negative unless just one other has its ends. */
  readonly partner: Int32Array;
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  /** One an edge: the angle by which the surface turns. */
  readonly bends: Float32Array;
}

/** Pieces and lines are named by their roots in the guide. */
export interface Ground {
  readonly facets: Faceted;
  readonly bvh: Bvh;
  /** The `source` of a piece's tree names triangles, and that of a line's names edges. */
  readonly guide: Forest;
  /** One a triangle: its piece, and its place in the guide. */
  readonly pieces: Int32Array;
  readonly places: Uint32Array;
  /** One an edge: its line, or NONE. */
  readonly lines: Int32Array;
  /** One a vertex. */
  readonly ranks: Uint8Array;
}

/** `creases` lists one half or both of each edge to keep. Those that do not join two triangles of one way round are kept too. */
export function groundOf(facets: Faceted, bvh: Bvh, creases: Uint32Array): Ground {
  const { points, triangles, partner } = facets;
  const isKept = new Uint8Array(partner.length);
  for (let edge = 0; edge < partner.length; edge++) {
    if (partner[edge] < 0 || triangles[partner[edge]] === triangles[edge]) isKept[edge] = 1;
  }
  for (const edge of creases) isKept[edge] = isKept[partner[edge]] = 1;
  const sets = new Components(triangles.length / 3);
  for (let edge = 0; edge < partner.length; edge++) {
    if (!isKept[edge]) sets.join(triangleOf(edge), triangleOf(partner[edge]));
  }
  const smooth = groupsOf(sets, triangles.length / 3);

  const kept = marked(isKept);
  const ends = [Math.min, Math.max].map((pick) => kept.map((edge) => pick(triangles[edge], triangles[nextEdge(edge)])));
  const segments = equalRows(ends, points.length / 3);
  const edges = new Uint32Array(segments.count).map((_, segment) => kept[segments.items[segments.starts[segment]]]);
  const { ranks, chains } = chainsOf(facets, edges);

  const trees: Bvh[] = [];
  function plant(ids: Uint32Array, corners: Uint32Array): void {
    const tree = ids.length === smooth.of.length && trees.length === 0 ? bvh : buildBvh(points, corners);
    trees.push({ ...tree, source: gather(ids, 1, tree.source) });
  }
  for (let piece = 0; piece < smooth.count; piece++) {
    const ids = membersOf(smooth, piece);
    plant(ids, gather(triangles, 3, ids));
  }
  for (let chain = 0; chain < chains.count; chain++) {
    const ids = gather(edges, 1, membersOf(chains, chain));
    plant(
      ids,
      new Uint32Array(3 * ids.length).map((_, at) => triangles[at % 3 ? nextEdge(ids[triangleOf(at)]) : ids[at / 3]]),
    );
  }
  const guide = forestOf(trees);
  const places = new Uint32Array(smooth.of.length);
  for (let place = 0; place < places.length; place++) places[guide.source[place]] = place;
  const lines = new Int32Array(partner.length).fill(NONE);
  for (const [at, edge] of kept.entries()) lines[edge] = guide.roots[smooth.count + chains.of[segments.of[at]]];
  return { facets, bvh, guide, pieces: new Int32Array(gather(guide.roots, 1, smooth.of)), places, lines, ranks };
}

/** Joins edges into chains that run from corner to corner. */
function chainsOf({ points, triangles }: Faceted, edges: Uint32Array): { ranks: Uint8Array; chains: Groups } {
  const ends = new Uint32Array(2 * edges.length).map(
    (_, at) => triangles[at & 1 ? nextEdge(edges[at >> 1]) : edges[at >> 1]],
  );
  const ranks = new Uint8Array(points.length / 3);
  const { starts, items } = bucketsOf(ends, ranks.length);
  const sets = new Components(edges.length);
  const away = (end: number) => minus(vectorAt(points, ends[end ^ 1]), vectorAt(points, ends[end]));
  for (const vertex of ends) {
    const [one, other] = [items[starts[vertex]], items[starts[vertex] + 1]];
    const isSmooth = starts[vertex + 1] - starts[vertex] === 2 && angleBetween(away(one), away(other)) > Math.PI - KINK;
    ranks[vertex] = isSmooth ? ON_LINE : CORNER;
    if (isSmooth) sets.join(one >> 1, other >> 1);
  }
  return { ranks, chains: groupsOf(sets, edges.length) };
}
