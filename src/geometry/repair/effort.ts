import type { Task } from "../../../host/base/task.js";
import type { Vector } from "../../../host/base/vectors.js";

/** Work is counted in quick tests of a pair of triangles, of which some twenty million take a second. */
const BASE = 4e8;
const PER_TRIANGLE = 500;
const BETWEEN_PAUSES = 1 << 17;

/** Thrown when faces cross so often that cutting them would take too long. */
export class Tangled extends Error {
  readonly place: Vector;

  constructor(place: Vector) {
    super("too many faces cross");
    this.place = place;
  }
}

/** Bounds a repair by its work, so that the outcome does not depend on the machine. */
export class Effort {
  readonly task: Task;
  private readonly limit: number;
  private spent = 0;
  private pausedAt = 0;

  constructor(task: Task, triangles: number, base = BASE) {
    this.task = task;
    this.limit = base + PER_TRIANGLE * triangles;
  }

  spend(work: number): void {
    this.spent += work;
  }

  /** Whether it is time to call `pause`. */
  get isDue(): boolean {
    return this.spent - this.pausedAt > BETWEEN_PAUSES;
  }

  /** `place` is where the work is. */
  async pause(place: Vector): Promise<void> {
    if (this.spent > this.limit) throw new Tangled(place);
    this.pausedAt = this.spent;
    await this.task.pause();
  }
}
