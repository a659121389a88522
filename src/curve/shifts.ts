/** Where each mid-side node of the boundary belongs. */
import { gather } from "../../host/base/arrays.js";
import type { Task } from "../../host/base/task.js";
import { minus, norm, plus, scaled, type Vector, vectorAt } from "../../host/base/vectors.js";
import { ClosestPoint } from "../../host/trees/closest.js";
import type { Solid } from "../geometry/solid.js";
import type { Attachment } from "../model/mesh.js";

/** A node goes no further than this share of its edge's length, which is the sag of an arc of 106°. */
const FURTHEST = 0.25;
/** In the local frame: a vertex this near a crease is on it, and a node that moves less than this is left in line. */
const ON_CREASE = 1e-5;
const STRAIGHT = 1e-12;

/** By node. An edge whose ends were let off the geometry keeps their distance from it. */
export async function shiftsToGeometry(
  points: Float64Array,
  faces: Uint32Array,
  corners: number,
  solid: Solid,
  attachment: Attachment | undefined,
  task: Task,
): Promise<Map<number, Vector>> {
  const nodes = Uint32Array.from(new Set(faces));
  const rowOf = new Map(Array.from(nodes, (node, row) => [node, row]));
  const { feet, patches } = await feetOf(gather(points, 3, nodes), solid, task);
  const offset = (node: number) => minus(vectorAt(feet, rowOf.get(node) ?? 0), vectorAt(points, node));
  const onCrease = creaseFinder(solid);
  const shifts = new Map<number, Vector>();
  const done = new Set<number>();
  await task.inBatches(faces.length / 2, 1 << 14, (from, to) => {
    for (let slot = 2 * from + 1; slot < 2 * to; slot += 2) {
      const next = (slot + 1) % (2 * corners) === 0 ? slot + 1 - 2 * corners : slot + 1;
      const [one, node, other] = [faces[slot - 1], faces[slot], faces[next]];
      if (done.has(node)) continue;
      done.add(node);
      const [start, middle, end] = [one, node, other].map((each) => vectorAt(points, each));
      const reach = FURTHEST * norm(minus(end, start));
      const foot = onCrease(start, ON_CREASE) && onCrease(end, ON_CREASE) && onCrease(middle, reach);
      const shift = foot ? minus(foot, middle) : plus(offset(node), plus(offset(one), offset(other)), -0.5);
      const length = norm(shift);
      if (length > STRAIGHT) shifts.set(node, scaled(shift, Math.min(1, reach / length)));
      if (!attachment) continue;
      const { dimension, entity } = attachment;
      const curve = entity[[one, other].find((each) => dimension[each] === 1) ?? node];
      [dimension[node], entity[node]] = foot ? [1, curve] : [2, patches[rowOf.get(node) ?? 0]];
    }
  });
  return shifts;
}

/** The closest points of the geometry, and their patches. */
async function feetOf(places: Float64Array, { bvh, patches: patchOf, settle }: Solid, task: Task) {
  const closest = new ClosestPoint(bvh);
  const [feet, patches] = [new Float64Array(places.length), new Uint32Array(places.length / 3)];
  await task.inBatches(patches.length, 1 << 13, (from, to) => {
    for (let at = from; at < to; at++) {
      closest.findAnywhere(...vectorAt(places, at));
      feet.set([closest.x, closest.y, closest.z], 3 * at);
      patches[at] = patchOf[bvh.source[closest.triangle]];
    }
  });
  return { feet: settle ? await settle(feet) : feet, patches };
}

function creaseFinder({ features }: Solid): (point: Vector, reach: number) => Vector | undefined {
  const closest = features && new ClosestPoint(features.forest);
  return (point, reach) =>
    closest?.find(...point, reach, features?.creaseRoot) ? [closest.x, closest.y, closest.z] : undefined;
}
