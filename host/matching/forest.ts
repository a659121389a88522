import { Agenda } from "./agenda.js";
import { Blossoms, EVEN, FREE, ODD } from "./blossoms.js";
import { COST_SCALE, type Graph } from "./graph.js";

/**
 * An alternating tree from every unmatched node. All duals change at one pace, so the search is a list of events: an
 * edge loses its slack, or an odd blossom its dual. An event may be stale, and is checked when its time comes.
 */
export class Forest {
  readonly blossoms: Blossoms;
  /** The matched half-edge that leaves each outermost blossom, or -1. Those inside follow from it. */
  readonly mate: Int32Array;
  private trees = 0;
  private readonly graph: Graph;
  private readonly agenda: Agenda;
  /** The half-edge from an odd blossom towards its root. */
  private readonly up: Int32Array;
  private readonly tree: Int32Array;
  /** The members of each tree, in a ring. */
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;

  constructor(graph: Graph, duals: Float64Array, mates: Int32Array) {
    this.graph = graph;
    this.blossoms = new Blossoms(duals);
    const { capacity } = this.blossoms;
    this.agenda = new Agenda(graph.costs.length + capacity);
    [this.mate, this.up, this.tree, this.after, this.before, this.seen] = [0, 0, 0, 0, 0, 0].map(
      () => new Int32Array(capacity),
    );
    this.mate.set(mates);
    for (let node = 0; node < mates.length; node++) {
      if (mates[node] >= 0) continue;
      this.tree[node] = this.after[node] = this.before[node] = node;
      this.blossoms.setRate(node, EVEN, 0);
      this.trees++;
    }
    for (let node = 0; node < mates.length; node++) if (mates[node] < 0) this.watch(node);
  }

  /** Handles one event. False once the matching can grow no more. */
  step(): boolean {
    const event = this.trees > 1 ? this.agenda.next() : -1;
    if (event < 0) return false;
    const edgeCount = this.graph.costs.length;
    if (event < edgeCount) this.onEdge(event);
    else this.onBlossom(event - edgeCount);
    return true;
  }

  private onEdge(edge: number): void {
    const { blossoms, graph } = this;
    const delay = this.delayOf(edge);
    if (delay > 0) {
      this.agenda.add(edge, delay);
      return;
    }
    const half = blossoms.rateAt(graph.ends[2 * edge]) === EVEN ? 2 * edge : 2 * edge + 1;
    const [from, to] = [this.beyond(half ^ 1), this.beyond(half)];
    if (blossoms.rateOf(to) === FREE) this.grow(from, half);
    else if (this.tree[from] === this.tree[to]) this.shrink(half);
    else {
      this.augment(half);
      this.augment(half ^ 1);
    }
  }

  private onBlossom(blossom: number): void {
    if (!this.blossoms.isOutermost(blossom) || this.blossoms.rateOf(blossom) !== ODD) return;
    const delay = this.blossoms.ownDual(blossom, this.agenda.now);
    if (delay > 0) this.agenda.add(this.graph.costs.length + blossom, delay);
    else this.expand(blossom);
  }

  private grow(from: number, half: number): void {
    const odd = this.beyond(half);
    const even = this.beyond(this.mate[odd]);
    this.up[odd] = half ^ 1;
    this.join(odd, ODD, from);
    this.join(even, EVEN, from);
    this.watch(even);
  }

  /** Flips the path from a half-edge's start to its root, and frees that tree. */
  private augment(half: number): void {
    const { mate, up, blossoms } = this;
    const start = this.beyond(half ^ 1);
    let even = start;
    for (let taken = half; ; ) {
      const old = mate[even];
      mate[even] = taken;
      if (old < 0) break;
      const odd = this.beyond(old);
      mate[odd] = up[odd];
      taken = up[odd] ^ 1;
      even = this.beyond(up[odd]);
    }
    const odds: number[] = [];
    let member = start;
    do {
      if (blossoms.rateOf(member) === ODD) odds.push(member);
      blossoms.setRate(member, FREE, this.agenda.now);
      member = this.after[member];
    } while (member !== start);
    for (const odd of odds) this.watch(odd);
    this.trees--;
  }

  /** Makes a blossom of the ring that a half-edge closes in a tree. */
  private shrink(half: number): void {
    const [from, to] = [this.beyond(half ^ 1), this.beyond(half)];
    const base = this.commonAncestor(from, to);
    const [ring, links]: number[][] = [[], []];
    for (let at = from; at !== base; at = this.beyond(this.rootward(at))) {
      ring.push(at);
      links.push(this.rootward(at) ^ 1);
    }
    ring.push(base);
    ring.reverse();
    links.reverse().push(half);
    for (let at = to; at !== base; at = this.beyond(this.rootward(at))) {
      ring.push(at);
      links.push(this.rootward(at));
    }
    const odds = ring.filter((child) => this.blossoms.rateOf(child) === ODD);
    for (const child of ring) this.blossoms.setRate(child, FREE, this.agenda.now);
    const blossom = this.blossoms.close(ring, links);
    this.mate[blossom] = this.mate[base];
    this.join(blossom, EVEN, base);
    for (const child of ring) this.leave(child);
    for (const odd of odds) this.watch(odd);
  }

  /** Opens an odd blossom. The even way round its ring stays in the tree, and the rest is freed in pairs. */
  private expand(blossom: number): void {
    const { blossoms, mate, up } = this;
    const { link, sibling } = blossoms;
    blossoms.setRate(blossom, FREE, this.agenda.now);
    blossoms.open(blossom);
    const ring = [this.beyond(mate[blossom] ^ 1)];
    for (let child = sibling[ring[0]]; child !== ring[0]; child = sibling[child]) ring.push(child);
    mate[ring[0]] = mate[blossom];
    for (let at = 1; at < ring.length; at += 2) {
      mate[ring[at]] = link[ring[at]];
      mate[ring[at + 1]] = link[ring[at]] ^ 1;
    }
    const entry = ring.indexOf(this.beyond(up[blossom] ^ 1));
    const step = entry % 2 === 0 ? -1 : 1;
    up[ring[entry]] = up[blossom];
    this.join(ring[entry], ODD, blossom);
    for (let at = entry; at % ring.length !== 0; at += 2 * step) {
      const [even, odd] = [ring[at + step], ring[(at + 2 * step) % ring.length]];
      up[odd] = step > 0 ? link[even] ^ 1 : link[odd];
      this.join(even, EVEN, blossom);
      this.join(odd, ODD, blossom);
    }
    this.leave(blossom);
    for (const child of ring) if (blossoms.rateOf(child) !== ODD) this.watch(child);
  }

  /** Climbs from two even blossoms by turns, so that the cost is that of the ring and not of the tree's depth. */
  private commonAncestor(one: number, other: number): number {
    const stamp = ++this.stamp;
    for (let [at, waiting] = [one, other]; ; [at, waiting] = [waiting, at]) {
      if (at < 0) continue;
      if (this.seen[at] === stamp) return at;
      this.seen[at] = stamp;
      at = this.mate[at] < 0 ? -1 : this.beyond(this.up[this.beyond(this.mate[at])]);
    }
  }

  private rootward(blossom: number): number {
    return this.blossoms.rateOf(blossom) === ODD ? this.up[blossom] : this.mate[blossom];
  }

  private beyond(half: number): number {
    return this.blossoms.top(this.graph.ends[half ^ 1]);
  }

  private join(blossom: number, rate: number, member: number): void {
    const { after, before, blossoms, agenda } = this;
    blossoms.setRate(blossom, rate, agenda.now);
    this.tree[blossom] = this.tree[member];
    after[blossom] = after[member];
    before[blossom] = member;
    before[after[member]] = blossom;
    after[member] = blossom;
    if (rate === ODD && blossoms.size[blossom] > 1) {
      agenda.add(this.graph.costs.length + blossom, blossoms.ownDual(blossom, agenda.now));
    }
  }

  private leave(blossom: number): void {
    this.after[this.before[blossom]] = this.after[blossom];
    this.before[this.after[blossom]] = this.before[blossom];
  }

  /** Puts the edges of a blossom on the agenda. Call it when its rate has risen. */
  private watch(blossom: number): void {
    const { first, size, nextNode } = this.blossoms;
    const { starts, items } = this.graph.leaving;
    for (let left = size[blossom], node = first[blossom]; left > 0; left--, node = nextNode[node]) {
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const delay = this.delayOf(items[at] >> 1);
        if (delay < Infinity) this.agenda.add(items[at] >> 1, delay);
      }
    }
  }

  /** The time until an edge has no slack, at the present rates. */
  private delayOf(edge: number): number {
    const { blossoms, graph } = this;
    const one = graph.ends[2 * edge];
    const other = graph.ends[2 * edge + 1];
    const rate = blossoms.rateAt(one) + blossoms.rateAt(other);
    if (rate <= 0 || blossoms.areTogether(one, other)) return Infinity;
    const { now } = this.agenda;
    return (COST_SCALE * graph.costs[edge] - blossoms.dualAt(one, now) - blossoms.dualAt(other, now)) / rate;
  }
}
