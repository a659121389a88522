import { MeshwrightError } from "../host/base/errors.js";
import type { Vector } from "../host/base/vectors.js";
import type { JobOptions } from "../host/gpu/job.js";
import type { Box, Geometry } from "./geometry/geometry.js";
import { PATCH_TYPES, type PatchType } from "./model/mesh.js";

export interface RunOptions extends JobOptions {
  /** Any warning becomes an error. */
  readonly strict?: boolean;
  /** Numbers points and elements for a small bandwidth. */
  readonly renumber?: boolean;
}

/** A smaller size in what a selector catches, such as "sphere:0,0,0,5" or "cylinder:3 within 2". */
export interface Refinement {
  readonly select: string;
  readonly size: number;
}

/** A group of the faces that a selector catches, such as "min:x" or "cylinder:3 expect 4". */
export interface NamedSelector {
  readonly name: string;
  readonly select: string;
}

export type Side = "inside" | "outside" | "both";

export interface MeshOptions extends RunOptions {
  /** "tri" meshes the surface of the solid. The default is the element of the method, or else "hex". */
  readonly element?: "hex" | "tri";
  /** By default, the best method for the job. */
  readonly method?: string;
  /** 2 adds a node to each edge; on the boundary, it lies on the geometry. The default is 1. */
  readonly order?: 1 | 2;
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
  /** Only what is in this box is meshed. It may cut the part. */
  readonly box?: Box;
  /** Only the connected piece that holds this point is meshed. */
  readonly seed?: Vector;
  readonly groups?: readonly NamedSelector[];
  /** Makes a group of each patch: face_1, face_2, …, in the order that `inspect` lists them. */
  readonly namePatches?: boolean;
  /** By the name of a group. */
  readonly patchTypes?: Readonly<Record<string, PatchType>>;
  /** What each `file:` term of a selector stands for. */
  readonly files?: Readonly<Record<string, Geometry>>;
}

export function refuseOption(message: string): never {
  throw new MeshwrightError("bad-option", message);
}

export function checkRunOptions(options: RunOptions): void {
  checkChoice("backend", options.backend, ["auto", "gpu", "cpu"]);
}

/** Refuses what is wrong whatever the geometry. */
export function checkMeshOptions(options: MeshOptions): void {
  checkRunOptions(options);
  checkChoice("order", options.order, [1, 2]);
  checkAbove("feature-angle", options.featureAngle, 0);
  checkSizes(options);
  checkDomain(options);
  checkNames(options);
}

function checkSizes({ size, sizeExpr, uniform, count, tolerance, minSize, grading, refine = [] }: MeshOptions): void {
  if (typeof size !== "function") checkAbove("size", size, 0);
  checkAbove("count", count, 0);
  checkAbove("tolerance", tolerance, 0);
  checkAbove("min-size", minSize, 0);
  checkAbove("grading", grading, 1);
  if (sizeExpr !== undefined && typeof sizeExpr !== "string") refuseOption("the size formula must be a string.");
  if (count !== undefined && !Number.isInteger(count)) refuseOption(`count must be a whole number, not ${count}.`);
  if (count !== undefined && tolerance !== undefined) {
    refuseOption("count and tolerance each settle how fine the mesh is. Give only one of them.");
  }
  if (count !== undefined && size !== undefined && uniform) {
    refuseOption("in a uniform mesh the size settles the count. Give only one of them.");
  }
  if (typeof size === "number" && minSize !== undefined && minSize > size) {
    refuseOption(`min-size ${minSize} is above size ${size}. Lower it, or raise the size.`);
  }
  checkList("refine", refine, { select: "sphere:0,0,0,5", size: 0.5 });
  for (const refinement of refine) checkAbove("the size of a refinement", refinement.size, 0);
}

function checkDomain({ side, box, seed, method }: MeshOptions): void {
  checkChoice("side", side, ["inside", "outside", "both"]);
  checkNumbers("box", box, 6);
  checkNumbers("seed", seed, 3);
  const flat = [0, 1, 2].find((axis) => box && box[axis] >= box[axis + 3]);
  if (flat !== undefined) {
    refuseOption(`the box ${box} has no room along ${"xyz"[flat]}. Give its least x, y and z, then its greatest.`);
  }
  if ((box || seed) && side === "both") refuseOption('a box or a seed takes one side. Choose "inside" or "outside".');
  if ((box || (seed && side === "outside")) && method === "mchex") {
    refuseOption("mchex would round off the edges of the box. Leave out the method, or the box and the seed.");
  }
}

function checkNames({ groups = [], patchTypes = {} }: MeshOptions): void {
  checkList("groups", groups, { name: "fixed", select: "min:x" });
  if (groups.some(({ name }) => name.trim() === "")) refuseOption("a group needs a name that is not blank.");
  for (const type of Object.values(patchTypes ?? {})) checkChoice("patch type", type ?? "", PATCH_TYPES);
}

/** Each item must have the keys of the example and no others, with values of their types. */
function checkList(name: string, items: readonly object[], example: object): void {
  const typesOf = (item: object) =>
    String(
      Object.entries(item ?? {})
        .map(([key, value]) => `${key} ${typeof value}`)
        .sort(),
    );
  if (Array.isArray(items) && items.every((item) => typesOf(item) === typesOf(example))) return;
  refuseOption(`${name} must be a list of items like ${JSON.stringify(example)}.`);
}

function checkNumbers(name: string, values: readonly number[] | undefined, length: number): void {
  if (values === undefined || (values?.length === length && Array.from(values).every(Number.isFinite))) return;
  refuseOption(`the ${name} takes ${length} finite numbers, not ${values}.`);
}

function checkAbove(name: string, value: number | undefined, bound: number): void {
  if (value === undefined || (Number.isFinite(value) && value > bound)) return;
  refuseOption(`${name} must be ${bound === 0 ? "a positive number" : `a number above ${bound}`}, not ${value}.`);
}

function checkChoice<T>(name: string, value: T | undefined, choices: readonly T[]): void {
  if (value !== undefined && !choices.includes(value)) {
    refuseOption(`${name} "${value}" is not known. Choose from: ${choices.join(", ")}.`);
  }
}
