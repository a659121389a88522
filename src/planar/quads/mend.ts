/** Betters one quad and its surroundings: each local change is tried with smoothing after it, and the best is kept. */
import { Growing } from "../../../host/base/growing.js";
import { type Change, closings, openings, pillowing, swaps, wedgings, withoutDoublets } from "./changes.js";
import type { Gauge } from "./gauge.js";
import { GONE, type QuadMesh } from "./quad-mesh.js";

/** Of the defects, in each sweep of smoothing: after most changes, and in a deep search. */
const [QUICK, THOROUGH] = [
  [1, 2],
  [1, 1, 1, 2, 2, 4, 4],
];
/** The costs of a free node's squared surplus of quads, and of the squared logarithm of a quad's area in sizes. */
const [IRREGULAR, MISSIZED] = [0.4, 0.3];
const WORTH = 0.05;
/** A quad with a defect over this is worth any change, and others only those that leave the valences no worse. */
export const POOR = 1.45;
/** For a search two changes deep: how many first ones are followed up. */
const BREADTH = 4;

export class Mender {
  private readonly mesh: QuadMesh;
  /** Of each quad and each node's valence, as they were last committed. */
  private readonly quadCosts = new Growing(new Float64Array());
  private readonly nodeCosts = new Growing(new Float64Array());

  private isDeep = false;

  constructor(private readonly gauge: Gauge) {
    this.mesh = gauge.mesh;
    this.book([...Array(this.mesh.quadCount).keys()], [...Array(this.mesh.nodeCount).keys()]);
  }

  /** True if the quads were changed. A `deep` search also takes a change that only pays after a second one. */
  mend(quad: number, deep: boolean): boolean {
    const { mesh, gauge } = this;
    this.isDeep = deep;
    const isPoor = gauge.defect(quad) > POOR;
    if (isPoor) this.keepIfBetter([() => mesh.nodesFrom(4 * quad)], true, 0);
    const tried = this.changesAt(quad, deep).map((change) => ({ change, gain: this.trial([change], isPoor) }));
    tried.sort((one, other) => other.gain - one.gain);
    if (tried.length > 0 && tried[0].gain > WORTH) return this.keepIfBetter([tried[0].change], false, WORTH);
    if (!deep) return false;
    return tried.slice(0, BREADTH).some(({ change }) => this.followUp(change));
  }

  private changesAt(quad: number, withPillow: boolean): Change[] {
    const { mesh } = this;
    const changes = withPillow ? [pillowing(mesh, quad)] : [];
    for (let corner = 4 * quad; corner < 4 * quad + 4; corner++) {
      changes.push(...swaps(mesh, corner), ...closings(mesh, corner));
      const node = mesh.nodeAt(corner);
      if (node < mesh.firstFree || mesh.valence(node) < 4) changes.push(...wedgings(mesh, corner));
      if (node >= mesh.firstFree && mesh.valence(node) < 5 && !withPillow) continue;
      for (const other of mesh.cornersAt(node)) changes.push(...openings(mesh, other));
    }
    return changes;
  }

  /** Makes a change, and then the best one at the worst quad that it leaves. */
  private followUp(first: Change): boolean {
    const { mesh, gauge } = this;
    const state = this.start();
    this.apply(first, state);
    this.relax(state, true);
    const quads = this.quadsAt(state.moved);
    const defects = quads.map((quad) => gauge.defect(quad));
    const worst = quads[defects.indexOf(Math.max(...defects))];
    let [best, most]: [Change | undefined, number] = [undefined, this.gain(state)];
    for (const change of this.changesAt(worst, true)) {
      const mark = mesh.mark();
      const next = { touched: new Set(state.touched), moved: new Set(state.moved), before: new Set(state.before) };
      this.apply(change, next);
      this.relax(next, false);
      const gain = this.gain(next);
      if (gain > most) [best, most] = [change, gain];
      mesh.undo(mark);
    }
    if (best) {
      this.apply(best, state);
      this.relax(state, false);
    }
    return this.settle(state, WORTH);
  }

  private trial(changes: readonly Change[], isPoor: boolean): number {
    const state = this.start();
    for (const change of changes) this.apply(change, state);
    let gain = -Infinity;
    if (isPoor || this.valenceGain(state) >= -1e-9) {
      this.relax(state, false);
      gain = this.gain(state);
    }
    this.mesh.undo(0);
    return gain;
  }

  private keepIfBetter(changes: readonly Change[], isWide: boolean, worth: number): boolean {
    const state = this.start();
    for (const change of changes) this.apply(change, state);
    this.relax(state, isWide);
    return this.settle(state, worth);
  }

  private settle(state: State, worth: number): boolean {
    const isBetter = this.gain(state) > worth;
    if (!isBetter) this.mesh.undo(0);
    else this.book(this.quadsAt(state.moved), state.touched);
    this.mesh.commit();
    return isBetter;
  }

  private start(): State {
    return { touched: new Set(), moved: new Set(), before: new Set() };
  }

  private apply(change: Change, state: State): void {
    const { mesh } = this;
    const count = mesh.quadCount;
    mesh.onRemove = (quad, nodes) => {
      if (quad < this.quadCosts.length) state.before.add(quad);
      for (const node of nodes) state.touched.add(node);
    };
    for (const node of withoutDoublets(mesh, change())) state.moved.add(node);
    for (let corner = 4 * count; corner < 4 * mesh.quadCount; corner++) {
      if (mesh.nodeAt(corner) !== GONE) state.moved.add(mesh.nodeAt(corner));
    }
    for (const node of state.moved) state.touched.add(node);
    mesh.onRemove = undefined;
  }

  private relax({ moved }: State, isWide: boolean): void {
    const { mesh, gauge } = this;
    if (isWide) for (const quad of this.quadsAt(moved)) for (const node of mesh.nodesFrom(4 * quad)) moved.add(node);
    const free = [...moved].filter((node) => node >= mesh.firstFree && mesh.firstCorner(node) !== GONE).reverse();
    for (const node of free) mesh.remember(node);
    for (const node of free) gauge.recentre(node);
    for (const power of this.isDeep ? THOROUGH : QUICK) for (const node of free) gauge.nudge(node, power);
  }

  private gain(state: State): number {
    const { data, length } = this.quadCosts;
    let gain = this.valenceGain(state);
    for (const quad of state.before) gain += data[quad];
    for (const quad of this.quadsAt(state.moved)) gain += (quad < length ? data[quad] : 0) - this.quadCost(quad);
    return gain;
  }

  private valenceGain({ touched }: State): number {
    const { data, length } = this.nodeCosts;
    let gain = 0;
    for (const node of touched) gain += (node < length ? data[node] : 0) - this.nodeCost(node);
    return gain;
  }

  private quadsAt(nodes: Iterable<number>): number[] {
    const { mesh } = this;
    const quads: number[] = [];
    for (const node of nodes) {
      for (let corner = mesh.firstCorner(node); corner !== GONE; corner = mesh.nextCorner(corner)) {
        if (!quads.includes(corner >> 2)) quads.push(corner >> 2);
      }
    }
    return quads;
  }

  private quadCost(quad: number): number {
    const { mesh, gauge } = this;
    const cost = gauge.cost(quad);
    const [xy, a, c] = [mesh.xy.data, 2 * mesh.nodeAt(4 * quad), 2 * mesh.nodeAt(4 * quad, 2)];
    const size = gauge.canvas.sizes((xy[a] + xy[c]) / 2, (xy[a + 1] + xy[c + 1]) / 2);
    return cost + (gauge.area > 0 ? MISSIZED * Math.log(gauge.area / size ** 2) ** 2 : 0);
  }

  private nodeCost(node: number): number {
    const valence = node < this.mesh.firstFree ? 0 : this.mesh.valence(node);
    return valence === 0 ? 0 : IRREGULAR * (valence - 4) ** 2;
  }

  private book(quads: Iterable<number>, nodes: Iterable<number>): void {
    const { mesh, quadCosts, nodeCosts } = this;
    quadCosts.claim(mesh.quadCount - quadCosts.length);
    nodeCosts.claim(mesh.nodeCount - nodeCosts.length);
    for (const quad of quads) if (mesh.isLive(quad)) quadCosts.data[quad] = this.quadCost(quad);
    for (const node of nodes) nodeCosts.data[node] = this.nodeCost(node);
  }
}

/** What a trial has reached. */
interface State {
  /** The nodes whose valence may differ, and those that are smoothed. */
  readonly touched: Set<number>;
  readonly moved: Set<number>;
  /** The committed quads that are gone. */
  readonly before: Set<number>;
}
