/** Ways to spoil a surface. A face is a list of three corners, each x, y, z; a surface is a list of faces. */
import { Task } from "../../host/base/task.js";
import { solidOf } from "../../src/geometry/solid.js";
import { fromTriangles } from "../../src/geometry/triangles.js";
import { box } from "./shapes.js";

export function facesOf({ points, triangles }) {
  const corner = (at) => [...points.subarray(3 * triangles[at], 3 * triangles[at] + 3)];
  return Array.from({ length: triangles.length / 3 }, (_, face) => [0, 1, 2].map((k) => corner(3 * face + k)));
}

export const block = (low = [0, 0, 0], high = [1, 1, 1], divisions = 1) => facesOf(box(low, high, divisions));
export const reversed = (faces) => faces.map((face) => face.toReversed());
export const mapped = (faces, move) => faces.map((face) => face.map(move));
export const inSingles = (faces) => mapped(faces, (corner) => corner.map(Math.fround));
export const liesAt = (axis, level) => (face) => face.every((corner) => corner[axis] === level);
export const without = (faces, test) => faces.filter((face) => !test(face));

export const quad = (a, b, c, d) => [
  [a, b, c],
  [a, c, d],
];

/** Turns a point about x, then y, then z. */
export function turning(angles) {
  return (point) =>
    angles.reduce((before, angle, axis) => {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return before.with(i, cos * before[i] - sin * before[j]).with(j, sin * before[i] + cos * before[j]);
    }, point);
}

/** Sweeps a path of (radius, z) round the z axis. An anticlockwise path faces outwards. */
export function revolved(path, facets = 24, phase = 0) {
  const at = ([radius, z], step) => {
    const angle = phase + (2 * Math.PI * (step % facets)) / facets;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  const faces = path.slice(1).flatMap((to, k) => {
    const strip = (_, step) => quad(at(path[k], step), at(path[k], step + 1), at(to, step + 1), at(to, step));
    return Array.from({ length: facets }, strip).flat();
  });
  return faces.filter((face) => new Set(face.map(String)).size === 3);
}

/** The path of a tube, or of a rod if `inner` is 0: its bottom, outer wall, top and inner wall. */
export function tubePath(inner, outer, bottom, top) {
  const radii = [inner, outer, outer, inner, inner];
  return [bottom, bottom, top, top, bottom].map((z, at) => [radii[at], z]);
}

export const discArea = (radius, facets = 24) => (facets / 2) * Math.sin((2 * Math.PI) / facets) * radius ** 2;

export function surfaceOf(faces, options = {}) {
  const points = faces.flat(2);
  return fromTriangles(points, [...Array(points.length / 3).keys()], options);
}

/** Measures in the faces' own unit. `closed` is counted here: each edge is run once each way. */
export async function repaired(faces, options = {}) {
  const task = new Task();
  const solid = await solidOf(surfaceOf(faces, options), task);
  const { triangles, frame, topology } = solid;
  const runs = [...triangles].map((from, at) => [from, triangles[at % 3 === 2 ? at - 2 : at + 1]]);
  const known = new Set(runs.map(String));
  const closed = known.size === runs.length && runs.every(([from, to]) => known.has(`${to},${from}`));
  const [area, volume] = [solid.area * frame.scale ** 2, solid.volume * frame.scale ** 3];
  return { solid, closed, area, volume, ...topology, warnings: task.warnings.join("\n") };
}
