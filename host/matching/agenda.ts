import { Growing } from "../base/growing.js";
import { Heap } from "../base/heap.js";

/** Numbered events in order of time. Each is kept for the earliest time it was given. The clock never runs back. */
export class Agenda {
  now = 0;
  private readonly due: Float64Array;
  /** Events of the present moment, which are most, wait in turn and spare the heap. */
  private readonly present = new Growing(new Int32Array(0));
  private taken = 0;
  private readonly later = new Heap();

  constructor(eventCount: number) {
    this.due = new Float64Array(eventCount).fill(Infinity);
  }

  add(event: number, delay: number): void {
    const time = this.now + delay;
    if (time >= this.due[event]) return;
    this.due[event] = time;
    if (delay === 0) this.present.push(event);
    else this.later.push(event, time);
  }

  /** Moves the clock to the next event and gives it; -1 if none is left. */
  next(): number {
    const { present, due } = this;
    if (this.taken < present.length) {
      const event = present.data[this.taken++];
      due[event] = Infinity;
      return event;
    }
    this.taken = present.length = 0;
    while (this.later.size > 0) {
      const time = this.later.leastKey;
      const event = this.later.pop();
      if (due[event] !== time) continue;
      due[event] = Infinity;
      this.now = time;
      return event;
    }
    return -1;
  }
}
