/** Puts each vertex of a sketch where the planes of its samples meet, and then on the surface. */
import { bucketsOf } from "../../host/base/arrays.js";
import { dot, minus, norm, plus, unit, type Vector, vectorAt } from "../../host/base/vectors.js";
import { Quadric } from "../../host/contour/quadric.js";
import { contactsOf } from "./contacts.js";
import { LEAST_ANGLE } from "./crease-map.js";
import { distinctPlanes, type Plane, type Search, sharpen } from "./sharpen.js";
import { Shell } from "./shell.js";
import type { Sketch } from "./sketch.js";
import type { Subject } from "./subject.js";

const BATCH = 8192;
/** A vertex goes to a crease or a corner up to this share of its cell's side from the clamped minimiser. */
const REACH = 0.4;
/** A projection whose normal is further than this from every sample's has gone to another wall. */
const SAME_WALL = Math.cos(Math.PI / 4);

export async function placeVertices(subject: Subject, sketch: Sketch): Promise<Shell> {
  const { edges, samples, cycles, added, vertexCount } = sketch;
  const { starts, items } = bucketsOf(cycles.of, cycles.count);
  /** Corners of the polygons that a vertex takes its samples from. The first gives its leaf. */
  function cornersOf(vertex: number): Uint32Array {
    const extra = 2 * (vertex - cycles.count);
    return extra < 0 ? items.subarray(starts[vertex], starts[vertex + 1]) : added.subarray(extra, extra + 2);
  }
  function planesOf(vertex: number): Plane[] {
    const planes: Plane[] = [];
    for (const corner of cornersOf(vertex)) {
      planes.push({ point: vectorAt(samples.points, corner >> 2), normal: vectorAt(samples.normals, corner >> 2) });
    }
    return planes;
  }
  const boxOf = (vertex: number) => edges.boxes.subarray(4 * edges.around[cornersOf(vertex)[0]]);
  const shell = new Shell(
    sketch.triangles,
    new Float64Array(vertexCount).map((_, vertex) => boxOf(vertex)[3]),
  );

  for (let first = 0; first < vertexCount; first += BATCH) {
    const vertices = Array.from({ length: Math.min(BATCH, vertexCount - first) }, (_, at) => first + at);
    const planes = vertices.map(planesOf);
    const guesses = vertices.map((vertex, at) => clamped(minimiserOf(planes[at]), boxOf(vertex)));
    await putOnSurface(subject, shell, first, guesses, planes);
    for (const [at, vertex] of vertices.entries()) {
      if (!cornersOf(vertex).some((corner) => samples.loose[corner >> 2])) continue;
      shell.put(vertex, { point: centreOf(planes[at]), normals: [meanNormal(planes[at])], isLoose: true });
      planes[at] = planes[at].slice(0, 1);
    }
    await putOnCreases(subject, shell, first, guesses, planes);
  }
  return shell;
}

const quadric = new Quadric();

function minimiserOf(planes: readonly Plane[]): Vector {
  quadric.reset(centreOf(planes));
  for (const { point, normal } of planes) quadric.addPlane(point, normal);
  return quadric.minimiser();
}

function centreOf(planes: readonly Plane[]): Vector {
  return planes.reduce((sum: Vector, { point }) => plus(sum, point, 1 / planes.length), [0, 0, 0]);
}

function meanNormal(planes: readonly Plane[]): Vector {
  return unit(planes.reduce((sum: Vector, { normal }) => plus(sum, normal), [0, 0, 0]));
}

/** `box` starts with a low corner and a side. */
function clamped(point: Vector, box: Float64Array): Vector {
  const within = (axis: number) => Math.max(box[axis], Math.min(box[axis] + box[3], point[axis]));
  return [within(0), within(1), within(2)];
}

async function putOnSurface(
  { solid, job }: Subject,
  shell: Shell,
  first: number,
  guesses: readonly Vector[],
  planes: readonly Plane[][],
): Promise<void> {
  const [places, hints] = [new Float64Array(3 * guesses.length), new Float64Array(3 * guesses.length)];
  for (const [at, guess] of guesses.entries()) {
    places.set(guess, 3 * at);
    hints.set(meanNormal(planes[at]), 3 * at);
  }
  const { points, normals } = await contactsOf(solid, places, hints, job);
  for (const [at, guess] of guesses.entries()) {
    let plane: Plane = { point: vectorAt(points, at), normal: vectorAt(normals, at) };
    if (planes[at].every(({ normal }) => dot(normal, plane.normal) < SAME_WALL)) {
      const gaps = planes[at].map(({ point }) => norm(minus(point, guess)));
      plane = planes[at][gaps.indexOf(Math.min(...gaps))];
    }
    shell.put(first + at, { point: plane.point, normals: [plane.normal] });
  }
}

async function putOnCreases(
  subject: Subject,
  shell: Shell,
  first: number,
  guesses: readonly Vector[],
  planes: readonly Plane[][],
): Promise<void> {
  const searches: (Search & { vertex: number })[] = [];
  const alike = Math.cos(LEAST_ANGLE / 2);
  for (const [at, guess] of guesses.entries()) {
    if (planes[at].every(({ normal }) => dot(normal, planes[at][0].normal) > alike)) continue;
    const size = shell.sizes.data[first + at];
    const sides = distinctPlanes(planes[at], subject.creases(guess, size).angle);
    if (sides.length < 2) continue;
    const pairs = sides.length === 3 ? sides.map((side, index) => [side, sides[(index + 1) % 3]]) : [];
    searches.push({ vertex: first + at, guess, size, reach: REACH * size, choices: [sides, ...pairs] });
  }
  for (const [at, site] of (await sharpen(subject, searches)).entries()) if (site) shell.put(searches[at].vertex, site);
}
