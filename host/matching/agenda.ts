import { extended } from "../base/arrays.js";
import { Growing } from "../base/growing.js";

/** Numbered events in order of time. Each is kept for the earliest time it was given. The clock never runs back. */
export class Agenda {
  now = 0;
  private readonly due: Float64Array;
  /** Events of the present moment, which are most, wait in turn and spare the heap. */
  private readonly present = new Growing(new Int32Array(0));
  private taken = 0;
  private times = new Float64Array(64);
  private events = new Int32Array(64);
  private size = 0;

  constructor(eventCount: number) {
    this.due = new Float64Array(eventCount).fill(Infinity);
  }

  add(event: number, delay: number): void {
    const time = this.now + delay;
    if (time >= this.due[event]) return;
    this.due[event] = time;
    if (delay === 0) this.present.push(event);
    else this.push(event, time);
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
    while (this.size > 0) {
      const event = this.events[0];
      const time = this.times[0];
      this.dropFirst();
      if (due[event] !== time) continue;
      due[event] = Infinity;
      this.now = time;
      return event;
    }
    return -1;
  }

  private push(event: number, time: number): void {
    if (this.size === this.times.length) {
      this.times = extended(this.times, 2 * this.size);
      this.events = extended(this.events, 2 * this.size);
    }
    const { times, events } = this;
    let at = this.size++;
    for (; at > 0 && times[(at - 1) >> 1] > time; at = (at - 1) >> 1) {
      times[at] = times[(at - 1) >> 1];
      events[at] = events[(at - 1) >> 1];
    }
    times[at] = time;
    events[at] = event;
  }

  private dropFirst(): void {
    const { times, events } = this;
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && times[child + 1] < times[child]) child++;
      if (times[child] >= times[last]) break;
      times[at] = times[child];
      events[at] = events[child];
    }
    times[at] = times[last];
    events[at] = events[last];
  }
}
