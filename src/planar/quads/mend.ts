/** Betters one quad and its surroundings: each local change is tried with smoothing after it, and the best is kept. */
import { Growing } from "../../../host/base/growing.js";
import { type Change, closings, openings, pillowing, removeDoublets, swaps, wedgings } from "./changes.js";
import type { Gauge } from "./gauge.js";
import { GONE, type QuadMesh } from "./quad-mesh.js";

/** Of the defects, in each sweep of smoothing: after most changes, and in a deep search. */
const QUICK = [1, 1, 2];
const THOROUGH = [1, 1, 1, 2, 2, 4, 4];
/** The costs of a free node's squared surplus of quads, and of the squared logarithm of a quad's area in sizes. */
const IRREGULAR = 0.4;
const MISSIZED = 0.3;
const WORTH = 0.05;
/** A quad with a defect over this is worth any change, and others only those that leave the valences no worse. */
export const POOR = 1.45;
/** For a search two changes deep: how many first ones are followed up. */
const BREADTH = 4;

export class Mender {
  private readonly mesh: QuadMesh;
  /** Of each quad that is committed. */
  private readonly costs: Growing<Float64Array>;
  /** Scratch, for listing quads once. */
  private readonly stamps = new Growing(new Uint32Array());
  private stamp = 0;
  private powers = QUICK;

  /** While it is in use, nothing else may move the mesh's nodes. */
  constructor(private readonly gauge: Gauge) {
    this.mesh = gauge.mesh;
    this.costs = new Growing(
      new Float64Array(this.mesh.quadCount).map((_, quad) => (this.mesh.isLive(quad) ? this.quadCost(quad) : 0)),
    );
  }

  /** True if the quads were changed. A `deep` search also takes a change that only pays after a second one. */
  mend(quad: number, deep: boolean): boolean {
    const { mesh, gauge } = this;
    this.powers = deep ? THOROUGH : QUICK;
    const isPoor = gauge.defect(quad) > POOR;
    const changes = this.changesAt(quad, deep).filter(({ disorder }) => isPoor || disorder <= 0);
    if (isPoor) this.settle(this.relax(this.nodesNear(mesh.nodesFrom(4 * quad)), fresh()), 0);
    const tried = changes.map((change) => {
      const gain = this.gain(this.attempt(change, fresh()));
      mesh.undo(0);
      return { change, gain };
    });
    tried.sort((one, other) => other.gain - one.gain);
    if (tried[0]?.gain > WORTH) return this.settle(this.attempt(tried[0].change, fresh()), WORTH);
    return deep && tried.slice(0, BREADTH).some(({ change }) => this.followUp(change));
  }

  private changesAt(quad: number, deep: boolean): Change[] {
    const { mesh } = this;
    const changes = deep ? [pillowing(mesh, quad)] : [];
    for (let corner = 4 * quad; corner < 4 * quad + 4; corner++) {
      const node = mesh.nodeAt(corner);
      const [isFixed, valence] = [node < mesh.firstFree, mesh.valence(node)];
      changes.push(...swaps(mesh, corner));
      // Of two free corners across from each other, either will do.
      if (mesh.nodeAt(corner, 2) < node) changes.push(...closings(mesh, corner));
      if (isFixed || valence < 4) changes.push(...wedgings(mesh, corner));
      if (!isFixed && valence < 5 && !deep) continue;
      for (const other of mesh.cornersAt(node)) changes.push(...openings(mesh, other));
    }
    return changes;
  }

  /** Makes a change, and then the best one at the worst quad that it leaves. */
  private followUp(first: Change): boolean {
    const { mesh, gauge } = this;
    let state = this.attempt(first, fresh());
    state = this.relax(this.nodesNear(state.moved), state);
    const quads = this.quadsAt(state.moved);
    const defects = quads.map((quad) => gauge.defect(quad));
    let [best, most]: [Change | undefined, number] = [undefined, this.gain(state)];
    for (const change of this.changesAt(quads[defects.indexOf(Math.max(...defects))], true)) {
      const mark = mesh.mark();
      const gain = this.gain(this.attempt(change, state));
      if (gain > most) [best, most] = [change, gain];
      mesh.undo(mark);
    }
    return this.settle(best ? this.attempt(best, state) : state, WORTH);
  }

  private attempt(change: Change, { moved, freed }: State): State {
    const { mesh, costs } = this;
    const count = mesh.quadCount;
    const valences = new Map<number, number>();
    let gain = freed;
    mesh.onRemove = (quad, nodes) => {
      if (quad < costs.length) gain += costs.data[quad];
      for (const node of nodes) if (!valences.has(node)) valences.set(node, mesh.valence(node));
    };
    const nodeCount = mesh.nodeCount;
    change.make();
    removeDoublets(mesh, count);
    mesh.onRemove = undefined;
    for (let node = nodeCount; node < mesh.nodeCount; node++) valences.set(node, 0);
    for (const [node, before] of valences)
      gain += this.nodeCost(node, before) - this.nodeCost(node, mesh.valence(node));
    return this.relax([...valences.keys()].reverse(), { moved, freed: gain });
  }

  private relax(nodes: readonly number[], { moved, freed }: State): State {
    const { mesh, gauge } = this;
    const free = nodes.filter((node) => node >= mesh.firstFree && mesh.firstCorner(node) !== GONE);
    for (const node of free) {
      mesh.remember(node);
      gauge.recentre(node);
    }
    for (const power of this.powers) for (const node of free) gauge.nudge(node, power);
    return { moved: [...moved, ...nodes], freed };
  }

  private gain({ moved, freed }: State): number {
    const { data, length } = this.costs;
    let gain = freed;
    for (const quad of this.quadsAt(moved)) gain += (quad < length ? data[quad] : 0) - this.quadCost(quad);
    return gain;
  }

  private settle(state: State, worth: number): boolean {
    const { mesh, costs } = this;
    if (!(this.gain(state) > worth)) {
      mesh.undo(0);
      return false;
    }
    mesh.commit();
    costs.claim(mesh.quadCount - costs.length);
    for (const quad of this.quadsAt(state.moved)) costs.data[quad] = this.quadCost(quad);
    return true;
  }

  private nodesNear(nodes: readonly number[]): number[] {
    return [...new Set(this.quadsAt(nodes).flatMap((quad) => this.mesh.nodesFrom(4 * quad)))];
  }

  private quadsAt(nodes: readonly number[]): number[] {
    const { mesh, stamps } = this;
    stamps.claim(Math.max(0, mesh.quadCount - stamps.length));
    this.stamp++;
    const quads: number[] = [];
    for (const node of nodes) {
      for (let corner = mesh.firstCorner(node); corner !== GONE; corner = mesh.nextCorner(corner)) {
        if (stamps.data[corner >> 2] !== this.stamp) quads.push(corner >> 2);
        stamps.data[corner >> 2] = this.stamp;
      }
    }
    return quads;
  }

  private quadCost(quad: number): number {
    const { mesh, gauge } = this;
    const cost = gauge.cost(quad);
    const xy = mesh.xy.data;
    const a = 2 * mesh.nodeAt(4 * quad);
    const c = 2 * mesh.nodeAt(4 * quad, 2);
    const size = gauge.canvas.sizes((xy[a] + xy[c]) / 2, (xy[a + 1] + xy[c + 1]) / 2);
    return cost + (gauge.area > 0 ? MISSIZED * Math.log(gauge.area / (size * size)) ** 2 : 0);
  }

  private nodeCost(node: number, valence: number): number {
    return node < this.mesh.firstFree || valence === 0 ? 0 : IRREGULAR * (valence - 4) ** 2;
  }
}

/** What a trial has reached. */
interface State {
  /** The nodes whose quads may differ. */
  readonly moved: readonly number[];
  /** The costs of the committed quads that are gone, and the fall in those of the valences. */
  readonly freed: number;
}

const fresh = (): State => ({ moved: [], freed: 0 });
