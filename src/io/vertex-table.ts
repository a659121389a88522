/** Finds vertices by their exact coordinates, so that formats which repeat them for every face take little memory. */
export class VertexTable {
  /** Open addressing: a vertex's index plus 1, or 0 for a free slot. It is never more than half full. */
  private slots = new Uint32Array(1024);
  private count = 0;

  /** The first vertex that was offered at the place of `vertex`, which may be itself. */
  first(points: Float64Array, vertex: number): number {
    const slot = this.slotOf(points, vertex);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.slots[slot] = vertex + 1;
    if (2 * ++this.count > this.slots.length) {
      const old = this.slots;
      this.slots = new Uint32Array(2 * old.length);
      for (let at = 0; at < old.length; at++) if (old[at] > 0) this.slots[this.slotOf(points, old[at] - 1)] = old[at];
    }
    return vertex;
  }

  private slotOf(points: Float64Array, vertex: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let axis = 0; axis < 3; axis++) PLACE[axis] = points[3 * vertex + axis];
    let hash = 0;
    for (let word = 0; word < WORDS.length; word++) {
      hash = Math.imul(hash ^ WORDS[word], 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (same(points[at], PLACE[0]) && same(points[at + 1], PLACE[1]) && same(points[at + 2], PLACE[2]))) {
        return slot;
      }
    }
  }
}

const PLACE = new Float64Array(3);
const WORDS = new Int32Array(PLACE.buffer);
/** Unlike ===, this matches NaN, which would otherwise pile up in one run of slots. */
const same = Object.is;
