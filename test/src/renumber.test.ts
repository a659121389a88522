import { expect, test } from "vitest";
import { cellCount, nodesPerCell } from "../../host/base/shapes.js";
import { Task } from "../../host/base/task.js";
import { mesh as meshGeometry } from "../../src/mesh.js";
import type { Mesh } from "../../src/model/mesh.js";
import { rearranged } from "../../src/model/rearrange.js";
import { renumber } from "../../src/renumber/renumber.js";
import { grid, joined, moved } from "../support/grids.js";
import { described, mixed } from "../support/named.js";
import { readSurface } from "../support/reading.js";
import { sphere } from "../support/shapes.js";
import { stlBinary } from "../support/surface-files.js";
import { expectValid } from "../support/valid.js";

function bandwidthOf({ blocks }: Mesh): number {
  const spans = blocks.flatMap((block) =>
    Array.from({ length: cellCount(block) }, (_, element) => {
      const nodes = block.nodes.subarray(element * nodesPerCell(block), (element + 1) * nodesPerCell(block));
      return Math.max(...nodes) - Math.min(...nodes);
    }),
  );
  return Math.max(...spans);
}

function scrambled(mesh: Mesh): Mesh {
  const order = (count: number) =>
    Uint32Array.from(Array(count).keys()).sort((a, b) => Math.sin(a ** 2) - Math.sin(b ** 2));
  return rearranged(
    mesh,
    order(mesh.points.length / 3),
    mesh.blocks.map((block) => order(cellCount(block))),
  );
}

test("a box gets the bandwidth of numbering it layer by layer", async () => {
  const before = scrambled(grid("hex", 6, 20, 6));
  const { mesh, bandwidth } = await renumber(before, new Task());
  expect(bandwidth).toEqual({ before: bandwidthOf(before), after: 7 * 7 + 7 + 1 });
  expect(bandwidthOf(mesh)).toBe(bandwidth.after);
});

test("two coils, which no axis suits, stay within two cross-sections", async () => {
  const coil = (dz: number) =>
    moved(grid("hex", 3, 120, 3), (x, y, z) => [(9 + x) * Math.cos(y / 6), (9 + x) * Math.sin(y / 6), z + y / 8 + dz]);
  const { mesh } = await renumber(scrambled(joined([coil(0), coil(50)])), new Task());
  expect(bandwidthOf(mesh)).toBeLessThan(2 * 4 * 4);
  await expectValid(mesh);
});

test("groups, arrays, attachment and ids go with their points and elements", async () => {
  const bare = scrambled(mixed(2));
  const xs = (mesh: Mesh) => mesh.points.filter((_, at) => at % 3 === 0).map((x) => 4 * x);
  const lastNodes = ({ points, blocks }: Mesh) =>
    Float64Array.from(
      blocks.flatMap((block) => [...block.nodes].filter((_, at) => (at + 1) % nodesPerCell(block) === 0)),
      (node) => 64 * points[3 * node] + 16 * points[3 * node + 1] + 4 * points[3 * node + 2],
    );
  const dressed = (mesh: Mesh): Mesh => ({
    ...mesh,
    pointData: [{ name: "place", components: 3, values: mesh.points }],
    cellData: [{ name: "last", components: 1, values: lastNodes(mesh) }],
    attachment: { dimension: new Uint8Array(xs(mesh)), entity: new Int32Array(xs(mesh)) },
    globalIds: { points: xs(mesh), elements: lastNodes(mesh) },
  });
  const { mesh } = await renumber(dressed(bare), new Task());
  expect(mesh.points).not.toEqual(bare.points);
  expect(mesh).toEqual(dressed(mesh));
  expect(described(mesh)).toEqual(described(bare));
  expect(mesh.groups[0].type).toBe("patch");
});

test("the option renumbers the mesh that a job hands over, and the report says by how much", async () => {
  const options = { size: 0.25, backend: "cpu" } as const;
  const ball = await readSurface(stlBinary(sphere()));
  const plain = await meshGeometry(ball, options);
  const { mesh, report } = await meshGeometry(ball, { ...options, renumber: true });
  expect(report.bandwidth).toEqual({ before: bandwidthOf(plain.mesh), after: bandwidthOf(mesh) });
  expect(bandwidthOf(mesh)).toBeLessThan(bandwidthOf(plain.mesh) / 2);
  expect(described(mesh)).toEqual(described(plain.mesh));
});
