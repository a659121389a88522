import { Growing } from "../../../host/base/growing.js";
import type { Boundary, Tiling } from "../model.js";

/** In place of a corner's node in a quad that is gone, and at the end of a list. */
export const GONE = 2 ** 32 - 1;

/** The corner so many steps on in the same quad. Corner 4q + k is the kth of quad q. */
export const onward = (corner: number, steps: number): number => (corner & ~3) | ((corner + steps) & 3);

/** Quads that are changed by taking some out and putting others in. Whatever was done since `mark` can be undone. */
export class QuadMesh {
  readonly xy: Growing<Float64Array>;
  /** The node of each corner. */
  readonly nodes = new Growing(new Uint32Array());
  readonly regions = new Growing(new Int32Array());
  /** The nodes before this one are the boundary's, and stay. */
  readonly firstFree: number;
  /** Hears of each quad just before a change takes it out. */
  onRemove?: (quad: number, nodes: readonly number[]) => void;
  /** The corners at a node form a list. */
  private readonly first: Growing<Uint32Array>;
  private readonly next = new Growing(new Uint32Array());
  private readonly fixedEdges = new Set<number>();
  private readonly boundary: Boundary;
  private readonly journal: (() => void)[] = [];

  constructor({ boundary, xy, cells, regions }: Tiling) {
    this.boundary = boundary;
    this.firstFree = boundary.xy.length / 2;
    this.xy = new Growing(xy);
    this.first = new Growing(new Uint32Array(xy.length / 2).fill(GONE));
    for (let quad = 0; quad < regions.length; quad++) this.append(cells, 4 * quad, regions[quad]);
    const { edges } = boundary;
    for (let end = 0; end < edges.length; end++) this.fixedEdges.add(edges[end] * this.firstFree + edges[end ^ 1]);
  }

  get quadCount(): number {
    return this.regions.length;
  }

  get nodeCount(): number {
    return this.first.length;
  }

  isLive(quad: number): boolean {
    return this.nodes.data[4 * quad] !== GONE;
  }

  nodeAt(corner: number, steps = 0): number {
    return this.nodes.data[onward(corner, steps)];
  }

  /** Starting with the given corner. */
  nodesFrom(corner: number): number[] {
    return [this.nodeAt(corner), this.nodeAt(corner, 1), this.nodeAt(corner, 2), this.nodeAt(corner, 3)];
  }

  firstCorner(node: number): number {
    return this.first.data[node];
  }

  nextCorner(corner: number): number {
    return this.next.data[corner];
  }

  cornersAt(node: number): number[] {
    const corners: number[] = [];
    for (let corner = this.firstCorner(node); corner !== GONE; corner = this.nextCorner(corner)) corners.push(corner);
    return corners;
  }

  valence(node: number): number {
    let count = 0;
    for (let corner = this.firstCorner(node); corner !== GONE; corner = this.nextCorner(corner)) count++;
    return count;
  }

  isFixed(from: number, to: number): boolean {
    return from < this.firstFree && to < this.firstFree && this.fixedEdges.has(from * this.firstFree + to);
  }

  /** The corner whose side runs from one node to the other; or GONE. */
  cornerFrom(from: number, to: number): number {
    let corner = this.firstCorner(from);
    while (corner !== GONE && this.nodeAt(corner, 1) !== to) corner = this.nextCorner(corner);
    return corner;
  }

  areJoined(one: number, other: number): boolean {
    return this.cornerFrom(one, other) !== GONE || this.cornerFrom(other, one) !== GONE;
  }

  addNode(x: number, y: number): number {
    this.xy.push(x);
    this.xy.push(y);
    this.first.push(GONE);
    this.journal.push(() => {
      this.xy.length -= 2;
      this.first.length--;
    });
    return this.nodeCount - 1;
  }

  /** Notes a node's place, so that it may be moved. */
  remember(node: number): void {
    const [x, y] = [this.xy.data[2 * node], this.xy.data[2 * node + 1]];
    this.journal.push(() => {
      this.xy.data[2 * node] = x;
      this.xy.data[2 * node + 1] = y;
    });
  }

  /** The new quads take the region of the first old one. */
  replace(old: readonly number[], quads: readonly (readonly number[])[]): void {
    const before = old.map((quad) => this.nodesFrom(4 * quad));
    const count = this.quadCount;
    for (const [at, quad] of old.entries()) this.onRemove?.(quad, before[at]);
    for (const quad of old) this.unlink(quad);
    for (const quad of quads) this.append(quad, 0, this.regions.data[old[0]]);
    this.journal.push(() => {
      for (let quad = count; quad < this.quadCount; quad++) this.unlink(quad);
      this.regions.length = count;
      this.nodes.length = this.next.length = 4 * count;
      for (const [at, quad] of old.entries()) this.link(quad, before[at], 0);
    });
  }

  mark(): number {
    return this.journal.length;
  }

  undo(mark: number): void {
    while (this.journal.length > mark) this.journal.pop()?.();
  }

  commit(): void {
    this.journal.length = 0;
  }

  tiling(): Tiling {
    const numbers = new Uint32Array(this.nodeCount).map((_, node) => (node < this.firstFree ? node : GONE));
    const xy = new Growing(this.boundary.xy, this.xy.length);
    const [cells, regions] = [new Growing(new Uint32Array(), this.nodes.length), new Growing(new Int32Array())];
    for (let corner = 0; corner < this.nodes.length; corner++) {
      const node = this.nodes.data[corner];
      if (node === GONE) continue;
      if (numbers[node] === GONE) {
        numbers[node] = xy.length / 2;
        xy.push(this.xy.data[2 * node]);
        xy.push(this.xy.data[2 * node + 1]);
      }
      cells.push(numbers[node]);
      if (corner % 4 === 0) regions.push(this.regions.data[corner / 4]);
    }
    return {
      boundary: this.boundary,
      xy: xy.toArray(),
      corners: 4,
      cells: cells.toArray(),
      regions: regions.toArray(),
    };
  }

  private append(nodes: ArrayLike<number>, start: number, region: number): void {
    this.nodes.claim(4);
    this.next.claim(4);
    this.regions.push(region);
    this.link(this.quadCount - 1, nodes, start);
  }

  private link(quad: number, nodes: ArrayLike<number>, start: number): void {
    for (let corner = 4 * quad, at = start; at < start + 4; corner++, at++) {
      this.nodes.data[corner] = nodes[at];
      this.next.data[corner] = this.first.data[nodes[at]];
      this.first.data[nodes[at]] = corner;
    }
  }

  private unlink(quad: number): void {
    const [first, next, nodes] = [this.first.data, this.next.data, this.nodes.data];
    for (let corner = 4 * quad; corner < 4 * quad + 4; corner++) {
      let before = first[nodes[corner]];
      if (before === corner) first[nodes[corner]] = next[corner];
      else {
        while (next[before] !== corner) before = next[before];
        next[before] = next[corner];
      }
      nodes[corner] = GONE;
    }
  }
}
