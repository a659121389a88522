/** Curves that have one face on both sides: lines to keep, strays, or loops that were meant to be closed. */
import { greatest } from "../../../host/base/arrays.js";
import { Components } from "../../../host/base/components.js";
import { RectangleTree } from "../../../host/trees/rectangles.js";
import { distance, emptyRectangle, include, lengthOf, type Rectangle } from "./bezier.js";
import type { Point } from "./curve.js";
import type { Faces } from "./faces.js";
import type { Network } from "./network.js";
import { VOID } from "./outline.js";

/** Open curves that would close with gaps under this share of their length are taken for a loop. */
const OPEN_SHARE = { inside: 0.15, outside: 0.4 };

interface Bundle {
  readonly pieces: number[];
  readonly box: Rectangle;
  readonly face: number;
  length: number;
  /** Between loose ends that are nearest to each other. */
  readonly gaps: [Point, Point][];
  isLoop: boolean;
}

/** Takes strays and open loops out of `isKept`. Refuses a drawing whose main outline is open. */
export function dropOpenCurves(network: Network, faces: Faces, regions: Int32Array, isKept: Uint8Array): void {
  const meshed = emptyRectangle();
  const corners: Point[] = [];
  for (const [half, face] of faces.of.entries()) {
    if (regions[face] === VOID) continue;
    const corner = network.at(faces.links.origins[half]);
    include(meshed, ...corner);
    corners[face] = corner;
  }
  for (const { pieces, box, face, length, gaps, isLoop } of bundlesOf(network, faces, isKept)) {
    const isOutside = regions[face] === VOID;
    const widths = gaps.map((gap) => distance(...gap));
    const share = widths.reduce((sum, width) => sum + width, 0) / length;
    const isOpenLoop = isLoop && share < OPEN_SHARE[isOutside ? "outside" : "inside"];
    const widest = gaps[widths.indexOf(greatest(Float64Array.from(widths)))];
    const holds = ([x, y]: Point) => x > box[0] && y > box[1] && x < box[2] && y < box[3];
    if (
      isOutside &&
      widest &&
      (corners.length === 0 || (isOpenLoop && (sizeOf(box) > sizeOf(meshed) / 2 || corners.some(holds))))
    ) {
      const [from, to] = widest.map((end) => network.text(end));
      const gap = `there is a gap of ${Number(distance(...widest).toPrecision(3))} between ${from} and ${to}`;
      const others = gaps.length > 1 ? `, and ${gaps.length - 1} more` : "";
      network.refuse(`the outline is open: ${gap}${others}. Join the ends, so that it encloses an area.`, gaps.flat());
    }
    if (!isOutside && !(isOpenLoop && network.geometry.fill === "nested")) continue;
    for (const piece of pieces) isKept[piece] = 0;
    network.note(isOpenLoop ? "unclosed" : "stray", widest?.[0] ?? network.at(network.pieces[pieces[0]].from));
  }
}

const sizeOf = (box: Rectangle): number => Math.max(box[2] - box[0], box[3] - box[1]);

/** The open curves, in sets that nodes and gaps join; the longest first. */
function bundlesOf(network: Network, faces: Faces, isKept: Uint8Array): Bundle[] {
  const { of, links } = faces;
  const open = [...network.pieces.keys()].filter((piece) => isKept[piece] && of[2 * piece] === of[2 * piece + 1]);
  if (open.length === 0) return [];
  // Sets of halves: an open curve may end on both sides of a loop.
  const sets = new Components(of.length);
  const firstAt = new Map<number, number>();
  const ends: number[] = [];
  for (const half of open.flatMap((piece) => [2 * piece, 2 * piece + 1])) {
    const key = links.origins[half] * faces.areas.length + of[half];
    if (!firstAt.has(key)) firstAt.set(key, half);
    sets.join(half, half ^ 1);
    sets.join(half, firstAt.get(key) ?? half);
    if (links.degree(links.origins[half]) === 1) ends.push(half);
  }
  const places = ends.map((half) => network.at(links.origins[half]));
  const nearest = nearestOthers(places, network, (a, b) => of[ends[a]] === of[ends[b]]);
  const gaps = [...nearest.entries()].filter(([end, other]) => end < other && nearest[other] === end);
  for (const [end, other] of gaps) sets.join(ends[end], ends[other]);

  const bundles = new Map<number, Bundle>();
  const bundleOf = (half: number): Bundle => {
    const fresh = { pieces: [], box: emptyRectangle(), face: of[half], length: 0, gaps: [], isLoop: false };
    const bundle = bundles.get(sets.root(half)) ?? fresh;
    bundles.set(sets.root(half), bundle);
    return bundle;
  };
  for (const piece of open) {
    const bundle = bundleOf(2 * piece);
    bundle.pieces.push(piece);
    bundle.length += lengthOf(faces.span(2 * piece));
    for (const half of [2 * piece, 2 * piece + 1]) include(bundle.box, ...network.at(links.origins[half]));
  }
  const joined = new Components(network.nodeCount);
  for (const { from, to } of network.pieces) joined.join(from, to);
  for (const [end, other] of gaps) {
    const bundle = bundleOf(ends[end]);
    bundle.gaps.push([places[end], places[other]]);
    if (!joined.join(links.origins[ends[end]], links.origins[ends[other]])) bundle.isLoop = true;
  }
  // Two lines side by side, or two cracks that run towards each other, enclose nothing.
  for (const bundle of bundles.values()) bundle.isLoop &&= bundle.pieces.length > 2;
  return [...bundles.values()].sort((a, b) => b.length - a.length);
}

/** For each point, the nearest other one that `fits`; or -1. */
function nearestOthers(points: Point[], network: Network, fits: (one: number, other: number) => boolean): number[] {
  const tree = new RectangleTree(Float64Array.from(points.flatMap((point) => [...point, ...point])));
  return points.map((point, one) => {
    let [best, least] = [-1, Infinity];
    for (let reach = network.size / 4096; reach < 8 * network.size && least > reach / 2; reach *= 2) {
      tree.search(point[0] - reach, point[1] - reach, point[0] + reach, point[1] + reach, (other) => {
        const gap = distance(point, points[other]);
        if (other !== one && gap < least && fits(one, other)) [best, least] = [other, gap];
      });
    }
    return best;
  });
}
