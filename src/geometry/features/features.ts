/** The creases and corners of a surface, the charts between them, and a search tree for each. */
import { bucketsOf, gather, indicesWhere } from "../../../host/base/arrays.js";
import { angleBetween, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { type Bvh, buildBvh } from "../../../host/trees/bvh.js";
import { type Forest, forestOf } from "../../../host/trees/forest.js";
import { chartsOf, type Partition, smoothPieces, withBorders } from "./charts.js";
import { findCreases, SHARP, valences } from "./creases.js";
import type { Edges } from "./edges.js";
import { type Plane, planesAcross } from "./planes.js";

/** Trees are named by their roots in the forest. */
export interface Chart {
  readonly root: number;
  /** The whole smooth piece that it is part of. */
  readonly pieceRoot: number;
  /** By the chart on the other side. */
  readonly borders: Map<number, Border>;
  readonly corners: Corner[];
}

/** Where two charts meet: along a crease, along a seam that only ends one that fades, or both. */
export interface Border {
  readonly creaseRoot?: number;
  readonly seamRoot?: number;
}

export interface Corner {
  readonly point: Vector;
  /** The angle that each chart has there. */
  readonly angles: Map<number, number>;
}

export interface Features {
  readonly edges: Edges;
  readonly chartOf: Uint32Array;
  readonly charts: readonly Chart[];
  readonly corners: readonly Corner[];
  /** One of the two edges of each piece of crease. */
  readonly creases: Uint32Array;
  /** The `source` of a chart's tree names triangles, and that of a border's names edges. */
  readonly forest: Forest;
  /** All creases. */
  readonly creaseRoot: number;
  /** The number of the curve that each tree of creases between two charts holds. */
  readonly curveNumbers: ReadonlyMap<number, number>;
  /** The flat faces across each axis. */
  readonly planes: readonly (readonly Plane[])[];
}

/** The borders of `patches` count as creases. Undefined for a surface without any. See `findCreases`. */
export function findFeatures(edges: Edges, patches: Uint32Array, angle?: number, half = 1): Features | undefined {
  const { partner, points, triangles } = edges;
  const sharp = findCreases(edges, angle, half);
  const flags = withBorders(edges, sharp, patches);
  const creases = indicesWhere(flags.length, (edge) => flags[edge] === 1 && partner[edge] > edge);
  if (creases.length === 0) return undefined;

  const trees: Bvh[] = [];
  let nodes = 0;
  function plant(ids: Uint32Array, corners: Uint32Array): number {
    const tree = buildBvh(points, corners);
    trees.push({ ...tree, source: gather(ids, 1, tree.source) });
    nodes += tree.links.length / 8;
    return nodes - tree.links.length / 8;
  }
  const plantFaces = (ids: Uint32Array) => plant(ids, gather(triangles, 3, ids));
  const plantCurve = (ids: Uint32Array) =>
    plant(
      ids,
      new Uint32Array(3 * ids.length).map((_, at) => (at % 3 ? edges.to(ids[(at / 3) | 0]) : edges.from(ids[at / 3]))),
    );

  const [pieces, partition] = [smoothPieces(edges, flags), chartsOf(edges, flags)];
  const pieceMembers = membersOf(pieces);
  const pieceRoots = pieceMembers.map(plantFaces);
  const charts = membersOf(partition).map((ids): Chart => {
    const piece = pieces.of[ids[0]];
    const root = ids.length === pieceMembers[piece].length ? pieceRoots[piece] : plantFaces(ids);
    return { root, pieceRoot: pieceRoots[piece], borders: new Map(), corners: [] };
  });
  const curveNumbers = new Map<number, number>();
  for (const [key, ids] of borderEdges(edges, partition)) {
    const [creaseRoot, seamRoot] = [1, 0].map((flag) => {
      const chosen = Uint32Array.from(ids.filter((edge) => flags[edge] === flag));
      return chosen.length > 0 ? plantCurve(chosen) : undefined;
    });
    if (creaseRoot !== undefined) curveNumbers.set(creaseRoot, curveNumbers.size);
    const [one, other] = [Math.floor(key / partition.count), key % partition.count];
    charts[one].borders.set(other, { creaseRoot, seamRoot });
    charts[other].borders.set(one, { creaseRoot, seamRoot });
  }
  const creaseRoot = plantCurve(creases);
  const corners = findCorners(edges, flags, sharp, partition.of, angle ?? SHARP);
  for (const corner of corners) for (const chart of corner.angles.keys()) charts[chart].corners.push(corner);
  const planes = [0, 1, 2].map((axis) => planesAcross(edges, axis));
  return {
    edges,
    chartOf: partition.of,
    charts,
    corners,
    creases,
    forest: forestOf(trees),
    creaseRoot,
    curveNumbers,
    planes,
  };
}

function membersOf({ of, count }: Partition): Uint32Array[] {
  const { starts, items } = bucketsOf(of, count);
  return Array.from({ length: count }, (_, set) => items.subarray(starts[set], starts[set + 1]));
}

function borderEdges({ partner }: Edges, { of, count }: Partition): Map<number, number[]> {
  const borders = new Map<number, number[]>();
  for (let edge = 0; edge < partner.length; edge++) {
    const [here, there] = [of[(edge / 3) | 0], of[(partner[edge] / 3) | 0]];
    if (partner[edge] < 0 || here >= there) continue;
    const ids = borders.get(here * count + there) ?? [];
    ids.push(edge);
    borders.set(here * count + there, ids);
  }
  return borders;
}

/** Where three creases meet, or a sharp one has a kink. */
function findCorners(
  edges: Edges,
  creases: Uint8Array,
  sharp: Uint8Array,
  chartOf: Uint32Array,
  kink: number,
): Corner[] {
  const counts = valences(edges, creases);
  const { starts, items } = bucketsOf(edges.triangles, counts.length);
  return Array.from(indicesWhere(counts.length, (vertex) => counts[vertex] > 1)).flatMap((vertex) => {
    const leaving = items.subarray(starts[vertex], starts[vertex + 1]);
    const [one, other] = leaving.filter((edge) => creases[edge]);
    const turn = Math.PI - angleBetween(edges.vector(one), edges.vector(other));
    if (counts[vertex] === 2 && !(sharp[one] && sharp[other] && turn > kink)) return [];
    const angles = new Map<number, number>();
    for (const edge of leaving) {
      const angle = Math.PI - angleBetween(edges.vector(edges.next(edges.next(edge))), edges.vector(edge));
      angles.set(chartOf[(edge / 3) | 0], (angles.get(chartOf[(edge / 3) | 0]) ?? 0) + angle);
    }
    return [{ point: vectorAt(edges.points, vertex), angles }];
  });
}
