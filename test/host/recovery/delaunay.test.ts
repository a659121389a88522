import Delaunator from "delaunator";
import fc from "fast-check";
import { expect, test } from "vitest";
import { delaunay, FRAME_POINTS } from "../../../host/recovery/delaunay.js";
import { recover, relaxAll } from "../../../host/recovery/segments.js";
import { NONE } from "../../../host/recovery/triangulation.js";
import { seededRandom } from "../../support/numbers.js";

const trianglesOf = (corners) =>
  Array.from({ length: corners.length / 3 }, (_, at) => [...corners.subarray(3 * at, 3 * at + 3)]);
const ownTriangles = (mesh) => trianglesOf(mesh.corners.subarray(0, mesh.edgeCount));
const keys = (triangles) => triangles.map((corners) => String(corners.sort((a, b) => a - b))).sort();

test.each([
  [1e-9, 0],
  [1, 6329700],
  [1e9, 0],
])("agrees with an independent triangulator at scale %d and offset %d", (scale, offset) => {
  const random = seededRandom(1);
  const { mesh } = delaunay(new Float64Array(4000).map(() => offset + scale * random()));
  const peer = new Delaunator(mesh.xy.map((value) => (value - offset) / scale));
  expect(keys(ownTriangles(mesh))).toEqual(keys(trianglesOf(peer.triangles)));
});

test("repeated, collinear and cocircular points give Euler's count of positive triangles with empty circles", () => {
  const point = fc.tuple(fc.nat(6), fc.nat(6));
  const property = fc.property(fc.array(point, { minLength: 1, maxLength: 80, size: "max" }), (points) => {
    const { mesh, vertexOf } = delaunay(Float64Array.from(points.flat()));
    const distinct = new Set(points.map(String)).size;
    expect(new Set(vertexOf).size).toBe(distinct);
    expect(mesh.edgeCount / 3).toBe(2 * distinct + FRAME_POINTS - 2);
    for (const triangle of ownTriangles(mesh)) {
      expect(mesh.turn(...triangle)).toBeGreaterThan(0);
      const isEmpty = points.every(([x, y]) => {
        const [a, b, c] = triangle.map((vertex) => [mesh.xy[2 * vertex] - x, mesh.xy[2 * vertex + 1] - y]);
        const term = (p, q, r) => (p[0] ** 2 + p[1] ** 2) * (q[0] * r[1] - q[1] * r[0]);
        return term(a, b, c) + term(b, c, a) + term(c, a, b) <= 0;
      });
      expect(isEmpty).toBe(true);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test("recovers a segment through a crowd, and names the edge that stops one across it", () => {
  const random = seededRandom(3);
  const { mesh } = delaunay(Float64Array.of(0, 0, 1, 1, 0, 1, 1, 0, ...Array.from({ length: 600 }, random)));
  const fix = (edge) => {
    mesh.fixed[edge] = mesh.fixed[mesh.twins[edge]] = 7;
  };
  expect(recover(mesh, 0, 1, fix)).toBe(NONE);
  relaxAll(mesh);
  expect(mesh.fixed[mesh.edgeBetween(0, 1)]).toBe(7);
  expect(ownTriangles(mesh).every((triangle) => mesh.turn(...triangle) > 0)).toBe(true);
  expect(mesh.fixed[recover(mesh, 2, 3, fix)]).toBe(7);
});
