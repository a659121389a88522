/** The solid that a box and a seed point make of a part: the fluid around it, or a piece of it. */
import { gather } from "../../host/base/arrays.js";
import { compact } from "../../host/base/compact.js";
import { CUBE_FACES, vertexOffset } from "../../host/base/cube.js";
import { MeshwrightError } from "../../host/base/errors.js";
import { membersOf } from "../../host/base/groups.js";
import type { Task } from "../../host/base/task.js";
import { type Vector, vectorAt } from "../../host/base/vectors.js";
import { type MeshOptions, refuseOption } from "../options.js";
import { boundsOf, Frame } from "./frame.js";
import { bestUnion } from "./repair/close.js";
import { Effort, unlessTangled } from "./repair/effort.js";
import { Findings } from "./repair/findings.js";
import { separate } from "./repair/manifold.js";
import { dropSheets } from "./repair/shells.js";
import { Soup } from "./repair/soup.js";
import { meanThickness, type Solid, solidWithin } from "./solid.js";

/** In the order of a hex's sides. */
export const WALLS: readonly string[] = ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"];
/** Without a box, the outside reaches this share of the part's longest side past it. */
export const OUTSIDE_MARGIN = 0.25;

/** In the part's local frame: a vertex this near a wall is moved onto it, and faces this near each other meet. */
const SNAP = 4e-4;
const TOLERANCE = 1e-5;
/** In f32, the part would have too few digits in a box that is more times its size. */
const WIDEST = 1000;

/** The solid itself, if the options give neither a box nor a seed. */
export async function domainOf(solid: Solid, { side = "inside", box, seed }: MeshOptions, task: Task): Promise<Solid> {
  if (!box && !seed) return solid;
  const { frame, name } = solid;
  const isOutside = side === "outside";
  const local = box ? frame.toLocal(Float64Array.from(box)) : isOutside ? usualBox(frame) : undefined;
  if (local?.some((value) => Math.abs(value) > 2 * WIDEST)) {
    refuseOption(`the box reaches over ${WIDEST} times the part's size from it. The part is ${frame.extentText()}.`);
  }
  let soup = new Soup(solid.points, solid.triangles, solid.patches);
  if (local) soup = await cutByBox(solid, local, isOutside, task);
  if (seed) soup = pieceAt(soup, vectorAt(frame.toLocal(Float64Array.from(seed)), 0), solid, isOutside);
  else if (isOutside) warnOfPieces(soup, frame, task);

  const firstWall = solid.patchNames.length;
  const own = soup.filter((triangle) => soup.patches[triangle] < firstWall);
  if (own.count === 0 && !(seed && isOutside)) {
    refuseOption(
      `the box holds none of the surface of ${name}, which lies ${frame.boundsText()}. Move the box, or check its unit.`,
    );
  }
  const triangles = soup.triangles.slice();
  const points = frame.toWorld(gather(soup.points, 3, compact(triangles, soup.points.length / 3)));
  const whole = new Frame(boundsOf(points));
  const surface = {
    kind: "surface",
    name,
    points,
    triangles,
    patches: soup.patches,
    patchNames: [...solid.patchNames, ...WALLS],
  } as const;
  const body = {
    isOutside,
    firstWall,
    box: box ?? (local && boundsOf(frame.toWorld(local))),
    frame: own.count > 0 ? new Frame(boundsOf(frame.toWorld(gather(soup.points, 3, own.triangles)))) : whole,
    area: own.areaOf() * frame.scale ** 2,
    thickness: meanThickness(solid) * frame.scale,
  };
  return { ...solidWithin(surface, new Soup(whole.toLocal(points), triangles, soup.patches), whole), body };
}

function usualBox({ half }: Frame): Float64Array {
  return Float64Array.from([-1, 1].flatMap((sign) => half.map((length) => sign * (length + 2 * OUTSIDE_MARGIN))));
}

/**
 * Uniting keeps what has a positive winding number. The outside is the box and the part turned over; the inside is
 * the part, the box, and a box around both that is turned over.
 */
async function cutByBox(solid: Solid, box: Float64Array, isOutside: boolean, task: Task): Promise<Soup> {
  const { frame, name, patchNames } = solid;
  if (solid.sign.open) refuseCut(name);
  const points = solid.points.map(
    (value, at) => [box[at % 3], box[3 + (at % 3)]].find((wall) => Math.abs(wall - value) < SNAP) ?? value,
  );
  const part = new Soup(points, solid.triangles, solid.patches);
  const around = box.map((value, at) => (at < 3 ? Math.min(value, -1) - 1 : Math.max(value, 1) + 1));
  const turned = (soup: Soup) => soup.flipped(() => true);
  // Where faces lie on each other, the first is kept.
  const walls = boxSoup(box, patchNames.length);
  const all = joined(isOutside ? [walls, turned(part)] : [part, walls, turned(boxSoup(around, patchNames.length))]);

  const findings = new Findings();
  const union = await unlessTangled(bestUnion({ soup: all, findings }, TOLERANCE, new Effort(task, all.count)));
  if (!union) refuseCut(name);
  const soup = separate(dropSheets(union.soup, TOLERANCE, findings), findings);
  if (soup.count > 0) return soup;
  const cause = isOutside ? `the box is wholly within ${name}, and holds no fluid` : `the box holds none of ${name}`;
  return refuseOption(`${cause}. The part lies ${frame.boundsText()}.`);
}

function refuseCut(name: string): never {
  const remedy = "Mend the faults that meshwright inspect lists, or leave out the box and the seed";
  throw new MeshwrightError("unmeshable", `${name}: the surface is too faulty to be cut by a box. ${remedy}.`);
}

function boxSoup(box: Float64Array, firstPatch: number): Soup {
  const points = new Float64Array(24).map((_, at) => box[3 * vertexOffset((at / 3) | 0, at % 3) + (at % 3)]);
  const triangles = Uint32Array.from(CUBE_FACES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]));
  return new Soup(
    points,
    triangles,
    new Uint32Array(12).map((_, at) => firstPatch + (at >> 1)),
  );
}

function joined(parts: readonly Soup[]): Soup {
  const total = (length: (part: Soup) => number) => parts.reduce((sum, part) => sum + length(part), 0);
  const count = total((part) => part.count);
  const whole = new Soup(
    new Float64Array(total(({ points }) => points.length)),
    new Uint32Array(3 * count),
    new Uint32Array(count),
  );
  let [vertex, triangle] = [0, 0];
  for (const part of parts) {
    whole.points.set(part.points, 3 * vertex);
    whole.triangles.set(
      part.triangles.map((corner) => corner + vertex),
      3 * triangle,
    );
    whole.patches.set(part.patches, triangle);
    vertex += part.points.length / 3;
    triangle += part.count;
  }
  return whole;
}

/** The shells that face outwards, each the rim of one connected piece, with the smallest first. */
function rimsOf(soup: Soup): { shell: number; volume: number }[] {
  const volumes = Array.from({ length: soup.pieces.count }, (_, shell) => ({
    shell,
    volume: soup.volumeOf(membersOf(soup.pieces, shell)),
  }));
  return volumes.filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume);
}

/** A point belongs to the smallest rim around it, and so does a cavity. */
function pieceAt(soup: Soup, seed: Vector, { name, frame }: Solid, isOutside: boolean): Soup {
  if (!(soup.winding(seed) > 0.5)) {
    const place = isOutside ? `in ${name}, or beyond the box` : `not in what is to be meshed of ${name}`;
    refuseOption(`the seed ${frame.placeText(seed)} is ${place}. Move it into the ${isOutside ? "fluid" : "part"}.`);
  }
  const { pieces } = soup;
  const rims = rimsOf(soup).map(({ shell }) => ({ shell, soup: soup.picked(membersOf(pieces, shell)) }));
  const rimAround = (point: Vector) => rims.find((rim) => rim.soup.winding(point) > 0.5)?.shell;
  const [chosen, outward] = [rimAround(seed), new Set(rims.map(({ shell }) => shell))];
  const isKept = Array.from({ length: pieces.count }, (_, shell) =>
    outward.has(shell) ? shell === chosen : rimAround(soup.centre(membersOf(pieces, shell)[0])) === chosen,
  );
  return soup.filter((triangle) => isKept[pieces.of[triangle]]);
}

function warnOfPieces(soup: Soup, frame: Frame, task: Task): void {
  const rims = rimsOf(soup);
  if (rims.length < 2) return;
  const place = frame.placeText(soup.centre(membersOf(soup.pieces, rims[0].shell)[0]));
  task.warn(`the fluid is in ${rims.length} separate pieces, the smallest at ${place}: --seed keeps one of them`);
}
