/** Recognises a solid whose faces are all across one axis or along it: a plate, a profile, or one with steps and pockets. */
import { nextEdge, triangleOf } from "../../host/base/half-edges.js";
import { matchSides } from "../../host/base/sides.js";
import {
  cross,
  dot,
  minus,
  norm,
  perpendicular,
  plus,
  scaled,
  unit,
  type Vector,
  vectorAt,
} from "../../host/base/vectors.js";
import { polyline } from "../geometry/planar/curve.js";
import { DRAWN, drawingOf, type PlanarGeometry, type Stroke } from "../geometry/planar/drawing.js";
import type { Solid } from "../geometry/solid.js";

/** Lengths are in the geometry's unit, from the centre of the solid's frame. */
export interface Prism {
  /** Right-handed; the last is the axis. */
  readonly axes: readonly Vector[];
  /** Along the axis, ascending: where the section changes, or a name does. */
  readonly levels: readonly number[];
  /** All sections, laid over each other. */
  readonly section: PlanarGeometry;
  /** Every wall lies along one of two directions at right angles, so a grid fits the solid as well. */
  readonly isBoxy: boolean;
}

/** In the local frame: the most that a face may be off. */
const TOLERANCE = 2e-5;
const MOST_LEVELS = 24;
const SAMPLES = 64;
/** The sine of the angle under which directions are the same. */
const PARALLEL = 0.02;

export function prismOf(solid: Solid): Prism | undefined {
  if (!solid.topology || solid.settle) return undefined;
  const count = solid.patches.length;
  const normalOf = (triangle: number) => {
    const [a, b, c] = cornersOf(solid, triangle);
    return cross(minus(b, a), minus(c, a));
  };
  // Most solids are ruled out by a few of their faces.
  const few = Array.from({ length: SAMPLES }, (_, at) => normalOf(Math.floor((at * count) / SAMPLES)));
  const suits = (axis: Vector) =>
    few.every(
      (normal) =>
        Math.min(Math.abs(dot(normal, axis)), norm(cross(normal, axis))) <= PARALLEL * norm(normal) + TOLERANCE ** 2,
    );
  if (!guessesFrom(few).some(suits)) return undefined;
  const normals = Array.from(solid.patches, (_, triangle) => normalOf(triangle));
  const found = guessesFrom(normals).flatMap((guess) => along(solid, normals, refined(guess, normals)) ?? []);
  const height = ({ levels }: Prism) => levels[levels.length - 1] - levels[0];
  return found.sort((one, other) => one.levels.length - other.levels.length || height(one) - height(other))[0];
}

/** The axis is along every normal or across it, so any two of them leave three choices. */
function guessesFrom(normals: readonly Vector[]): Vector[] {
  const largest = (among: readonly Vector[]) =>
    unit(among.reduce((best, each) => (norm(each) > norm(best) ? each : best), [0, 0, 0]));
  const first = largest(normals);
  const second = largest(normals.filter((normal) => norm(cross(normal, first)) > 10 * PARALLEL * norm(normal)));
  return [first, second, unit(cross(first, second))];
}

function cornersOf({ points, triangles }: Solid, triangle: number): Vector[] {
  return [0, 1, 2].map((corner) => vectorAt(points, triangles[3 * triangle + corner]));
}

/** The mean normal of the faces across it, and exactly an axis of the frame if it is nearly one. */
function refined(guess: Vector, normals: readonly Vector[]): Vector {
  const across = normals.filter((normal) => norm(cross(normal, guess)) < PARALLEL * norm(normal));
  const [x, y, z] = unit(across.reduce((sum, normal) => plus(sum, normal, Math.sign(dot(normal, guess))), [0, 0, 0]));
  const snapped = (part: number) => (Math.abs(part) < 1e-6 ? 0 : part);
  return scaled(unit([snapped(x), snapped(y), snapped(z)]), x + y + z < 0 ? -1 : 1);
}

function along(solid: Solid, normals: readonly Vector[], axis: Vector): Prism | undefined {
  const { points, triangles, patches, frame, name } = solid;
  const u = perpendicular(axis);
  const axes = [u, cross(axis, u), axis];
  const heightOf = (edge: number) => dot(vectorAt(points, triangles[edge]), axis);
  const isLevel = (edge: number) => Math.abs(heightOf(edge) - heightOf(nextEdge(edge))) < TOLERANCE;
  // 1 for a face that looks along the axis, -1 for one that looks back, and 0 for a wall.
  const facing = new Int8Array(normals.length);
  for (const [triangle, normal] of normals.entries()) {
    const rise = dot(normal, axis);
    if (Math.abs(rise) > norm(normal) / 2 && [0, 1, 2].every((k) => isLevel(3 * triangle + k)))
      facing[triangle] = Math.sign(rise);
    else if (!isUpright(cornersOf(solid, triangle), axis, rise)) return undefined;
  }
  if (!facing.includes(1)) return undefined;

  const { partner } = matchSides([{ type: "tri", order: 1, nodes: triangles }], points.length / 3);
  const strokes: Stroke[] = [];
  const heights: number[] = [];
  for (let edge = 0; edge < triangles.length; edge++) {
    const [own, other] = [triangleOf(edge), triangleOf(partner[edge])];
    if (!isLevel(edge) || (facing[own] === facing[other] && patches[own] === patches[other])) continue;
    const ends = [edge, nextEdge(edge)].flatMap((end) =>
      [0, 1].map((k) => frame.scale * dot(vectorAt(points, triangles[end]), axes[k])),
    );
    const curve = polyline(Float64Array.from(ends));
    // The faces that look along the axis cover the section. The names make a node wherever a wall's patch ends.
    if (facing[own] === 1 && facing[other] !== 1) strokes.push({ curve, name: "", figure: 0 });
    else strokes.push({ curve, name: facing[own] === 0 ? String(patches[own]) : "" });
    heights.push(heightOf(edge));
  }
  const levels = heights.sort((a, b) => a - b).filter((height, at) => at === 0 || height - heights[at - 1] > TOLERANCE);
  if (levels.length < 2 || levels.length > MOST_LEVELS) return undefined;
  const walls = normals.filter((normal, triangle) => facing[triangle] === 0 && norm(normal) > TOLERANCE).map(unit);
  return {
    axes,
    levels: levels.map((level) => level * frame.scale),
    section: drawingOf({ name, strokes, fill: "painted", figures: [{ rule: "nonzero", region: 1 }], precision: DRAWN }),
    isBoxy: walls.every((wall) => Math.min(Math.abs(dot(wall, walls[0])), norm(cross(wall, walls[0]))) < PARALLEL),
  };
}

/** Whether a triangle is a line when it is seen along the axis. `rise` is twice the area that is then seen. */
function isUpright(corners: readonly Vector[], axis: Vector, rise: number): boolean {
  const widths = corners.map((corner, at) => norm(cross(minus(corner, corners[(at + 1) % 3]), axis)));
  return Math.abs(rise) <= TOLERANCE * Math.max(...widths);
}
