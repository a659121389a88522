/** Machined parts, as lists of faces, and what their meshes are held to. */
import { SHAPES } from "../../host/base/shapes.js";
import { quad } from "./dirt.js";
import { boundaryOf, pointOf } from "./meshing.js";

/** An anticlockwise outline that is star-shaped about its first point, swept from z = 0. */
export function prism(outline, height) {
  const at = (index, z) => [...outline[index % outline.length], z];
  return outline.flatMap((_, index) => [
    ...quad(at(index, 0), at(index + 1, 0), at(index + 1, height), at(index, height)),
    ...(index > 0 && index < outline.length - 1
      ? [
          [at(0, 0), at(index + 1, 0), at(index, 0)],
          [at(0, height), at(index, height), at(index + 1, height)],
        ]
      : []),
  ]);
}

export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

export function boundaryPoints(mesh) {
  return boundaryOf(mesh.blocks.at(-1).nodes).vertices.map((node) => pointOf(mesh, node));
}

/** The length of the edges of the mesh whose ends both pass the test. */
export function lengthOn(mesh, isOn) {
  const { nodes } = mesh.blocks.at(-1);
  const lengths = new Map();
  for (let at = 0; at < nodes.length; at += 8) {
    for (const edge of SHAPES.hex.edges) {
      const ends = edge.map((vertex) => nodes[at + vertex]).sort();
      const [from, to] = ends.map((node) => pointOf(mesh, node));
      if (isOn(from) && isOn(to)) lengths.set(ends.join(), distance(from, to));
    }
  }
  return [...lengths.values()].reduce((sum, length) => sum + length, 0);
}
