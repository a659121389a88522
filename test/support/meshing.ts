import { SHAPES } from "../../host/base/shapes.js";
import { fromTriangles } from "../../src/geometry/triangles.js";
import { mesh } from "../../src/mesh.js";
import { expectValid } from "./valid.js";

/** One geometry of several closed surfaces. */
export function geometryOf(...parts) {
  const points = [];
  const triangles = [];
  for (const part of parts) {
    for (const vertex of part.triangles) triangles.push(points.length / 3 + vertex);
    for (const coordinate of part.points) points.push(coordinate);
  }
  return fromTriangles(points, triangles);
}

/** Meshes on the CPU, unless the options say otherwise, and runs the validator. */
export async function meshed(geometry, options = {}) {
  const result = await mesh(geometry, { backend: "cpu", ...options });
  await expectValid(result.mesh);
  return result;
}

export function pointOf({ points }, node) {
  return [...points.subarray(3 * node, 3 * node + 3)];
}

/** The faces that only one of the hexes has, and the Euler number of those. */
export function boundaryOf(nodes) {
  const faces = new Map();
  for (let at = 0; at < nodes.length; at += 8) {
    for (const side of SHAPES.hex.sides) {
      const face = side.map((vertex) => nodes[at + vertex]);
      const key = [...face].sort().join();
      if (!faces.delete(key)) faces.set(key, face);
    }
  }
  const quads = [...faces.values()];
  const edges = new Set(quads.flatMap((quad) => quad.map((node, k) => [node, quad[(k + 1) % 4]].sort().join())));
  const vertices = [...new Set(quads.flat())];
  return { quads, vertices, euler: vertices.length - edges.size + quads.length };
}

/** The median edge of the hexes whose first vertex passes the test. */
export function medianEdge(result, where = (_point) => true) {
  const lengths = [];
  for (const { nodes } of result.blocks) {
    for (let at = 0; at < nodes.length; at += 8) {
      if (!where(pointOf(result, nodes[at]))) continue;
      for (const edge of SHAPES.hex.edges) {
        const [from, to] = edge.map((vertex) => pointOf(result, nodes[at + vertex]));
        lengths.push(Math.hypot(...from.map((value, axis) => value - to[axis])));
      }
    }
  }
  return Float64Array.from(lengths).sort()[lengths.length >> 1];
}
