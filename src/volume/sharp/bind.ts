/** Ties each boundary node to a corner, a crease or a smooth piece, and puts it there. */
import { greatest, indicesWhere } from "../../../host/base/arrays.js";
import { minus, norm, type Vector, vectorAt } from "../../../host/base/vectors.js";
import { FIXED, FOLLOWS, SLIDES } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import type { Bvh } from "../../../host/trees/bvh.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import { DEGREE } from "../../geometry/features/creases.js";
import type { Corner, Features } from "../../geometry/features/features.js";
import type { SizeAt } from "../layout.js";
import type { LabelledSkin } from "./labelled-skin.js";

/** What the kernels need to keep nodes where they belong. */
export interface Ties {
  readonly freedom: Uint8Array;
  readonly roots: Uint32Array;
  readonly surface: Bvh;
  /** By node, the index of its corner. */
  readonly corners: ReadonlyMap<number, number>;
}

/** A draft whose boundary is on the surface already, if it has ties. */
export interface TiedDraft extends Draft {
  readonly ties?: Ties;
}

/** A node goes to a crease or a corner that is within this many sizes. */
const REACH = 1.6;
/** The two hexes around a groove with more solid than this would be all but flat. The mesh ends short of its root. */
const CLEFT = 328 * DEGREE;

/** Nodes that have ties in `earlier` keep them. */
export function bindNodes(draft: Draft, skin: LabelledSkin, sizeAt: SizeAt, features: Features, earlier?: Ties): Ties {
  const { points } = draft;
  const { charts, forest } = features;
  const first = earlier?.freedom.length ?? 0;
  const [freedom, roots] = [draft.freedom.slice(), new Uint32Array(draft.freedom.length)];
  freedom.set(earlier?.freedom ?? []);
  roots.set(earlier?.roots ?? []);
  const boundary = indicesWhere(freedom.length, (node) => node >= first && freedom[node] === SLIDES);
  const onBorders = boundary.filter((node) => skin.labelsAt(node).length > 1);
  const corners = earlier?.corners ?? matchCorners(points, onBorders, skin, sizeAt, features);
  const closest = new ClosestPoint(forest);

  /** The nearest of some trees, if any is within reach. */
  function nearest(place: Vector, candidates: (number | undefined)[], within: number): number | undefined {
    let [best, reach]: [number | undefined, number] = [undefined, within];
    for (const root of candidates) {
      if (root === undefined || !closest.findAnywhere(...place, reach, root)) continue;
      [best, reach] = [root, Math.sqrt(closest.squared)];
    }
    return best;
  }

  function creaseFor(place: Vector, labels: number[]): number | undefined {
    const reach = REACH * sizeAt(place, 0);
    const shared = labels.flatMap((one, at) => labels.slice(at + 1).map((other) => charts[one].borders.get(other)));
    const creases = shared.map((border) => border?.creaseRoot);
    const found = nearest(place, [...creases, ...shared.map((border) => border?.seamRoot)], reach);
    // Charts that do not meet have lost a narrow one between them. One of its creases is still worth keeping.
    if (found === undefined) return nearest(place, [features.creaseRoot], reach);
    return creases.includes(found) ? found : undefined;
  }

  function isCleft(place: Vector, root: number): boolean {
    closest.findAnywhere(...place, Infinity, root);
    return features.edges.dihedral(forest.source[closest.triangle]) > CLEFT && draft.outsideCount === 0;
  }

  for (const node of boundary) {
    const corner = corners.get(node);
    if (corner !== undefined) {
      freedom[node] = FIXED;
      points.set(features.corners[corner].point, 3 * node);
      continue;
    }
    const place = vectorAt(points, node);
    const labels = skin.labelsAt(node);
    const found = labels.length > 1 ? creaseFor(place, labels) : undefined;
    const crease = found === undefined || isCleft(place, found) ? undefined : found;
    const chartRoots = labels.map((label) => charts[label].root);
    const root = crease ?? (labels.length > 1 ? nearest(place, chartRoots, Infinity) : undefined) ?? chartRoots[0];
    closest.findAnywhere(...place, Infinity, root);
    points.set([closest.x, closest.y, closest.z], 3 * node);
    freedom[node] = crease === undefined ? SLIDES : FOLLOWS;
    roots[node] = crease ?? charts[labels[chartRoots.indexOf(root)]].pieceRoot;
  }
  return { freedom, roots, corners, surface: forest };
}

/** Pairs corners with nodes where borders run: first those that have the same charts, and of them the nearest. */
function matchCorners(
  points: Float64Array,
  nodes: Uint32Array,
  skin: LabelledSkin,
  sizeAt: SizeAt,
  { corners }: Features,
) {
  const pitch = 3 * REACH * greatest(Float64Array.from(nodes, (node) => sizeAt(points, 3 * node)));
  const cells = new LatticeSet();
  const members: number[][] = [];
  for (const [index, { point }] of corners.entries()) {
    for (let step = 0; step < 8; step++) {
      const [i, j, k] = point.map((value, axis) => Math.floor(value / pitch - 0.5) + ((step >> axis) & 1));
      const cell = cells.add(i, j, k);
      members[cell] ??= [];
      members[cell].push(index);
    }
  }
  const pairs: { node: number; index: number; cost: number }[] = [];
  for (const node of nodes) {
    const place = vectorAt(points, node);
    const [i, j, k] = place.map((value) => Math.floor(value / pitch));
    const [labels, size] = [skin.labelsAt(node), sizeAt(points, 3 * node)];
    for (const index of members[cells.find(i, j, k)] ?? []) {
      const { point, angles }: Corner = corners[index];
      const distance = norm(minus(point, place)) / size;
      const shared = labels.filter((label) => angles.has(label)).length;
      if (shared < 2 || distance > (shared > 2 ? 1.5 : 1) * REACH) continue;
      pairs.push({ node, index, cost: distance + 2 * (angles.size + labels.length - 2 * shared) });
    }
  }
  const matched = new Map<number, number>();
  const taken = new Set<number>();
  for (const { node, index } of pairs.sort((a, b) => a.cost - b.cost)) {
    if (matched.has(node) || taken.has(index)) continue;
    matched.set(node, index);
    taken.add(index);
  }
  return matched;
}
