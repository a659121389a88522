/**
 * Frontal placing of points along a direction field (Georgiadis et al., 2017). From the boundary inwards, first in
 * first out, each point offers one more in each direction, which stays unless another is too near.
 */
import { Growing } from "../../host/base/growing.js";
import { nextEdge, triangleOf } from "../../host/base/half-edges.js";
import { DEGREE } from "../../host/base/plane.js";
import type { Task } from "../../host/base/task.js";
import { trace } from "../../host/recovery/walk.js";
import { Crowd } from "../../host/trees/crowd.js";
import { boundsOf } from "../../host/trees/hilbert.js";
import { VOID } from "../geometry/planar/outline.js";
import type { Directions } from "./directions.js";
import type { Canvas } from "./model.js";
import { stretched } from "./spacing/track.js";

/** No other point may be within so many sizes: in a circle for triangles, and in a square along the field for quads. */
const EXCLUSION = { 6: 0.68, 4: 0.68 };
/**
 * Rows that follow the field exactly fan out, and stretch by a third before a new one fits in. Triangles shear with that, so
 * a point keeps the asterisk of the one that offered it until the field has turned by this angle; then it takes the
 * nearest multiple.
 */
const GRAIN = 15 * DEGREE;
const BATCH = 1 << 12;

/** x, y of the inner points. `squares` is about their number. */
export async function spawn(canvas: Canvas, field: Directions, squares: number, task: Task): Promise<Float64Array> {
  const front = new Front(canvas, field, squares);
  const { base } = field;
  const seeds = new Int32Array(canvas.boundary.edges.length).fill(-1);
  for (let edge = 0; edge < base.edgeCount; edge++) {
    if (!base.fixed[edge] || base.regions[triangleOf(edge)] === VOID) continue;
    const first = 2 * base.fixed[edge] - 2;
    seeds[first + Number(base.corners[edge] !== canvas.boundary.edges[first])] = edge;
  }
  for (const edge of seeds) if (edge >= 0) front.offerFromEdge(edge);
  for (let point = 0; point < front.homes.length; point++) {
    front.offerAround(point);
    if (point % BATCH === 0) await task.pause();
  }
  return front.crowd.xy.data.subarray(canvas.boundary.xy.length, front.crowd.xy.length);
}

/** `inherited` is NaN beside a curve. */
function inGrain(wanted: number, inherited: number): number {
  const sixths = (3 * (wanted - inherited)) / Math.PI;
  const isNear = Math.abs(sixths - Math.round(sixths)) * Math.PI < 3 * GRAIN;
  return isNear ? inherited : GRAIN * Math.round(wanted / GRAIN);
}

class Front {
  /** The boundary's nodes, and then the inner points. */
  readonly crowd: Crowd;
  /** For each inner point, an edge of its base triangle, and the size and one direction that it has. */
  readonly homes = new Growing(new Int32Array());
  private readonly sizes = new Growing(new Float64Array());
  private readonly angles = new Growing(new Float64Array());
  private readonly turn: readonly number[];
  /** Of the offer that is being judged. */
  private stretch: ArrayLike<number> | undefined;
  private angle = 0;
  private cosine = 0;
  private sine = 0;
  private reach = 0;
  private lastEdge = Number.NaN;

  constructor(
    private readonly canvas: Canvas,
    private readonly field: Directions,
    squares: number,
  ) {
    const { xy } = canvas.boundary;
    this.crowd = new Crowd(boundsOf(xy), squares + xy.length);
    for (let at = 0; at < xy.length; at += 2) this.crowd.add(xy[at], xy[at + 1]);
    this.turn = [Math.cos((2 * Math.PI) / field.count), Math.sin((2 * Math.PI) / field.count)];
  }

  /** The apex of a triangle on an edge of the boundary, or the far corners of a square. */
  offerFromEdge(edge: number): void {
    const { xy, corners } = this.field.base;
    const [x, y] = [xy[2 * corners[edge]], xy[2 * corners[edge] + 1]];
    const [dx, dy] = [xy[2 * corners[nextEdge(edge)]] - x, xy[2 * corners[nextEdge(edge)] + 1] - y];
    this.stretch = this.canvas.chart.stretch?.(x, y);
    const [ux, uy] = stretched(this.stretch, dx, dy);
    const length = Math.hypot(ux, uy);
    [this.cosine, this.sine] = [-uy / length, ux / length];
    const angle = Math.atan2(uy, ux);
    const isStraight = Math.abs(angle - this.lastEdge) < 1e-6;
    this.lastEdge = angle;
    this.angle = isStraight ? angle : Number.NaN;
    for (const share of this.field.count === 6 ? [0.5] : [1e-3, 1 - 1e-3]) {
      const [fromX, fromY] = [x + share * dx, y + share * dy];
      const size = this.canvas.sizes(fromX, fromY);
      this.offer(edge, fromX, fromY, (size + length) / 2, this.field.count === 6 ? Math.sqrt(3) / 2 : 1);
    }
  }

  offerAround(point: number): void {
    const at = this.canvas.boundary.xy.length + 2 * point;
    const x = this.crowd.xy.data[at];
    const y = this.crowd.xy.data[at + 1];
    const home = this.homes.data[point];
    const wanted = this.field.angleAt(home, x, y);
    const angle = this.field.count === 6 ? inGrain(wanted, this.angles.data[point]) : wanted;
    this.angle = angle;
    this.stretch = this.canvas.chart.stretch?.(x, y);
    this.cosine = Math.cos(angle);
    this.sine = Math.sin(angle);
    for (let way = 0; way < this.field.count; way++) {
      this.offer(home, x, y, this.sizes.data[point], 1);
      const { cosine, sine, turn } = this;
      this.cosine = cosine * turn[0] - sine * turn[1];
      this.sine = sine * turn[0] + cosine * turn[1];
    }
  }

  /** The step is `share` of the mean of the sizes at its ends. */
  private offer(home: number, fromX: number, fromY: number, size: number, share: number): void {
    const { stretch, cosine, sine, field } = this;
    const dx = share * (stretch ? stretch[2] * cosine - stretch[1] * sine : cosine);
    const dy = share * (stretch ? stretch[0] * sine - stretch[1] * cosine : sine);
    const there = Math.min(2 * size, this.canvas.sizes(fromX + size * dx, fromY + size * dy));
    const x = fromX + ((size + there) / 2) * dx;
    const y = fromY + ((size + there) / 2) * dy;
    this.reach = EXCLUSION[field.count] * there;
    const radius = this.reach * (field.count === 4 ? Math.SQRT2 : 1) * (stretch ? stretch[0] + stretch[2] : 1);
    if (this.crowd.some(x, y, radius, this.isExcluded)) return;
    const reached = trace(field.base, home, fromX, fromY, x, y);
    if (reached < 0) return;
    this.crowd.add(x, y);
    this.homes.push(reached);
    this.sizes.push(there);
    this.angles.push(this.angle);
  }

  private readonly isExcluded = (dx: number, dy: number): boolean => {
    const { stretch, cosine, sine, reach } = this;
    const x = stretch ? stretch[0] * dx + stretch[1] * dy : dx;
    const y = stretch ? stretch[1] * dx + stretch[2] * dy : dy;
    if (this.field.count === 6) return x * x + y * y < reach * reach;
    return Math.abs(x * cosine + y * sine) < reach && Math.abs(y * cosine - x * sine) < reach;
  };
}
