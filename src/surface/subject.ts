import type { Job } from "../../host/gpu/job.js";
import type { Solid } from "../geometry/solid.js";
import type { SizeField } from "../sizing/field.js";
import type { Borders } from "./borders.js";
import type { CreaseMap } from "./crease-map.js";

/** The user's options, with lengths in the solid's frame. */
export interface Wishes {
  readonly uniform?: boolean;
  readonly count?: number;
  readonly tolerance?: number;
  readonly minSize?: number;
}

/** What stays the same while surfaces are tried. */
export interface Subject {
  readonly solid: Solid;
  readonly field: SizeField;
  readonly wishes: Wishes;
  readonly creases: CreaseMap;
  readonly borders?: Borders;
  readonly job: Job;
}
