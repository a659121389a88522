import { expect, test } from "vitest";
import { Task } from "../../../host/base/task.js";
import { cutEdges } from "../../../host/contour/cut-edges.js";
import { findCycles } from "../../../host/contour/cycles.js";
import { GONE, Manifold } from "../../../host/contour/manifold.js";
import { triangulate } from "../../../host/contour/triangulate.js";
import { zerosOn } from "../../../host/contour/zeros.js";
import { Octree } from "../../../host/trees/octree.js";
import { expectClosedManifold } from "../../support/closed.js";
import { seededRandom } from "../../support/numbers.js";
import { enclosedVolume, torus } from "../../support/shapes.js";

const task = new Task();
const SIDE = 6;
const ROOTS = new Int32Array(3 * SIDE ** 3).map((_, at) => Math.floor(at / 3 / SIDE ** (at % 3)) % SIDE);

/** Unit cells from 0 to SIDE. */
const octree = () => new Octree({ origin: [-0.25, -0.25, -0.25], pitch: 0.5, counts: Array(3).fill(2 * SIDE) }, 1);

function fieldOf(distance: (x: number, y: number, z: number) => number) {
  return async (points: Float64Array) =>
    new Float64Array(points.length / 3).map((_, at) =>
      distance(points[3 * at], points[3 * at + 1], points[3 * at + 2]),
    );
}

/** The samples are at the middles of the edges, and each vertex is at the mean of its own. */
async function contour(tree: Octree, field: ReturnType<typeof fieldOf>, normal: () => number, roots = ROOTS) {
  const edges = await cutEdges(tree, roots, field, task);
  const middles = edges.inner.map((start, at) => (start + edges.outer[at]) / 2);
  const cycles = await findCycles(edges, { points: middles, normals: middles.map(normal) }, task);
  const { triangles, vertexCount, added } = await triangulate(cycles, task);
  const [sums, counts] = [new Float64Array(3 * vertexCount), new Float64Array(vertexCount)];
  const add = (vertex: number, corner: number) => {
    counts[vertex]++;
    for (let axis = 0; axis < 3; axis++) sums[3 * vertex + axis] += middles[3 * (corner >> 2) + axis];
  };
  cycles.of.forEach(add);
  for (const [at, corner] of added.entries()) add(cycles.count + (at >> 1), corner);
  return { triangles, cycles, added, points: sums.map((sum, at) => sum / counts[Math.floor(at / 3)]) };
}

test("any signs and normals on any octree give a closed manifold that faces outwards", async () => {
  let doubledEdges = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const random = seededRandom(seed);
    const tree = octree();
    for (let count = 0; count < seed % 5; count++) {
      tree.refineAt(
        [0, 1, 2].map(() => 2 + 2 * random()),
        0,
        1 + (seed % 3),
      );
    }
    const share = random();
    const isWithin = (...point: number[]) => point.every((value) => value > 0.9 && value < SIDE - 0.9);
    const noise = fieldOf((x, y, z) => (isWithin(x, y, z) && random() < 0.1 + 0.8 * share ? -1e-3 : 1e-3));
    const surface = await contour(tree, noise, () => random() - 0.5);
    expectClosedManifold(surface.triangles);
    expect(enclosedVolume(surface)).toBeGreaterThan(0);
    doubledEdges += surface.added.length;
  }
  expect(doubledEdges, "cycles that share two edges were among the cases").toBeGreaterThan(0);
});

test("a cell with two opposite corners inside has two vertices", async () => {
  const points = fieldOf((x, y, z) => (x === y && y === z && (x === 2 || x === 3) ? -0.1 : 0.1));
  const { cycles, triangles } = await contour(octree(), points, () => 1);
  expect(cycles.count).toBe(16);
  expect(expectClosedManifold(triangles)).toBe(4);
});

test("the whole surface is found from one cell, by the sign alone", async () => {
  const ring = fieldOf((x, y, z) => (Math.hypot(Math.hypot(x - 3, y - 3) - 2, z - 3) < 0.9 ? -99 : 99));
  const { triangles } = await contour(octree(), ring, () => 1, Int32Array.of(5, 3, 3));
  expect(expectClosedManifold(triangles)).toBe(0);
  expect(triangles.length).toBe((await contour(octree(), ring, () => 1)).triangles.length);
});

test("a zero is where the sign changes, and not at a buried face", async () => {
  const field = fieldOf((x) => Math.sign(x - 0.8) * Math.min(Math.abs(x - 0.8), Math.abs(x - 0.2) + 1e-12));
  const [inner, outer] = [Float64Array.of(0, 0, 0), Float64Array.of(1, 0, 0)];
  const edge = { inner, outer, values: Float64Array.of(-0.05, 0.2), around: new Uint32Array(), boxes: inner };
  expect((await zerosOn(edge, field, 1))[0]).toBeCloseTo(0.8, 9);
});

test("flips, splits and collapses in any order keep a torus a torus", () => {
  const random = seededRandom(7);
  const { points, triangles } = torus(1, 0.4, 8, 6);
  const manifold = new Manifold(triangles, points.length / 3);
  let fewest = Infinity;
  for (let step = 0; step < 6000; step++) {
    const [edge, choice] = [Math.floor(random() * manifold.edgeCount), random()];
    if (manifold.from(edge) === GONE) continue;
    if (choice < 0.1) manifold.split(edge);
    else if (choice < 0.6 && manifold.canCollapse(edge)) manifold.collapse(edge);
    else if (manifold.canFlip(edge)) manifold.flip(edge);
    expect(expectClosedManifold(manifold.triangles())).toBe(0);
    fewest = Math.min(fewest, manifold.triangles().length / 3);
  }
  // The smallest torus has 14 triangles.
  expect(fewest).toBeLessThanOrEqual(20);
});
