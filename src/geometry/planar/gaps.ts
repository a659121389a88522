/** Loose ends that just miss another curve, or just pass it. */
import { indicesWhere } from "../../../host/base/arrays.js";
import { cutAt } from "./arrange.js";
import { distance, lengthOf, nearestOn, pointOn } from "./bezier.js";
import type { Point } from "./curve.js";
import { Links } from "./links.js";
import { isPoint, type Network, type Piece } from "./network.js";

/** A gap is closed only if it is under this share of the run of curve that ends at it. */
const GAP_SHARE = 0.25;

interface LooseEnd {
  readonly node: number;
  /** From it to the next junction or loose end. */
  readonly run: Piece[];
  readonly length: number;
  readonly isAttached: boolean;
}

function looseEnds(network: Network): LooseEnd[] {
  const curves = network.pieces.filter((piece) => !isPoint(piece));
  const links = new Links(curves, network.nodeCount);
  return Array.from(
    indicesWhere(network.nodeCount, (node) => links.degree(node) === 1),
    (node) => {
      const halves = links.run(links.leaving(node)[0]);
      const run = halves.map((half) => curves[half >> 1]);
      const length = run.reduce((sum, piece) => sum + lengthOf(network.span(piece)), 0);
      return { node, run, length, isAttached: links.degree(links.target(halves[halves.length - 1])) > 1 };
    },
  );
}

export function trimOvershoots(network: Network): void {
  const trimmed = new Set<Piece>();
  for (const { node, run, length, isAttached } of looseEnds(network)) {
    if (length > (isAttached ? network.widestGap : network.tolerance)) continue;
    for (const piece of run) trimmed.add(piece);
    if (isAttached && length > network.tolerance) network.note("overshoot", network.at(node));
  }
  network.pieces = network.pieces.filter((piece) => !trimmed.has(piece));
}

/** Moves loose ends onto each other, the nearest first, and then those that are left onto curves. */
export function closeGaps(network: Network): void {
  const ends = new Map(looseEnds(network).map((end) => [end.node, end]));
  if (ends.size === 0) return;
  const { pieces } = network;
  const tree = network.tree();
  const reachOf = ({ length }: LooseEnd) => Math.min(network.widestGap, GAP_SHARE * length);
  const around = (end: LooseEnd, visit: (piece: Piece) => void) => {
    const [[x, y], reach] = [network.at(end.node), reachOf(end)];
    tree.search(x - reach, y - reach, x + reach, y + reach, (index) => isPoint(pieces[index]) || visit(pieces[index]));
  };

  const pairs: { end: LooseEnd; other: LooseEnd; gap: number }[] = [];
  for (const end of ends.values()) {
    around(end, ({ from, to }) => {
      for (const other of [ends.get(from), ends.get(to)]) {
        if (!other || other.node <= end.node) continue;
        const gap = distance(network.at(end.node), network.at(other.node));
        if (gap <= Math.min(reachOf(end), reachOf(other))) pairs.push({ end, other, gap });
      }
    });
  }
  const targets = new Map<number, number>();
  const move = (node: number, target: number) => {
    targets.set(node, target);
    ends.delete(node);
    ends.delete(target);
    if (distance(network.at(node), network.at(target)) > network.tolerance) network.note("gap", network.at(target));
  };
  for (const { end, other } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (!ends.has(end.node) || !ends.has(other.node)) continue;
    // A line stays a line when its end moves, but an arc is bent.
    if (other.run[0].inner.length > 0) move(end.node, other.node);
    else move(other.node, end.node);
  }

  const cuts = new Map<Piece, number[]>();
  for (const end of ends.values()) {
    const here = network.at(end.node);
    const own = new Set(end.run);
    let best: { piece: Piece; foot: Point } | undefined;
    around(end, (piece) => {
      if (own.has(piece)) return;
      const span = network.span(piece);
      const foot = pointOn(span, nearestOn(span, here));
      if (distance(foot, here) < (best ? distance(best.foot, here) : reachOf(end))) best = { piece, foot };
    });
    if (!best) continue;
    const { piece, foot } = best;
    const gapTo = (node: number) => distance(network.at(node), here);
    const joint = gapTo(piece.from) < gapTo(piece.to) ? piece.from : piece.to;
    const target = gapTo(joint) < reachOf(end) ? (targets.get(joint) ?? joint) : network.addNode(foot);
    if (gapTo(joint) >= reachOf(end)) cuts.set(piece, [...(cuts.get(piece) ?? []), target]);
    move(end.node, target);
  }
  network.pieces = pieces.flatMap((piece) => (cuts.has(piece) ? cutAt(network, piece, cuts.get(piece) ?? []) : piece));
  network.merge((node) => targets.get(node) ?? node);
}
