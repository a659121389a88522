import { type Buckets, bucketsOf } from "../base/arrays.js";
import { CUBE_FACES, vertexOffset } from "../base/cube.js";
import { Growing } from "../base/growing.js";
import { hexCells } from "../base/shapes.js";
import { matchSides } from "../base/sides.js";

/** The three sides that meet at each vertex of a hex. */
const SIDES_AT = Uint8Array.from({ length: 24 }, (_, at) => 2 * (at % 3) + vertexOffset((at / 3) | 0, at % 3));
const MOST_FLIPS = 4;

/** Which hexes of a band around a surface are kept, with the means to make their boundary a manifold. */
export class Core {
  /** One a hex: 1 if it is kept. */
  readonly kept: Uint8Array;
  /** As `matchSides` gives it. */
  readonly partner: Int32Array;
  readonly hexes: Uint32Array;
  readonly heights: Float32Array;
  readonly pointCount: number;
  private readonly around: Buckets;
  /** One a point: 1 on the rim of the band, where nothing may change. */
  private readonly rim: Uint8Array;
  private readonly marks: Uint32Array;
  private mark = 0;
  private readonly stack: number[] = [];

  /** `heights` holds the signed distance of each hex's centre, in units of its size. Those below zero are kept. */
  constructor(hexes: Uint32Array, pointCount: number, heights: Float32Array) {
    this.hexes = hexes;
    this.heights = heights;
    this.pointCount = pointCount;
    this.kept = new Uint8Array(heights.length).map((_, hex) => (heights[hex] < 0 ? 1 : 0));
    this.partner = matchSides([hexCells(hexes)], pointCount).partner;
    this.around = bucketsOf(hexes, pointCount);
    this.marks = new Uint32Array(heights.length);
    this.rim = new Uint8Array(pointCount);
    for (let side = 0; side < this.partner.length; side++) {
      if (this.partner[side] >= 0) continue;
      for (const vertex of CUBE_FACES[side % 6]) this.rim[hexes[8 * ((side / 6) | 0) + vertex]] = 1;
    }
  }

  /** The sides of kept hexes that face the others, in order. */
  boundary(): Uint32Array {
    const { kept } = this;
    const sides = new Growing(new Uint32Array());
    for (let hex = 0; hex < kept.length; hex++) {
      if (kept[hex]) for (let side = 6 * hex; side < 6 * hex + 6; side++) if (this.differs(hex, side)) sides.push(side);
    }
    return sides.toArray();
  }

  cellsAt(point: number): number[] {
    const { starts, items } = this.around;
    return Array.from(items.subarray(starts[point], starts[point + 1]), (slot) => slot >>> 3);
  }

  /** The number of the boundary's sides at a point. */
  sidesAt(point: number): number {
    const { starts, items } = this.around;
    let count = 0;
    for (let item = starts[point]; item < starts[point + 1]; item++) {
      const slot = items[item];
      const hex = slot >>> 3;
      if (!this.kept[hex]) continue;
      for (let axis = 0; axis < 3; axis++) count += this.differs(hex, 6 * hex + SIDES_AT[3 * (slot & 7) + axis]);
    }
    return count;
  }

  /** Flips the hexes nearest the surface until the kept hexes at each point are joined by faces, and so are the rest. */
  makeManifold(): void {
    const flips = new Uint8Array(this.kept.length);
    const { starts, items } = this.around;
    const queue: number[] = [];
    for (let point = 0; point < this.rim.length; point++) if (this.isPinched(point)) queue.push(point);
    for (const point of queue) {
      if (!this.isPinched(point)) continue;
      let best = -1;
      let least = Infinity;
      for (let item = starts[point]; item < starts[point + 1]; item++) {
        const hex = items[item] >>> 3;
        if (flips[hex] === MOST_FLIPS || this.touchesRim(hex)) continue;
        const cost = Math.abs(this.heights[hex]) + 2 * flips[hex] + this.pinchesAfterFlip(hex, point);
        if (cost < least) [best, least] = [hex, cost];
      }
      if (best < 0) continue;
      this.kept[best] ^= 1;
      flips[best]++;
      queue.push(...this.hexes.subarray(8 * best, 8 * best + 8));
    }
  }

  /** Takes off bumps and fills pits, where that takes sides off the boundary and leaves its topology alone. */
  smooth(tension: number): void {
    for (let round = 0, changed = true; changed && round < 8; round++) {
      changed = false;
      for (let hex = 0; hex < this.kept.length; hex++) {
        const exposed = this.exposure(hex).sides;
        if (exposed < 4 || this.touchesRim(hex)) continue;
        const height = this.kept[hex] ? -this.heights[hex] : this.heights[hex];
        if (height > tension * (exposed - 3) || (exposed < 6 && !this.isSimple(hex))) continue;
        this.kept[hex] ^= 1;
        changed = true;
      }
    }
  }

  /** The sides at which a hex has the other kind beside it, and the pairs of opposite ones among them. */
  exposure(hex: number): { sides: number; pairs: number } {
    let sides = 0;
    let pairs = 0;
    for (let axis = 0; axis < 3; axis++) {
      const both = this.differs(hex, 6 * hex + 2 * axis) + this.differs(hex, 6 * hex + 2 * axis + 1);
      sides += both;
      pairs += both >> 1;
    }
    return { sides, pairs };
  }

  /** True if flipping a hex leaves the boundary a manifold with the same topology: its exposed sides are a disc. */
  isSimple(hex: number): boolean {
    const { sides, pairs } = this.exposure(hex);
    return sides > 0 && sides < 6 && sides !== 2 * pairs && this.pinchesAfterFlip(hex, -1) === 0;
  }

  private differs(hex: number, side: number): number {
    const other = this.partner[side];
    return other < 0 ? 0 : this.kept[hex] ^ this.kept[(other / 6) | 0];
  }

  touchesRim(hex: number): boolean {
    for (let slot = 8 * hex; slot < 8 * hex + 8; slot++) if (this.rim[this.hexes[slot]]) return true;
    return false;
  }

  /** A cost for the pinched vertices that the hex would have: most for the point that is to be mended. */
  private pinchesAfterFlip(hex: number, mended: number): number {
    let cost = 0;
    this.kept[hex] ^= 1;
    for (let slot = 8 * hex; slot < 8 * hex + 8; slot++) {
      if (this.isPinched(this.hexes[slot])) cost += this.hexes[slot] === mended ? 1 : 0.2;
    }
    this.kept[hex] ^= 1;
    return cost;
  }

  isPinched(point: number): boolean {
    const { kept, marks, hexes, partner, stack } = this;
    const { starts, items } = this.around;
    let count = 0;
    for (let item = starts[point]; item < starts[point + 1]; item++) count += kept[items[item] >>> 3];
    if (this.rim[point] || count === 0 || count === starts[point + 1] - starts[point]) return false;

    const mark = ++this.mark;
    let pieces = 0;
    for (let item = starts[point]; item < starts[point + 1]; item++) {
      if (marks[items[item] >>> 3] === mark) continue;
      pieces++;
      marks[items[item] >>> 3] = mark;
      stack[0] = items[item];
      for (let depth = 1; depth > 0; ) {
        const slot = stack[--depth];
        for (let axis = 0; axis < 3; axis++) {
          const other = (partner[6 * (slot >>> 3) + SIDES_AT[3 * (slot & 7) + axis]] / 6) | 0;
          if (marks[other] === mark || kept[other] !== kept[slot >>> 3]) continue;
          marks[other] = mark;
          let next = 8 * other;
          while (next < 8 * other + 7 && hexes[next] !== point) next++;
          stack[depth++] = next;
        }
      }
    }
    return pieces > 2;
  }
}
