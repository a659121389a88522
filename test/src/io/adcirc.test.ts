import { expect, test } from "vitest";
import { fromCurves, type Mesh, readDepths, write } from "../../../src/index.js";
import { grid, moved } from "../../support/grids.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

/** As ADCIRC's manual lays the file out. */
async function written(mesh: Mesh) {
  const notes: string[] = [];
  const text = new TextDecoder().decode(await write(mesh, "adcirc", { onNote: ({ message }) => notes.push(message) }));
  const lines = text.trimEnd().split("\n").slice(1).values();
  const row = () => lines.next().value.split(" ").map(Number);
  const rows = (length: number) => Array.from({ length }, row);
  const [elementCount, nodeCount] = row();
  const nodes = new Map(rows(nodeCount).map(([label, ...rest]) => [label, rest]));
  const elements = rows(elementCount).map((element) => element.slice(2).map((label) => nodes.get(label)));
  const [open, land] = [0, 1].map(() => {
    const [[length], [total]] = rows(2);
    const segments = Array.from({ length }, () => {
      const [count, type] = row();
      return { type, nodes: rows(count).map(([label]) => nodes.get(label)) };
    });
    expect(segments.flatMap((segment) => segment.nodes)).toHaveLength(total);
    return segments;
  });
  expect(lines.next().done).toBe(true);
  return { nodes: [...nodes.values()], elements, open, land, notes };
}

const areaOf = (loop: number[][]) =>
  loop.reduce((sum, [x, y], at) => sum + (loop.at(at - 1)[0] * y - loop.at(at - 1)[1] * x) / 2, 0);
const endsOf = ({ nodes }) => [nodes[0], nodes.at(-1)].flatMap((node) => node.slice(0, 2));

test.each([false, true])(
  "with sphere %s, boundaries run with land on the right, and islands come last",
  async (sphere) => {
    const sea = fromCurves([
      { polygon: box(179, 1, 180, 2) },
      { polygon: box(178, 0, 182, 3) },
      {
        line: [
          [178, 0],
          [182, 0],
        ],
        name: "open sea",
      },
      {
        line: [
          [181, 3],
          [180, 3],
        ],
        name: "river",
      },
    ]);
    const depths = await readDepths(Buffer.from("178 0 -40\n182 0 -40\n178 3 -10\n182 3 -10"));
    const { mesh } = await meshed(sea, { element: "tri", sphere, size: sphere ? 40_000 : 0.4, depths });
    const { nodes, elements, open, land } = await written(mesh);
    for (const [, y, depth] of nodes) expect(depth).toBeCloseTo(40 - 10 * y, 4);
    expect(elements.every((corners) => areaOf(corners) > 0)).toBe(true);
    expect(elements.reduce((sum, corners) => sum + areaOf(corners), 0)).toBeCloseTo(11, 4);
    expect(open.map(endsOf)).toEqual([[178, 0, 182, 0]]);
    const outer = land.slice(0, -1).map((segment) => [segment.type, ...endsOf(segment)]);
    expect(outer.sort()).toEqual([
      [20, 180, 3, 178, 0],
      [20, 182, 0, 181, 3],
      [22, 181, 3, 180, 3],
    ]);
    const island = land[3];
    expect([island.type, island.nodes.at(-1), areaOf(island.nodes)]).toEqual([
      21,
      island.nodes[0],
      expect.closeTo(-1, 4),
    ]);
  },
);

test("a lake is closed by its first node, and what it lacks is noted", async () => {
  const { open, land, notes } = await written(grid("tri", 2, 1));
  expect([open, land.length, land[0].type, land[0].nodes.length, areaOf(land[0].nodes)]).toEqual([[], 1, 20, 7, 2]);
  expect(notes).toEqual([expect.stringMatching(/depths are 0/), expect.stringMatching(/whole boundary is land/)]);
});

test("triangles that are neither flat nor on the Earth are refused", () =>
  expectRefusal(
    write(
      moved(grid("tri", 2, 1), (x, y) => [x, y, x]),
      "adcirc",
    ),
    /--sphere/,
    "bad-option",
  ));
