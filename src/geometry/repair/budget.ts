import type { Vector } from "../../../host/base/vectors.js";

/** Work is counted in quick tests of a pair of triangles, of which some twenty million take a second. */
const BASE = 4e8;
const PER_TRIANGLE = 500;

/** Thrown when faces cross so often that cutting them would take too long. */
export class Tangled extends Error {
  readonly place: Vector;

  constructor(place: Vector) {
    super("too many faces cross");
    this.place = place;
  }
}

/** Bounds a repair by its work, so that the outcome does not depend on the machine. */
export class Budget {
  private left: number;

  constructor(triangles: number) {
    this.left = BASE + PER_TRIANGLE * triangles;
  }

  spend(work: number, place: Vector): void {
    this.left -= work;
    if (this.left < 0) throw new Tangled(place);
  }
}
