import { Growing } from "../../../host/base/growing.js";
import { angleAt, distanceToSegment } from "../../../host/base/plane.js";
import { boundsOf } from "../../../host/trees/hilbert.js";
import { SegmentTree } from "../../../host/trees/segment-tree.js";
import { VOID } from "../../geometry/planar/outline.js";
import type { Canvas } from "../model.js";
import { Patchwork } from "../pairs/patchwork.js";

/** A node this near to a new side, in its lengths, touches it. */
const TOUCH = 1e-9;

/** The cells so far, and the edges that have something still to mesh on their left. A lone node is an edge to itself. */
export class Front extends Patchwork {
  readonly edges: SegmentTree;
  /** One an edge; VOID once it has left the front, and for a lone node. */
  private readonly faces = new Growing(new Int32Array(0));
  /** The edges round the place of work. */
  private around: number[] = [];

  constructor({ boundary, chart }: Canvas) {
    super(boundary);
    this.edges = new SegmentTree(this, boundsOf(boundary.xy));
    const { edges, strands } = boundary;
    const strandOf = (edge: number) => chart.outline.strands[strands[edge]];
    for (let edge = 0; edge < strands.length; edge++)
      this.open(edges[2 * edge], edges[2 * edge + 1], strandOf(edge).left);
    for (let edge = strands.length - 1; edge >= 0; edge--)
      this.open(edges[2 * edge + 1], edges[2 * edge], strandOf(edge).right);
    const ends = new Set(chart.outline.strands.flatMap(({ from, to }) => [from, to]));
    for (let node = 0; 2 * node < chart.outline.nodes.length; node++) {
      if (ends.has(node)) continue;
      this.edges.add(node, node);
      this.faces.push(VOID);
    }
  }

  /** Edges are numbered as they join the front. */
  get edgeCount(): number {
    return this.faces.length;
  }

  isActive(edge: number): boolean {
    return this.faces.data[edge] !== VOID;
  }

  from(edge: number): number {
    return this.edges.ends.data[2 * edge];
  }

  to(edge: number): number {
    return this.edges.ends.data[2 * edge + 1];
  }

  /** Gives the nodes in a circle. All that follows is about this circle, and new cells must lie in it. */
  focus(x: number, y: number, radius: number): number[] {
    const { xy } = this;
    this.around = this.edges.near(x, y, radius);
    const nodes = new Set(this.around.map((edge) => this.from(edge)));
    return [...nodes].filter((node) => (xy[2 * node] - x) ** 2 + (xy[2 * node + 1] - y) ** 2 < radius ** 2);
  }

  /** The node that comes before an edge from a to b on the front, and the angle at a. */
  before(a: number, b: number): { node: number; angle: number } {
    let [node, angle] = [b, Infinity];
    for (const edge of this.around) {
      if (this.to(edge) !== a || this.from(edge) === a) continue;
      const turn = angleAt(this.xy, a, b, this.from(edge));
      if (turn < angle) [node, angle] = [this.from(edge), turn];
    }
    return { node, angle };
  }

  after(a: number, b: number): { node: number; angle: number } {
    let [node, angle] = [a, Infinity];
    for (const edge of this.around) {
      if (this.from(edge) !== b || this.to(edge) === b) continue;
      const turn = angleAt(this.xy, b, this.to(edge), a);
      if (turn < angle) [node, angle] = [this.to(edge), turn];
    }
    return { node, angle };
  }

  gapAt(node: number): number {
    const { xy } = this;
    let least = Infinity;
    for (const edge of this.around) {
      least = Math.min(least, distanceToSegment(xy, this.from(edge), this.to(edge), xy[2 * node], xy[2 * node + 1]));
    }
    return least;
  }

  /** The least distance of any other node from the new sides of a convex cell, over their length. 0 if it does not fit. */
  roomFor(cell: readonly number[]): number {
    const { xy } = this;
    const count = cell.length;
    const isHeld = (node: number) => cell.every((a, at) => this.turn(a, cell[(at + 1) % count], node) >= 0);
    for (const edge of this.around) {
      const [start, end] = [cell.indexOf(this.from(edge)), cell.indexOf(this.to(edge))];
      if (start < 0 ? isHeld(this.from(edge)) : end >= 0 && count === 4 && Math.abs(start - end) === 2) return 0;
    }
    let least = Infinity;
    for (let at = 0; at < count; at++) {
      const [a, b] = [cell[at], cell[(at + 1) % count]];
      if (this.find(a, b) >= 0) continue;
      const length = Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1]);
      for (const edge of this.around) {
        const [from, to] = [this.from(edge), this.to(edge)];
        if (from === a || from === b) continue;
        if (to !== a && to !== b && this.meet(a, b, from, to)) return 0;
        if (!cell.includes(from))
          least = Math.min(least, distanceToSegment(xy, a, b, xy[2 * from], xy[2 * from + 1]) / length);
      }
    }
    return least > TOUCH ? least : 0;
  }

  /** Adds a cell whose first side is on the front. */
  advance(cell: readonly number[]): void {
    const region = this.faces.data[this.find(cell[0], cell[1])];
    if (cell.length === 3) this.addTriangle(cell[0], cell[1], cell[2], region);
    else this.addQuad(cell[0], cell[1], cell[2], cell[3], region);
    for (let at = cell.length - 1; at >= 0; at--) {
      const [a, b] = [cell[at], cell[(at + 1) % cell.length]];
      const [side, lone] = [this.find(a, b), this.find(a, a)];
      if (lone >= 0) this.edges.remove(lone);
      if (side < 0) this.open(b, a, region);
      else {
        this.edges.remove(side);
        this.faces.data[side] = VOID;
      }
    }
  }

  private find(from: number, to: number): number {
    for (const edge of this.around) if (this.from(edge) === from && this.to(edge) === to) return edge;
    return -1;
  }

  private open(from: number, to: number, region: number): void {
    if (region === VOID) return;
    this.edges.add(from, to);
    this.faces.push(region);
  }
}
