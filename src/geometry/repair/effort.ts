import type { Task } from "../../../host/base/task.js";
import type { Vector } from "../../../host/base/vectors.js";

/** Work is counted in quick tests of a pair of triangles, of which some fifteen million take a second. */
const BASE = 2.5e8;
const PER_TRIANGLE = 1000;
const BETWEEN_PAUSES = 1 << 17;

/** Thrown when faces cross so often that cutting them would take too long. */
export class Tangled extends Error {
  readonly place: Vector;

  constructor(place: Vector) {
    super("too many faces cross");
    this.place = place;
  }
}

/** For steps that only improve on a result. */
export async function unlessTangled<T>(step: Promise<T>): Promise<T | undefined> {
  try {
    return await step;
  } catch (error) {
    if (error instanceof Tangled) return undefined;
    throw error;
  }
}

/** Bounds a repair by its work, so that the outcome does not depend on the machine. */
export class Effort {
  readonly task: Task;
  private readonly limit: number;
  private spent = 0;
  private pausedAt = 0;

  constructor(task: Task, triangles: number) {
    this.task = task;
    this.limit = BASE + PER_TRIANGLE * triangles;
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
