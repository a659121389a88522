import type { TaskOptions } from "../host/base/task.js";

export interface RunOptions extends TaskOptions {
  /** "gpu" takes any WebGPU adapter or fails. "auto", the default, falls back to the CPU. */
  readonly backend?: "auto" | "gpu" | "cpu";
  /** A device to run on. It is borrowed, and never destroyed. */
  readonly device?: GPUDevice;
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
