/** Sizes in a plane that are given at some points, and interpolated between them. */
import { turn } from "../../host/base/predicates.js";
import { nodesPerCell, SHAPES } from "../../host/base/shapes.js";
import { Cones } from "../../host/trees/cones.js";
import { boundsOf } from "../../host/trees/hilbert.js";
import { RectangleTree } from "../../host/trees/rectangles.js";
import type { Mesh } from "../model/mesh.js";
import { refuseOption, type SizePoint } from "../options.js";
import { assertMeshLayout } from "../quality/mesh-layout.js";

type Sizes = (x: number, y: number) => number;

/** Density control points (Lewis, Zheng and Usmani, 1995): a mean of their sizes, weighted by 1 / distance². */
export function controlledSizes(points: readonly SizePoint[]): Sizes {
  return (x, y) => {
    let [sum, weights] = [0, 0];
    for (const point of points) {
      const weight = 1 / ((point.x - x) ** 2 + (point.y - y) ** 2);
      if (weight === Infinity) return point.size;
      sum += weight * point.size;
      weights += weight;
    }
    return sum / weights;
  };
}

/** The point array "size" of a mesh, linear in each triangle. Outside the mesh it rises from the nodes by `slope`. */
export function backgroundSizes(mesh: Mesh, slope: number): Sizes {
  assertMeshLayout(mesh);
  const values = mesh.pointData.find(
    ({ name, components }) => name.toLowerCase() === "size" && components === 1,
  )?.values;
  const triangles = trianglesOf(mesh);
  if (!values || triangles.length === 0) {
    refuseOption('the background must be a mesh of triangles or quads with a point array named "size". Add one.');
  }
  const wrong = triangles.find((node) => !(values[node] > 0 && values[node] < Infinity));
  if (wrong !== undefined)
    refuseOption(`the background's size is ${values[wrong]} at its point ${wrong}. Make it positive.`);
  const xy = mesh.points.filter((_, at) => at % 3 < 2);
  const rectangles = new Float64Array((4 * triangles.length) / 3);
  for (let at = 0; 3 * at < triangles.length; at++) {
    const corners = triangles.slice(3 * at, 3 * at + 3).flatMap((node) => [xy[2 * node], xy[2 * node + 1]]);
    rectangles.set(boundsOf(Float64Array.from(corners)), 4 * at);
  }
  const tree = new RectangleTree(rectangles);
  const sources = [...new Set(triangles)].flatMap((at) => [
    xy[2 * at],
    xy[2 * at + 1],
    xy[2 * at],
    xy[2 * at + 1],
    values[at],
  ]);
  const outside = new Cones(Float64Array.from(sources), slope, boundsOf(xy), Number.MIN_VALUE, Infinity);
  return (x, y) => {
    let size: number | undefined;
    tree.search(x, y, x, y, (triangle) => {
      const shares = [0, 1, 2].map((corner) => {
        const [a, b] = [1, 2].map((step) => 2 * triangles[3 * triangle + ((corner + step) % 3)]);
        return turn(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y);
      });
      const area = shares[0] + shares[1] + shares[2];
      if (!shares.every((share) => share / area >= 0)) return;
      size = shares.reduce((sum, share, corner) => sum + (share / area) * values[triangles[3 * triangle + corner]], 0);
    });
    return size ?? outside.at(x, y);
  };
}

function trianglesOf({ blocks }: Mesh): number[] {
  const triangles: number[] = [];
  for (const block of blocks.filter(({ type }) => SHAPES[type].dimension === 2)) {
    const { nodes, type } = block;
    for (let first = 0; first < nodes.length; first += nodesPerCell(block)) {
      triangles.push(nodes[first], nodes[first + 1], nodes[first + 2]);
      if (type === "quad") triangles.push(nodes[first], nodes[first + 2], nodes[first + 3]);
    }
  }
  return triangles;
}
