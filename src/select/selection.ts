/** What a selector means on one solid. */
import { gather, indicesWhere } from "../../host/base/arrays.js";
import { Growing } from "../../host/base/growing.js";
import type { Task } from "../../host/base/task.js";
import { minus, norm, plus, type Vector, vectorAt } from "../../host/base/vectors.js";
import { diagonalOf, type Solid } from "../geometry/solid.js";

export interface Selection {
  /** "patches" looks only at a point's triangle, "space" only at its place, and "both" at both. */
  readonly by: "patches" | "space" | "both";
  /**
   * One value for each point, which lies on or near its triangle of the solid: negative if it is selected. No point of
   * the same triangle that is nearer than that value has the other sign. Points are in the geometry's coordinates.
   */
  depths(triangles: Uint32Array, points: Float64Array): Promise<Float64Array>;
}

/** The pieces of the surface that a selection holds. */
export interface Catch {
  /** Nine coordinates a piece, in the geometry's coordinates. */
  readonly corners: Float64Array;
  /** The triangle that each is part of. */
  readonly parents: Uint32Array;
}

/** Pieces on the selection's border are halved down to the first share of the diagonal; while none is caught, to the second. */
const COARSE = 4e-3;
const FINE = 1e-6;
const MOST_PIECES = 300_000;

export function ofTriangles(holds: (triangle: number) => boolean): Selection {
  return {
    by: "patches",
    depths: async (triangles) => Float64Array.from(triangles, (at) => (holds(at) ? -Infinity : Infinity)),
  };
}

/** Most names are never selected, so the list is indexed only on demand. */
export function ofListed(triangles: Uint32Array): Selection {
  let members: Set<number> | undefined;
  return ofTriangles((triangle) => {
    members ??= new Set(triangles);
    return members.has(triangle);
  });
}

export function inverse({ by, depths }: Selection): Selection {
  return { by, depths: async (triangles, points) => (await depths(triangles, points)).map((depth) => -depth) };
}

export function combined(how: "and" | "or", parts: readonly Selection[]): Selection {
  const pick = how === "and" ? Math.max : Math.min;
  return {
    by: parts.every(({ by }) => by === parts[0].by) ? parts[0].by : "both",
    async depths(triangles, points) {
      const result = await parts[0].depths(triangles, points);
      for (const part of parts.slice(1)) {
        const depths = await part.depths(triangles, points);
        for (let at = 0; at < result.length; at++) result[at] = pick(result[at], depths[at]);
      }
      return result;
    },
  };
}

export async function catchOf(selection: Selection, solid: Solid, task: Task): Promise<Catch> {
  const { frame, points, triangles } = solid;
  const diagonal = diagonalOf(solid) * frame.scale;
  const [corners, parents] = [new Growing(new Float64Array()), new Growing(new Uint32Array())];
  let open: Catch = {
    corners: gather(frame.toWorld(points), 3, triangles),
    parents: indicesWhere(triangles.length / 3, () => true),
  };
  while (open.parents.length > 0) {
    const { centres, radii } = ballsAround(open.corners);
    const depths = await selection.depths(open.parents, centres);
    const least = diagonal * (parents.length > 0 || depths.some((depth) => depth < 0) ? COARSE : FINE);
    const isUnsure = (piece: number) => radii[piece] > Math.max(least, Math.abs(depths[piece]));
    const unsure = indicesWhere(radii.length, isUnsure);
    const isLast = unsure.length > MOST_PIECES;
    for (const piece of indicesWhere(radii.length, (at) => depths[at] < 0 && (isLast || !isUnsure(at)))) {
      const start = corners.claim(9);
      corners.data.set(open.corners.subarray(9 * piece, 9 * piece + 9), start);
      parents.push(open.parents[piece]);
    }
    if (isLast) break;
    open = halved(open, unsure);
    await task.pause();
  }
  return { corners: corners.toArray(), parents: parents.toArray() };
}

function ballsAround(corners: Float64Array): { centres: Float64Array; radii: Float64Array } {
  const centres = new Float64Array(corners.length / 3);
  for (let at = 0; at < corners.length; at++) centres[3 * ((at / 9) | 0) + (at % 3)] += corners[at] / 3;
  const radii = new Float64Array(corners.length / 9);
  for (let corner = 0; corner < corners.length / 3; corner++) {
    const piece = (corner / 3) | 0;
    radii[piece] = Math.max(radii[piece], norm(minus(vectorAt(corners, corner), vectorAt(centres, piece))));
  }
  return { centres, radii };
}

/** Each at the middle of its longest side. */
function halved(pieces: Catch, chosen: Uint32Array): Catch {
  const corners = new Float64Array(18 * chosen.length);
  for (const [at, piece] of chosen.entries()) {
    const corner = (index: number): Vector => vectorAt(pieces.corners, 3 * piece + (index % 3));
    const lengths = [0, 1, 2].map((side) => norm(minus(corner(side + 1), corner(side))));
    const [a, b, apex] = [0, 1, 2].map((step) => corner(lengths.indexOf(Math.max(...lengths)) + step));
    const middle = plus(a, minus(b, a), 0.5);
    corners.set([...a, ...middle, ...apex, ...middle, ...b, ...apex], 18 * at);
  }
  return { corners, parents: new Uint32Array(2 * chosen.length).map((_, at) => pieces.parents[chosen[at >> 1]]) };
}
