import { MeshwrightError } from "../host/base/errors.js";
import type { JobOptions } from "../host/gpu/job.js";
import type { Box, Geometry } from "./geometry/geometry.js";

export interface RunOptions extends JobOptions {
  /** Any warning becomes an error. */
  readonly strict?: boolean;
  /** Numbers points and elements for a small bandwidth. */
  readonly renumber?: boolean;
}

/** A smaller size in a sphere (x, y, z, radius), in a box, on a named patch, or inside another geometry. */
export type Refinement = { readonly size: number } & (
  | { readonly sphere: readonly [number, number, number, number] }
  | { readonly box: Box }
  | { readonly group: string }
  | { readonly geometry: Geometry }
);

export type Side = "inside" | "outside" | "both";

export interface MeshOptions extends RunOptions {
  /** "tri" meshes the surface of the solid. The default is the element of the method, or else "hex". */
  readonly element?: "hex" | "tri";
  /** By default, the best method for the job. */
  readonly method?: string;
  /** The target edge length, where nothing asks for smaller elements. By default it is chosen from the geometry. */
  readonly size?: number | ((x: number, y: number, z: number) => number);
  /** The size as a formula of x, y and z. */
  readonly sizeExpr?: string;
  /** No automatic refinement. */
  readonly uniform?: boolean;
  /** This many elements, within 15%. */
  readonly count?: number;
  /** The largest distance between mesh and geometry, as a share of the bounding box's diagonal. */
  readonly tolerance?: number;
  /** The floor of automatic refinement. */
  readonly minSize?: number;
  /** The largest size ratio of neighbours: above 1. The default is 2. */
  readonly grading?: number;
  readonly refine?: readonly Refinement[];
  /** Edges that turn by more than this many degrees are kept. By default, creases are told from facets and noise. */
  readonly featureAngle?: number;
  /** "outside" fills a box around the part, as region 0. The default is "inside". */
  readonly side?: Side;
}

export function refuseOption(message: string): never {
  throw new MeshwrightError("bad-option", message);
}

export function checkRunOptions(options: RunOptions): void {
  checkChoice("backend", options.backend, ["auto", "gpu", "cpu"]);
}

/** Refuses what is wrong whatever the geometry. */
export function checkMeshOptions(options: MeshOptions): void {
  const { size, sizeExpr, count, tolerance, minSize, grading, refine = [] } = options;
  checkRunOptions(options);
  checkChoice("side", options.side, ["inside", "outside", "both"]);
  if (typeof size !== "function") checkAbove("size", size, 0);
  checkAbove("count", count, 0);
  checkAbove("tolerance", tolerance, 0);
  checkAbove("min-size", minSize, 0);
  checkAbove("grading", grading, 1);
  checkAbove("feature-angle", options.featureAngle, 0);
  if (sizeExpr !== undefined && typeof sizeExpr !== "string") refuseOption("the size formula must be a string.");
  if (count !== undefined && !Number.isInteger(count)) refuseOption(`count must be a whole number, not ${count}.`);
  if (count !== undefined && tolerance !== undefined) {
    refuseOption("count and tolerance each settle how fine the mesh is. Give only one of them.");
  }
  if (count !== undefined && size !== undefined && options.uniform) {
    refuseOption("in a uniform mesh the size settles the count. Give only one of them.");
  }
  if (typeof size === "number" && minSize !== undefined && minSize > size) {
    refuseOption(`min-size ${minSize} is above size ${size}. Lower it, or raise the size.`);
  }
  if (!Array.isArray(refine)) refuseOption("refine must be a list.");
  for (const refinement of refine) checkRefinement(refinement);
}

function checkRefinement(refinement: Refinement): void {
  checkAbove("the size of a refinement", refinement?.size ?? Number.NaN, 0);
  if ("sphere" in refinement) {
    checkNumbers("sphere", refinement.sphere, 4);
    checkAbove("the radius of a refinement", refinement.sphere[3], 0);
  } else if ("box" in refinement) {
    checkNumbers("box", refinement.box, 6);
  } else if (!("group" in refinement || "geometry" in refinement)) {
    refuseOption("a refinement needs a sphere, a box, a group or a geometry.");
  }
}

function checkNumbers(name: string, values: readonly number[], length: number): void {
  if (values?.length === length && values.every(Number.isFinite)) return;
  refuseOption(`the ${name} of a refinement takes ${length} finite numbers, not ${values}.`);
}

function checkAbove(name: string, value: number | undefined, bound: number): void {
  if (value === undefined || (Number.isFinite(value) && value > bound)) return;
  refuseOption(`${name} must be ${bound === 0 ? "a positive number" : `a number above ${bound}`}, not ${value}.`);
}

function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    refuseOption(`${name} "${value}" is not known. Choose from: ${choices.join(", ")}.`);
  }
}
