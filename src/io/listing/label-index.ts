/** Finds points or elements by the numbers that a file gives them. */
export class LabelIndex {
  /** The places of the labels, by ascending label. */
  readonly places: Uint32Array;
  readonly sorted: Float64Array;
  private readonly isConsecutive: boolean;

  constructor(labels: Float64Array) {
    const places = new Uint32Array(labels.length);
    for (let place = 0; place < places.length; place++) places[place] = place;
    const ascends = labels.every((label, at) => at === 0 || label > labels[at - 1]);
    this.places = ascends ? places : places.sort((a, b) => labels[a] - labels[b]);
    this.sorted = ascends ? labels : labels.slice().sort();
    this.isConsecutive = ascends && labels[labels.length - 1] - labels[0] === labels.length - 1;
  }

  /** A label that occurs twice, if any does. */
  repeated(): number | undefined {
    return this.sorted.find((label, at) => label === this.sorted[at + 1]);
  }

  /** How many labels are less than this one. */
  rank(label: number): number {
    const { sorted } = this;
    if (this.isConsecutive) return Math.max(0, Math.min(sorted.length, label - sorted[0]));
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < label) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The label's place, or -1. */
  find(label: number): number {
    const rank = this.rank(label);
    return this.sorted[rank] === label ? this.places[rank] : -1;
  }
}
