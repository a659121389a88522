/** Ties each boundary node to a corner, a crease or a smooth piece, and puts it there. */
import { indicesWhere } from "../../../host/base/arrays.js";
import { minus, norm, vectorAt } from "../../../host/base/vectors.js";
import { FIXED, FOLLOWS, SLIDES } from "../../../host/kernels/workpiece.js";
import { ClosestPoint } from "../../../host/trees/closest.js";
import { LatticeSet } from "../../../host/trees/lattice.js";
import type { Corner, Features } from "../../geometry/features/features.js";
import type { Layout } from "../layout.js";
import type { LabelledSkin } from "./labels.js";

/** What the kernels need to keep nodes where they belong. */
export interface Binding {
  readonly freedom: Uint8Array;
  readonly roots: Uint32Array;
  /** By node, the index of its corner. */
  readonly corners: ReadonlyMap<number, number>;
}

/** A node goes to a crease or a corner that is within this many sizes. */
const REACH = 1.6;

export function bindNodes(
  points: Float64Array,
  given: Uint8Array,
  skin: LabelledSkin,
  layout: Layout,
  features: Features,
): Binding {
  const freedom = given.slice();
  const roots = new Uint32Array(freedom.length);
  const closest = new ClosestPoint(features.forest);
  const boundary = indicesWhere(freedom.length, (node) => freedom[node] === SLIDES);
  const corners = matchCorners(
    points,
    boundary.filter((node) => skin.labelsAt(node).length > 1),
    skin,
    layout,
    features,
  );

  for (const node of boundary) {
    const corner = corners.get(node);
    if (corner !== undefined) {
      freedom[node] = FIXED;
      points.set(features.corners[corner].point, 3 * node);
      continue;
    }
    const place = vectorAt(points, node);
    const labels = skin.labelsAt(node);
    /** The nearest of some trees, if any is within reach. */
    const nearest = (candidates: (number | undefined)[], within: number) => {
      let [best, reach]: [number | undefined, number] = [undefined, within];
      for (const root of candidates) {
        if (root !== undefined && closest.findAnywhere(...place, reach, root))
          [best, reach] = [root, Math.sqrt(closest.squared)];
      }
      return best;
    };
    let crease: number | undefined;
    if (labels.length > 1) {
      const reach = REACH * layout.sizeAt(points, 3 * node);
      const shared = labels.flatMap((one, at) =>
        labels.slice(at + 1).map((other) => features.charts[one].borders.get(other)),
      );
      const creases = shared.map((border) => border?.creaseRoot);
      const found = nearest([...creases, ...shared.map((border) => border?.seamRoot)], reach);
      // Charts that do not meet have lost a narrow one between them. One of its creases is still worth keeping.
      if (found === undefined) crease = nearest([features.creaseRoot], reach);
      else if (creases.includes(found)) crease = found;
    }
    const chartRoots = labels.map((label) => features.charts[label].root);
    const root = crease ?? (labels.length > 1 ? nearest(chartRoots, Infinity) : undefined) ?? chartRoots[0];
    closest.findAnywhere(...place, Infinity, root);
    points.set([closest.x, closest.y, closest.z], 3 * node);
    freedom[node] = crease === undefined ? SLIDES : FOLLOWS;
    roots[node] = crease ?? features.charts[labels[chartRoots.indexOf(root)]].pieceRoot;
  }
  return { freedom, roots, corners };
}

/** Pairs corners with nodes where borders run: first those that have the same charts, and of them the nearest. */
function matchCorners(
  points: Float64Array,
  nodes: Uint32Array,
  skin: LabelledSkin,
  layout: Layout,
  { corners }: Features,
) {
  const pitch = 2 * REACH * layout.sizes.size;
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
    const [labels, size] = [skin.labelsAt(node), layout.sizeAt(points, 3 * node)];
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
