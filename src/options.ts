import type { JobOptions } from "../host/gpu/job.js";

export interface RunOptions extends JobOptions {
  /** Any warning becomes an error. */
  readonly strict?: boolean;
}

export interface MeshOptions extends RunOptions {
  readonly element?: "hex";
  /** By default, the best method for the job. */
  readonly method?: string;
  /** The target edge length, where nothing asks for smaller elements. By default it is chosen from the geometry. */
  readonly size?: number;
  /** No automatic refinement. */
  readonly uniform?: boolean;
  /** "outside" fills a box around the part, as region 0. The default is "inside". */
  readonly side?: "inside" | "outside" | "both";
}
