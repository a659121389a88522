import { expect, test } from "vitest";
import { CUBE_FACES } from "../../../host/base/cube.js";
import { hexCells } from "../../../host/base/shapes.js";
import { matchSides, OPEN } from "../../../host/base/sides.js";
import { Task } from "../../../host/base/task.js";
import { SLIDES } from "../../../host/kernels/workpiece.js";
import { CUT_MARGIN, cutCount, cutGrid } from "../../../host/templates/cut.js";
import { AMBIGUOUS } from "../../../host/templates/cut-cases.js";
import type { Draft, Sides } from "../../../host/templates/draft.js";
import { bareMesh, type Mesh } from "../../../src/model/mesh.js";
import { unambiguousPatterns } from "../../../src/volume/mchex.js";
import { grid } from "../../support/grids.js";
import { useJobs } from "../../support/jobs.js";
import { seededRandom } from "../../support/numbers.js";
import { expectValid } from "../../support/valid.js";

const jobs = useJobs();
const PATTERNS = Array.from({ length: 256 }, (_, pattern) => pattern);

const asMesh = ({ points, hexes }: Draft) => bareMesh(points, [{ ...hexCells(hexes), region: 1 }]);

async function cut({ points, blocks }: Mesh, distances: Float32Array, sides: Sides): Promise<Draft> {
  const hexes = blocks[0].nodes;
  const patterns = await unambiguousPatterns(hexes, distances, jobs.cpu);
  const cells = { points, hexes, locks: new Uint8Array(distances.length) };
  return cutGrid(cells, patterns, Float64Array.from(distances, Math.abs), sides, new Task());
}

/** Faces in the walls of the block from 0 to 3. */
function facesOnWalls({ points, hexes }: Draft): number {
  let count = 0;
  for (let first = 0; first < hexes.length; first += 8) {
    for (const face of CUBE_FACES) {
      const isAt = (axis: number, wall: number) =>
        face.every((vertex) => Math.abs(points[3 * hexes[first + vertex] + axis] - wall) < 1e-12);
      if ([0, 1, 2].some((axis) => isAt(axis, 0) || isAt(axis, 3))) count++;
    }
  }
  return count;
}

test.each(PATTERNS)("pattern %d, amid neighbours, ends as valid hexes that fill the grid", async (pattern) => {
  const block = grid("hex", 3);
  const random = seededRandom(pattern);
  const distances = new Float32Array(64).map(() => 0.01 + random() ** 3);
  for (const [vertex, node] of block.blocks[0].nodes.subarray(8 * 13, 8 * 14).entries()) {
    if ((pattern >> vertex) & 1) distances[node] *= -1;
  }
  const both = await cut(block, distances, [true, true]);
  expect((await expectValid(asMesh(both))).volume).toBeCloseTo(27, 10);
  const { partner } = matchSides([hexCells(both.hexes)], both.freedom.length);
  expect(partner.filter((side) => side === OPEN)).toHaveLength(facesOnWalls(both));
  if (pattern > 0) await expectValid(asMesh(await cut(block, distances, [false, true])));
});

test.each([
  [0.5, 0.5],
  [0.3, 0.3],
  [0.01, CUT_MARGIN],
  [0.99, 1 - CUT_MARGIN],
])("a plane at height %d is cut at %d", async (height, level) => {
  const cube = grid("hex", 1);
  const distances = Float32Array.from({ length: 8 }, (_, node) => cube.points[3 * node + 2] - height);
  const inside = await cut(cube, distances, [false, true]);
  expect(await expectValid(asMesh(inside))).toMatchObject({ elements: { hex: 8 }, volume: expect.closeTo(level, 6) });
  const sliding = inside.points.filter((_, at) => at % 3 === 2 && inside.freedom[(at - 2) / 3] === SLIDES);
  expect([...sliding]).toEqual(Array(9).fill(expect.closeTo(level, 6)));
});

test("a piece has a hex at each corner", () => {
  // One vertex cuts off a tetrahedron, and leaves 7 vertices and 3 cuts.
  expect(AMBIGUOUS[1]).toBe(0);
  expect(cutCount(Uint8Array.of(1), [false, true])).toBe(4);
  expect(cutCount(Uint8Array.of(1), [true, false])).toBe(10);
});
