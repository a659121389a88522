/** The walls of a box that has cut a domain. Flow solvers refuse a plane of symmetry that is not flat to the last digit. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { cross, minus, unit, vectorAt } from "../../host/base/vectors.js";
import type { Job } from "../../host/gpu/job.js";
import { measureCells } from "../../host/kernels/jacobians.js";
import { SHAPE_PADDING } from "../../host/kernels/sweeps.js";
import { FIXED, SLIDES, Workpiece } from "../../host/kernels/workpiece.js";
import type { Draft } from "../../host/templates/draft.js";
import { buildBvh } from "../../host/trees/bvh.js";
import { WALLS } from "../geometry/domain.js";
import type { Box } from "../geometry/geometry.js";
import { bodyTriangles, nearestSources, type Solid } from "../geometry/solid.js";
import { raiseWorst, SOUND } from "../optimise/optimise.js";
import { inverted } from "./inverted.js";
import { faceCentres, type Skin } from "./skin.js";

/** A face lies along a wall if its unit normal has this much of the wall's. */
const ALONG = 0.9;
/** In the local frame, f32 leaves a node this near its wall. */
const ROUNDING = 1e-6;

/** Puts the faces of each wall exactly on it, but for any node that a hex would suffer badly from. */
export async function flattenWalls(draft: Draft, { quads }: Skin, solid: Solid, job: Job): Promise<void> {
  const { points, hexes } = draft;
  const levels = levelsOf(solid);
  if (!levels) return;
  const before = points.slice();
  const locks = new Uint8Array(draft.freedom.length);
  const isOnBody = new Uint8Array(locks.length);
  for (const [face, triangle] of nearestSources(solid.bvh, faceCentres(points, quads)).entries()) {
    const [wall, nodes] = [wallOf(solid, triangle), quads.subarray(4 * face, 4 * face + 4)];
    const [a, b, c, d] = Array.from(nodes, (node) => vectorAt(before, node));
    const isAlong = wall >= 0 && Math.abs(unit(cross(minus(c, a), minus(d, b)))[wall >> 1]) > ALONG;
    for (const node of nodes) {
      if (isAlong) [points[3 * node + (wall >> 1)], locks[node]] = [levels[wall], locks[node] | (1 << (wall >> 1))];
      else isOnBody[node] = 1;
    }
  }
  const moved = indicesWhere(locks.length, (node) =>
    minus(vectorAt(points, node), vectorAt(before, node)).some((shift) => Math.abs(shift) > ROUNDING),
  );
  if (moved.length === 0) return;

  const freedom = draft.freedom.map((bits, node) => (bits !== SLIDES ? bits : isOnBody[node] ? FIXED : locks[node]));
  const piece = new Workpiece({ points, cells: hexes, freedom });
  const near = piece.nodesNear(piece.cellsAround(moved), 1);
  piece.resting.fill(1);
  for (const node of near) piece.resting[node] = 0;
  await measureCells(piece, SHAPE_PADDING, job);
  await raiseWorst(piece, job);
  // Each round takes back at least one node, and with all of them back the mesh is as it was.
  const changed = new Set(near);
  for (let cells = piece.cellsAround(near); cells.length > 0; ) {
    const harmed = Uint32Array.from([
      ...inverted(piece, cells),
      ...cells.filter((cell) => piece.quality[cell] < SOUND),
    ]);
    const back = piece.nodesNear(harmed, 0).filter((node) => changed.delete(node));
    for (const node of back) {
      for (let at = 3 * node; at < 3 * node + 3; at++)
        if (Math.abs(points[at] - before[at]) > ROUNDING) points[at] = before[at];
    }
    cells = piece.cellsAround(back);
    await measureCells(piece, SHAPE_PADDING, job, cells);
  }
}

/** The triangle that each face stands for. A face that is not on its wall, as at the rim of a contact, is the body's. */
export function trianglesUnder({ points }: Draft, { quads }: Skin, solid: Solid): Uint32Array {
  const centres = faceCentres(points, quads);
  const triangles = nearestSources(solid.bvh, centres);
  const levels = levelsOf(solid);
  const strays = indicesWhere(levels ? triangles.length : 0, (face) => {
    const wall = wallOf(solid, triangles[face]);
    return (
      wall >= 0 &&
      quads.subarray(4 * face, 4 * face + 4).some((node) => points[3 * node + (wall >> 1)] !== levels?.[wall])
    );
  });
  const own = strays.length > 0 ? bodyTriangles(solid) : new Uint32Array();
  if (own.length === 0) return triangles;
  const found = nearestSources(buildBvh(solid.points, gather(solid.triangles, 3, own)), gather(centres, 3, strays));
  for (const [at, face] of strays.entries()) triangles[face] = own[found[at]];
  return triangles;
}

/** In the geometry's coordinates, with the walls at the very numbers that the user gave. */
export function worldPoints({ points }: Draft, solid: Solid): Float64Array {
  const world = solid.frame.toWorld(points);
  const [levels, box] = [levelsOf(solid), solid.body?.box];
  if (!levels || !box) return world;
  for (const [wall, level] of levels.entries()) {
    for (let at = wall >> 1; at < points.length; at += 3) if (points[at] === level) world[at] = boundOf(box, wall);
  }
  return world;
}

/** The local coordinate of each wall. */
function levelsOf({ body, frame }: Solid): number[] | undefined {
  const local = body?.box && frame.toLocal(Float64Array.from(body.box));
  return local && WALLS.map((_, wall) => boundOf(local, wall));
}

function boundOf(box: Box | Float64Array, wall: number): number {
  return box[3 * (wall & 1) + (wall >> 1)];
}

/** -1 for a triangle of the body. */
function wallOf({ body, patches, patchNames }: Solid, triangle: number): number {
  return body && patches[triangle] >= body.firstWall ? WALLS.indexOf(patchNames[patches[triangle]]) : -1;
}
