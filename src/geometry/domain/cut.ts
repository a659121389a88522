import { CUBE_FACES, vertexOffset } from "../../../host/base/cube.js";
import { MeshwrightError } from "../../../host/base/errors.js";
import type { Task } from "../../../host/base/task.js";
import { refuseOption } from "../../options.js";
import { bestUnion } from "../repair/close.js";
import { Effort, unlessTangled } from "../repair/effort.js";
import { Findings } from "../repair/findings.js";
import { separate } from "../repair/manifold.js";
import { dropSheets } from "../repair/shells.js";
import { Soup } from "../repair/soup.js";
import type { Solid } from "../solid.js";

/** In the part's local frame: a vertex this near a wall is moved onto it, and faces this near each other meet. */
const SNAP = 4e-4;
const TOLERANCE = 1e-5;

/**
 * Uniting keeps what has a positive winding number. The outside is the box and the part turned over; the inside is
 * the part, the box, and a box around both that is turned over.
 */
export async function cutByBox(solid: Solid, box: Float64Array, isOutside: boolean, task: Task): Promise<Soup> {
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
