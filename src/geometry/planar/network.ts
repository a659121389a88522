import type { Components } from "../../../host/base/components.js";
import { MeshwrightError } from "../../../host/base/errors.js";
import { RectangleTree } from "../../../host/trees/rectangles.js";
import { Tally } from "../tally.js";
import * as bezier from "./bezier.js";
import { type Point, spanCount } from "./curve.js";
import type { PlanarGeometry } from "./drawing.js";
import { DRAWING_FAULTS, type DrawingFault, pointText } from "./faults.js";
import { boundsOfOutline } from "./rings.js";

/** A span between two nodes. One with no `uses` is a point that is to be kept, and has one node for both. */
export interface Piece {
  from: number;
  to: number;
  /** x, y and weight of each control point between them. */
  inner: readonly number[];
  /** The strokes that run along it: s for stroke s, or ~s if that runs the other way. */
  uses: readonly number[];
  /** Another piece that is nearer than both their tolerances meets it. */
  readonly tolerance: number;
  /** It has been held against all others since it last changed. */
  isSettled: boolean;
}

export const strokeOf = (use: number): number => (use < 0 ? ~use : use);
export const isPoint = (piece: Piece): boolean => piece.uses.length === 0;

const NONE: readonly number[] = [];
/** A piece's tolerance is at most this share of its length, so that fine detail in a large drawing survives. */
const DETAIL = 0.02;
/** Gaps are closed up to this many tolerances. */
const GAP_TOLERANCES = 100;
/** A span that turns less cannot cross itself. */
const MAX_TURN = 0.6 * Math.PI;

/** The curves of a drawing while they are mended. */
export class Network {
  readonly geometry: PlanarGeometry;
  readonly findings = new Tally<DrawingFault>(DRAWING_FAULTS);
  readonly xy: number[] = [];
  pieces: Piece[] = [];
  /** Whether each stroke ends where it starts. */
  readonly isClosed: boolean[] = [];
  /** The nodes that were made where curves cross. */
  readonly crossings: number[] = [];
  /** The longer side of the box round the curves. */
  readonly size: number;
  readonly tolerance: number;
  readonly widestGap: number;
  /** What rounding alone may do. */
  private readonly noise: number;

  constructor(geometry: PlanarGeometry) {
    this.geometry = geometry;
    const box = boundsOfOutline({ strands: geometry.strokes });
    this.size = Math.max(box[2] - box[0], box[3] - box[1]);
    this.noise = Math.max(1e-12 * this.size, 16 * Number.EPSILON * Math.max(...box.map(Math.abs)));
    this.tolerance = Math.max(geometry.precision * this.size, this.noise);
    this.widestGap = GAP_TOLERANCES * this.tolerance;
    for (let stroke = 0; stroke < geometry.strokes.length; stroke++) this.addStroke(stroke);
    for (let at = 0; at < geometry.points.length; at += 2) {
      const node = this.addNode([geometry.points[at], geometry.points[at + 1]]);
      this.pieces.push({ from: node, to: node, inner: NONE, uses: NONE, tolerance: this.tolerance, isSettled: false });
    }
  }

  get nodeCount(): number {
    return this.xy.length / 2;
  }

  addNode([x, y]: Point): number {
    return this.xy.push(x, y) / 2 - 1;
  }

  at(node: number): Point {
    return [this.xy[2 * node], this.xy[2 * node + 1]];
  }

  span({ from, to, inner }: Piece): bezier.Bezier {
    const { xy } = this;
    if (inner.length === 0) return [xy[2 * from], xy[2 * from + 1], 1, xy[2 * to], xy[2 * to + 1], 1];
    return [xy[2 * from], xy[2 * from + 1], 1, ...inner, xy[2 * to], xy[2 * to + 1], 1];
  }

  /** The part of `piece` that runs along `span`, with its ends moved onto two nodes. */
  part({ uses, tolerance }: Pick<Piece, "uses" | "tolerance">, span: bezier.Bezier, from: number, to: number): Piece {
    if (span.length === 6 || bezier.sagOf(span) <= this.noise) {
      return { from, to, inner: NONE, uses, tolerance, isSettled: false };
    }
    const inner = span.slice(3, -3);
    // A handle goes with its end: one of no length would else leave a hook.
    for (let axis = 0; axis < 2 && inner.length > 3; axis++) {
      inner[axis] += this.xy[2 * from + axis] - span[axis];
      inner[inner.length - 3 + axis] += this.xy[2 * to + axis] - span[span.length - 3 + axis];
    }
    return { from, to, inner, uses, tolerance, isSettled: false };
  }

  /** Moves each node onto the one that `target` gives, and drops the pieces that collapse. */
  merge(target: Components["root"]): void {
    const moved = this.pieces.map((piece) => {
      const [from, to] = [target(piece.from), target(piece.to)];
      return from === piece.from && to === piece.to ? piece : this.part(piece, this.span(piece), from, to);
    });
    this.pieces = moved.filter((piece) => piece.from !== piece.to || isPoint(piece));
  }

  /** Round each piece and its tolerance. */
  rectangles(): Float64Array {
    const boxes = new Float64Array(4 * this.pieces.length);
    this.pieces.forEach((piece, index) => {
      const box = bezier.rectangleOf(this.span(piece));
      for (let k = 0; k < 4; k++) boxes[4 * index + k] = box[k] + (k < 2 ? -piece.tolerance : piece.tolerance);
    });
    return boxes;
  }

  tree(): RectangleTree {
    return new RectangleTree(this.rectangles());
  }

  note(kind: DrawingFault, [x, y]: Point): void {
    this.findings.add(kind, [x, y, 0]);
  }

  text(point: Point): string {
    return pointText(point, this.size);
  }

  refuse(message: string, places: readonly Point[]): never {
    throw new Unmendable(`${this.geometry.name}: ${message}`, places);
  }

  private addStroke(stroke: number): void {
    const { curve } = this.geometry.strokes[stroke];
    const uses = [stroke];
    const firstPiece = this.pieces.length;
    const start = this.addNode([curve.points[0], curve.points[1]]);
    let from = start;
    for (let index = 0; index < spanCount(curve); index++) {
      const isSimple = (part: bezier.Bezier) => bezier.turnOf(part) < MAX_TURN || bezier.sagOf(part) <= this.noise;
      for (const part of bezier.dividedUntil(bezier.spanOf(curve, index), isSimple, 8)) {
        // What still turns back on itself is the very tip of a cusp.
        const span = part.length === 6 || isSimple(part) ? part : [...part.slice(0, 3), ...part.slice(-3)];
        const length = bezier.distance(this.at(from), bezier.endOf(span));
        if (length <= 2 * this.noise) continue;
        const tolerance = Math.max(this.noise, Math.min(this.tolerance, DETAIL * length));
        const to = this.addNode(bezier.endOf(span));
        this.pieces.push(this.part({ uses, tolerance }, span, from, to));
        from = to;
      }
    }
    const last = this.pieces[this.pieces.length - 1];
    const gap = bezier.distance(this.at(from), this.at(start));
    this.isClosed[stroke] = this.pieces.length > firstPiece + 1 && gap <= Math.max(last.tolerance, 2 * this.noise);
    if (!this.isClosed[stroke]) return;
    this.pieces.pop();
    if (last.from !== start) this.pieces.push(this.part(last, this.span(last), last.from, start));
  }
}

/** A drawing whose intent is not plain. */
export class Unmendable extends MeshwrightError {
  readonly places: readonly Point[];

  constructor(message: string, places: readonly Point[]) {
    super("bad-input", message);
    this.places = places;
  }
}
