import { gather, indicesWhere, marked } from "../../host/base/arrays.js";
import { MeshwrightError } from "../../host/base/errors.js";
import type { SurfaceGeometry } from "./geometry.js";
import { weld } from "./weld.js";

export interface TriangleOptions {
  /** Used in messages, and as the name of the region. */
  readonly name?: string;
  /** One a triangle: the index of its patch. By default all are in patch 0. */
  readonly patches?: ArrayLike<number>;
  /** One a patch. Named patches become the mesh's groups. */
  readonly patchNames?: readonly string[];
}

/** Past this, a volume overflows a double. */
const MAX_COORDINATE = 1e100;

/**
 * Geometry from x, y, z of each vertex and three vertex indices a triangle, counted from 0.
 * Vertices at one place are welded; unused ones, and triangles that welding collapses, are dropped.
 */
export function fromTriangles(
  points: ArrayLike<number>,
  triangles: ArrayLike<number>,
  options: TriangleOptions = {},
): SurfaceGeometry {
  const name = options.name ?? "surface";
  checkPoints(points, name);
  checkTriangles(triangles, points.length / 3, name);
  const { patches, patchNames } = checkedPatches(options, triangles.length / 3, name);

  const coordinates = points instanceof Float64Array ? points : Float64Array.from(points);
  const corners = new Uint32Array(triangles);
  const pointCount = points.length / 3;
  renumber(corners, weld(coordinates, markUsed(corners, pointCount)));

  const whole = indicesWhere(corners.length / 3, (triangle) => !isCollapsed(corners, triangle));
  if (whole.length === 0) refuse(name, "every triangle is collapsed to a line or a point, so there is no surface.");
  const collapsed = indicesWhere(corners.length / 3, (triangle) => isCollapsed(corners, triangle));
  const dropped = gather(
    coordinates,
    3,
    collapsed.map((triangle) => corners[3 * triangle]),
  );
  const kept = collapsed.length > 0 ? gather(corners, 3, whole) : corners;

  const used = markUsed(kept, pointCount);
  const vertices = marked(used);
  const numbers = new Uint32Array(pointCount);
  for (let vertex = 0; vertex < vertices.length; vertex++) numbers[vertices[vertex]] = vertex;
  renumber(kept, numbers);

  return {
    kind: "surface",
    name,
    points: gather(coordinates, 3, vertices),
    triangles: kept,
    patches: gather(patches, 1, whole),
    patchNames,
    ...(dropped.length > 0 && { dropped }),
  };
}

function checkPoints(points: ArrayLike<number>, name: string): void {
  if (points?.length % 3 !== 0) refuse(name, "the points must be one flat array, with x, y and z of each.");
  for (let at = 0; at < points.length; at++) {
    const value = points[at];
    if (Number.isFinite(value) && Math.abs(value) <= MAX_COORDINATE) continue;
    const rule = `coordinates must be finite numbers, within ±${MAX_COORDINATE}, in one flat array`;
    refuse(name, `vertex ${Math.floor(at / 3)} has ${"xyz"[at % 3]} = ${value}; ${rule}.`);
  }
}

function checkTriangles(triangles: ArrayLike<number>, pointCount: number, name: string): void {
  if (triangles?.length % 3 !== 0) refuse(name, "the triangles must be one flat array, with three indices of each.");
  if (triangles.length === 0) refuse(name, "there are no triangles.");
  const at = firstOutOfRange(triangles, pointCount);
  if (at < 0) return;
  const rule = `there are ${pointCount} vertices, counted from 0`;
  refuse(name, `triangle ${Math.floor(at / 3)} uses vertex ${triangles[at]}, but ${rule}.`);
}

function checkedPatches({ patches, patchNames }: TriangleOptions, triangleCount: number, name: string) {
  if (patchNames?.some((patchName) => typeof patchName !== "string")) refuse(name, "patch names must be strings.");
  if (!patches) {
    if (patchNames && patchNames.length > 1) refuse(name, "several patch names need `patches`, one a triangle.");
    return { patches: new Uint32Array(triangleCount), patchNames: [patchNames?.[0] ?? ""] };
  }
  if (patches.length !== triangleCount) {
    refuse(name, `\`patches\` has ${patches.length} entries, but needs one for each of ${triangleCount} triangles.`);
  }
  const limit = patchNames?.length ?? triangleCount;
  const at = firstOutOfRange(patches, limit);
  if (at >= 0) refuse(name, `triangle ${at} is in patch ${patches[at]}, but patches run from 0 to ${limit - 1}.`);
  const indices = new Uint32Array(patches);
  const count = patchNames?.length ?? indices.reduce((most, patch) => Math.max(most, patch)) + 1;
  return { patches: indices, patchNames: Array.from({ length: count }, (_, patch) => patchNames?.[patch] ?? "") };
}

/** The position of the first value that is no whole number from 0 up to `limit`; or -1. */
function firstOutOfRange(indices: ArrayLike<number>, limit: number): number {
  for (let at = 0; at < indices.length; at++) {
    if (!Number.isInteger(indices[at]) || indices[at] < 0 || indices[at] >= limit) return at;
  }
  return -1;
}

function markUsed(corners: Uint32Array, pointCount: number): Uint8Array {
  const used = new Uint8Array(pointCount);
  for (let at = 0; at < corners.length; at++) used[corners[at]] = 1;
  return used;
}

function renumber(corners: Uint32Array, numbers: Uint32Array): void {
  for (let at = 0; at < corners.length; at++) corners[at] = numbers[corners[at]];
}

function isCollapsed(corners: Uint32Array, triangle: number): boolean {
  const at = 3 * triangle;
  return corners[at] === corners[at + 1] || corners[at + 1] === corners[at + 2] || corners[at + 2] === corners[at];
}

function refuse(name: string, message: string): never {
  throw new MeshwrightError("bad-input", `${name}: ${message}`);
}
