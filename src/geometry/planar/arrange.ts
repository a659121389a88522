/** Welds, splits and merges pieces, round after round, until they meet only at common nodes. */
import { Components } from "../../../host/base/components.js";
import type { Task } from "../../../host/base/task.js";
import { RectangleTree } from "../../../host/trees/rectangles.js";
import { type Bezier, distance, nearestOn, pointOn, sagOf, segmentDistance, split } from "./bezier.js";
import { contactOf } from "./contact.js";
import { checkSpanCount } from "./drawing.js";
import { isPoint, type Network, type Piece, strokeOf } from "./network.js";

const MAX_ROUNDS = 40;
/** In tolerances. With 1, three near nodes could each land on the edge between the other two, for ever. */
const WELD = 1.9;
/** Curves between the same nodes are one if they part by less than this share of their length, as an arc and its cubic do. */
const TWIN_SHARE = 0.001;

export async function arrange(network: Network, task: Task): Promise<void> {
  for (let round = 0; ; round++) {
    const fresh = network.pieces.find((piece) => !piece.isSettled);
    if (!fresh) return;
    if (round === MAX_ROUNDS) {
      const place = network.at(fresh.from);
      network.refuse(`the curves near ${network.text(place)} are too tangled to mend. Redraw them.`, [place]);
    }
    await new Round(network).run(task);
  }
}

/** A piece in parts, which end at the given nodes on it. */
export function cutAt(network: Network, piece: Piece, nodes: Iterable<number>): Piece[] {
  let rest = network.span(piece);
  const order = Array.from(new Set(nodes), (node) => ({ node, t: nearestOn(rest, network.at(node)) }));
  let from = piece.from;
  const parts = order
    .sort((a, b) => a.t - b.t)
    .map(({ node }) => {
      const [before, after] = split(rest, nearestOn(rest, network.at(node)));
      const part = network.part(piece, before, from, node);
      [from, rest] = [node, after];
      return part;
    });
  return [...parts, network.part(piece, rest, from, piece.to)];
}

/** A stroke that runs to and fro many times counts as doing so once. */
function netUses(uses: number[]): number[] {
  if (uses.length <= 4) return uses;
  const sums = new Map<number, number>();
  for (const use of uses) sums.set(strokeOf(use), (sums.get(strokeOf(use)) ?? 0) + (use < 0 ? -1 : 1));
  return [...sums].flatMap(([stroke, sum]) =>
    sum === 0 ? [stroke, ~stroke] : Array(Math.abs(sum)).fill(sum < 0 ? ~stroke : stroke),
  );
}

class Round {
  private readonly network: Network;
  private readonly welds: Components;
  private readonly cuts = new Map<Piece, number[]>();
  private readonly copies = new Set<Piece>();
  /** Pieces whose pairs were put off until their ends are welded. */
  private readonly waiting = new Set<Piece>();

  constructor(network: Network) {
    this.network = network;
    this.welds = new Components(network.nodeCount);
  }

  async run(task: Task): Promise<void> {
    const { network, cuts, copies, welds } = this;
    const { pieces, nodeCount } = network;
    const boxes = network.rectangles();
    const tree = new RectangleTree(boxes);
    await task.inBatches(pieces.length, 64, (from, to) => {
      for (let index = from; index < to; index++) {
        const one = pieces[index];
        if (one.isSettled || copies.has(one)) continue;
        tree.search(boxes[4 * index], boxes[4 * index + 1], boxes[4 * index + 2], boxes[4 * index + 3], (found) => {
          const other = pieces[found];
          if ((found > index || other.isSettled) && !copies.has(other)) this.compare(one, other);
        });
      }
      checkSpanCount(pieces.length + 2 * (network.nodeCount - nodeCount), network.geometry.name);
    });
    for (const piece of pieces) piece.isSettled = !this.waiting.has(piece);
    network.pieces = pieces.flatMap((piece) => {
      const nodes = cuts.get(piece);
      return copies.has(piece) ? [] : nodes ? cutAt(network, piece, nodes) : piece;
    });
    network.merge((node) => (node < nodeCount ? welds.root(node) : node));
  }

  private compare(one: Piece, other: Piece): void {
    const { network } = this;
    const tolerance = Math.min(one.tolerance, other.tolerance);
    const welded =
      this.weld(one.from, other.from, tolerance) +
      this.weld(one.from, other.to, tolerance) +
      this.weld(one.to, other.from, tolerance) +
      this.weld(one.to, other.to, tolerance);
    if (welded > 0) return void this.waiting.add(one);
    const [a, b] = [network.span(one), network.span(other)];
    const landed =
      this.land(one.from, other, b, tolerance) +
      this.land(one.to, other, b, tolerance) +
      this.land(other.from, one, a, tolerance) +
      this.land(other.to, one, a, tolerance);
    if (landed > 0 || isPoint(one) || isPoint(other)) return;

    const shared = [one.from, one.to].filter((node) => node === other.from || node === other.to);
    if (shared.length === 2 && this.areTwins(a, b, tolerance)) {
      one.uses = netUses(one.uses.concat(one.from === other.from ? other.uses : other.uses.map((use) => ~use)));
      this.copies.add(other);
      return;
    }
    const ends = shared.map((node) => network.at(node));
    const contact = contactOf(a, b, ends, tolerance);
    if (!contact) return;
    const node = network.addNode(contact.point);
    if (contact.crosses) network.crossings.push(node);
    this.cut(one, node);
    this.cut(other, node);
  }

  private weld(one: number, other: number, tolerance: number): number {
    const { xy } = this.network;
    const squared = (xy[2 * one] - xy[2 * other]) ** 2 + (xy[2 * one + 1] - xy[2 * other + 1]) ** 2;
    if (one === other || squared > (WELD * tolerance) ** 2) return 0;
    this.welds.join(one, other);
    return 1;
  }

  /** Cuts the piece at the node, if that is on it. */
  private land(node: number, piece: Piece, span: Bezier, tolerance: number): number {
    if (node === piece.from || node === piece.to) return 0;
    const point = this.network.at(node);
    const gap = segmentDistance(point[0], point[1], span[0], span[1], span[span.length - 3], span[span.length - 2]);
    if (gap > tolerance + sagOf(span)) return 0;
    if (span.length > 6 && distance(point, pointOn(span, nearestOn(span, point))) > tolerance) return 0;
    this.cut(piece, node);
    return 1;
  }

  private cut(piece: Piece, node: number): void {
    const nodes = this.cuts.get(piece);
    if (nodes) nodes.push(node);
    else this.cuts.set(piece, [node]);
  }

  private areTwins(one: Bezier, other: Bezier, tolerance: number): boolean {
    if (one.length === 6 && other.length === 6) return true;
    const chord = distance(pointOn(one, 0), pointOn(one, 1));
    const reach = Math.max(2 * tolerance, Math.min(this.network.widestGap, TWIN_SHARE * chord));
    return [0.2, 0.4, 0.6, 0.8].every((t) => {
      const point = pointOn(one, t);
      return distance(point, pointOn(other, nearestOn(other, point))) <= reach;
    });
  }
}
