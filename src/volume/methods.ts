import type { Vector } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import type { Draft, Sides } from "../../host/templates/draft.js";
import type { HexGrid } from "../../host/templates/grid.js";
import type { Solid } from "../geometry/solid.js";

/** What a method makes of a grid. The count comes cheaply, so that many grids can be tried. */
export interface Plan {
  readonly count: number;
  draft(): Promise<Draft>;
  /** Other places for the draft's points, further from the surface, with which every hex is sure to be valid. */
  safePoints?(): Promise<Float64Array>;
}

/** Gives the height of a cell over the surface, in sizes, in place of the plain one. */
export type Heights = (centre: Vector, size: number, height: number) => number;

export type Planner = (grid: HexGrid, solid: Solid, sides: Sides, job: Job, heights?: Heights) => Promise<Plan>;

export interface Method {
  readonly name: string;
  readonly summary: string;
  readonly element: "hex";
  /** The pitch of its grid, in element sizes. */
  readonly pitch: number;
  load(): Promise<Planner>;
}

export const MCHEX: Method = {
  name: "mchex",
  summary: "cuts a grid with marching cubes, and splits the pieces at their midpoints",
  element: "hex",
  pitch: 2,
  load: async () => (await import("./mchex.js")).planMchex,
};

export const OVERLAY: Method = {
  name: "overlay",
  summary: "keeps the cells of a grid that are inside, and wraps them in a layer that follows the surface",
  element: "hex",
  pitch: 1,
  load: async () => (await import("./overlay.js")).planOverlay,
};
