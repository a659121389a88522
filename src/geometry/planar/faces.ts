import { Components } from "../../../host/base/components.js";
import type { Task } from "../../../host/base/task.js";
import type { RectangleTree } from "../../../host/trees/rectangles.js";
import * as bezier from "./bezier.js";
import type { Point } from "./curve.js";
import { Links } from "./links.js";
import type { Network } from "./network.js";

export const OUTSIDE = 0;

/** The faces between pieces that meet only at their nodes, and of which none is a point. */
export class Faces {
  readonly links: Links;
  /** The face on the left of each half. */
  readonly of: Uint32Array;
  /** Of each face, without what it surrounds. Numbers that no face has are left over, with no area. */
  readonly areas = [0];
  private readonly network: Network;
  private readonly tree: RectangleTree;
  /** The closed walk that each half is on, counted from 1, and its area. A face has the number of its outer walk. */
  private readonly walks: Uint32Array;
  private readonly walkAreas = [0];
  private readonly islands: Components;
  /** The clockwise walk round each island, by its root. */
  private readonly shores = new Map<number, number>();

  static async of(network: Network, task: Task): Promise<Faces> {
    const faces = new Faces(network);
    await faces.nest(task);
    return faces;
  }

  private constructor(network: Network) {
    this.network = network;
    this.links = new Links(network.pieces, network.nodeCount);
    this.tree = network.tree();
    this.islands = new Components(network.nodeCount);
    for (const { from, to } of network.pieces) this.islands.join(from, to);
    this.walks = new Uint32Array(2 * network.pieces.length);
    this.walk();
    this.of = this.walks.slice();
  }

  /** The face that holds a point, as if the given island were not there. */
  at(point: Point, island = -1): number {
    const { network, walks, walkAreas, islands } = this;
    const windings = new Map<number, number>();
    this.tree.search(-Infinity, point[1], point[0], point[1], (index) => {
      const piece = network.pieces[index];
      const root = islands.root(piece.from);
      const count = root === island ? 0 : bezier.crossingsLeftOf(network.span(piece), point);
      for (let side = 0; side < 2 && count !== 0; side++) {
        const walk = walks[2 * index + side];
        if (walk !== this.shores.get(root)) windings.set(walk, (windings.get(walk) ?? 0) + (side ? -count : count));
      }
    });
    let face = OUTSIDE;
    for (const [walk, winding] of windings) {
      if (winding > 0 && (face === OUTSIDE || walkAreas[walk] < walkAreas[face])) face = walk;
    }
    return face;
  }

  /** The span of a half, in its direction. */
  span(half: number): bezier.Bezier {
    const span = this.network.span(this.network.pieces[half >> 1]);
    return half & 1 ? bezier.reversed(span) : span;
  }

  private walk(): void {
    const { links, network, walks, walkAreas, shores } = this;
    const next = new Uint32Array(walks.length);
    for (let node = 0; node < network.nodeCount; node++) {
      const star = links.leaving(node);
      if (star.length > 2) this.sortAnticlockwise(star);
      for (let at = 0; at < star.length; at++) next[star[(at + 1) % star.length] ^ 1] = star[at];
    }
    for (let first = 0; first < walks.length; first++) {
      if (walks[first] > 0) continue;
      const [walk, origin] = [walkAreas.length, network.at(links.origins[first])];
      let area = 0;
      for (let half = first; walks[half] === 0; half = next[half]) {
        walks[half] = walk;
        area += (half & 1 ? -1 : 1) * bezier.sweptArea(network.span(network.pieces[half >> 1]), origin);
      }
      walkAreas.push(area);
      const island = this.islands.root(links.origins[first]);
      if (area <= walkAreas[shores.get(island) ?? walk]) shores.set(island, walk);
    }
  }

  /** By where they leave a circle round the node, which also orders those that start on one tangent. */
  private sortAnticlockwise(star: Uint32Array): void {
    const spans = Array.from(star, (half) => this.span(half));
    // At its full length, an arc and its chord would leave at one point.
    const radius = spans.reduce(
      (least, s) => Math.min(least, bezier.distance(bezier.startOf(s), bezier.endOf(s)) / 2),
      Infinity,
    );
    const angles = new Map<number, number>();
    for (const [at, span] of spans.entries()) {
      let t = 1;
      for (let step = 0.5; span.length > 6 && step > 1e-14; step /= 2) {
        const [x, y] = bezier.motionAt(span, t - step);
        if (Math.hypot(x, y) > radius) t -= step;
      }
      const [x, y] = bezier.motionAt(span, t);
      angles.set(star[at], Math.atan2(y, x));
    }
    star.sort((a, b) => (angles.get(a) ?? 0) - (angles.get(b) ?? 0));
  }

  private async nest(task: Task): Promise<void> {
    const { areas, walkAreas, of } = this;
    const faceOfWalk = walkAreas.map((_, walk) => walk);
    for (const [island, shore] of this.shores) {
      faceOfWalk[shore] = this.at(this.network.at(island), island);
      await task.pause();
    }
    for (let walk = 1; walk < walkAreas.length; walk++) areas.push(0);
    for (let walk = 1; walk < walkAreas.length; walk++) areas[faceOfWalk[walk]] += walkAreas[walk];
    for (let half = 0; half < of.length; half++) of[half] = faceOfWalk[of[half]];
  }
}
