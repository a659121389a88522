import { describe, expect, test } from "vitest";
import type { ElementType } from "../../../host/base/shapes.js";
import { bareMesh, type Mesh } from "../../../src/model/mesh.js";
import { check } from "../../../src/quality/check.js";
import { grid, joined, moved, quadratic, single } from "../../support/grids.js";
import { expectRefusal } from "../../support/reading.js";
import { sphere } from "../../support/shapes.js";
import { expectValid } from "../../support/valid.js";

const SOLIDS: ElementType[] = ["tet", "pyramid", "wedge", "hex"];
const TYPES: ElementType[] = ["tri", "quad", ...SOLIDS];

async function faultsOf(mesh: Mesh): Promise<Record<string, number>> {
  const { valid, faults } = await check(mesh);
  expect(valid).toBe(faults.length === 0);
  return Object.fromEntries(faults.map(({ kind, count }) => [kind, count]));
}

const shifted = (mesh: Mesh, dx: number, dy = 0, dz = 0) => moved(mesh, (x, y, z) => [x + dx, y + dy, z + dz]);

/** The mesh with the first nodes of its first element replaced. */
function renumbered(mesh: Mesh, change: (nodes: Uint32Array) => number[]): Mesh {
  const nodes = mesh.blocks[0].nodes.slice();
  nodes.set(change(nodes));
  return { ...mesh, blocks: [{ ...mesh.blocks[0], nodes }] };
}

describe("sound meshes", () => {
  test.each(TYPES)("a block of %s elements is valid at any order, scale and place", async (type) => {
    const dimension = SOLIDS.includes(type) ? 3 : 2;
    for (const mesh of [grid(type, 2), quadratic(grid(type, 2))]) {
      for (const [scale, offset] of [
        [1e-9, 0],
        [1e9, 0],
        [0.01, 6329700],
      ]) {
        const { volume } = await expectValid(moved(mesh, (...place) => place.map((value) => offset + scale * value)));
        expect(volume / (2 * scale) ** dimension).toBeCloseTo(1, 5);
      }
    }
  });

  test("hexes, pyramids and wedges fit together, and faces listed beside them are not measured", async () => {
    const parts = [grid("hex", 1), shifted(grid("pyramid", 1), 1), shifted(grid("wedge", 1), 2), grid("quad", 1)];
    expect(await expectValid(joined(parts))).toMatchObject({
      elements: { hex: 1, pyramid: 6, wedge: 2, quad: 1 },
      volume: expect.closeTo(3, 12),
    });
  });

  test("a closed surface is valid, and has its area", async () => {
    const { points, triangles } = sphere();
    const { volume } = await expectValid(bareMesh(points, [{ type: "tri", order: 1, region: 1, nodes: triangles }]));
    expect(volume / (4 * Math.PI)).toBeCloseTo(1, 2);
  });

  test.each([
    ["a plane mesh that faces down", moved(grid("quad", 2), (x, y) => [y, x, 0])],
    ["a slot of a hundredth of an element", joined([grid("hex", 1), shifted(grid("hex", 1), 1.01)])],
    ["a sheet a millionth as thick as its elements are wide", moved(grid("hex", 2), (x, y, z) => [x, y, z / 1e6])],
    ["a strip of flattened quads", moved(grid("quad", 2), (x, y) => [x, y / 1e4, 0])],
    ["a sheet of flattened tets", moved(grid("tet", 2), (x, y, z) => [x, y, z / 1e4])],
  ])("%s has no fault", async (_, mesh) => {
    expect(await faultsOf(mesh)).toEqual({});
  });
});

describe("broken meshes", () => {
  const cube = grid("hex", 1);
  const eighths = moved(grid("hex", 2), (x, y, z) => [1 + x / 2, y / 2, z / 2]);
  const squares = moved(grid("quad", 2), (x, y) => [1 + x / 2, y / 2, 0]);

  test.each<[string, Mesh, Record<string, number>]>([
    ["no elements", bareMesh(cube.points, []), { empty: 1 }],
    ["NaN", moved(cube, (x, y, z) => [x, y, x && y ? NaN : z]), { "non-finite": 2 }],
    ["an index past the points", renumbered(cube, () => [8]), { "out-of-range": 1 }],
    ["a collapsed edge", renumbered(cube, ([, b]) => [b]), { "repeated-node": 1, inverted: 1 }],
    ["a mirror image", moved(grid("hex", 2), (x, y, z) => [-x, y, z]), { inverted: 8 }],
    ["a flat tet", single("tet", "0 0 0, 1 0 0, 0 1 0, 1 1 0"), { inverted: 1 }],
    ["a dart", single("quad", "0 0 0, 1 0 0, 0.3 0.3 0, 0 1 0"), { inverted: 1 }],
    ["a tet with two nodes swapped", renumbered(grid("tet", 1), ([a, b]) => [b, a]), { inverted: 1, misoriented: 2 }],
    ["a triangle turned over", renumbered(grid("tri", 2), ([a, b]) => [b, a]), { inverted: 1, misoriented: 2 }],
    ["one hex twice", joined([cube, cube]), { duplicate: 1, misoriented: 6 }],
    ["one of two hexes twice", joined([grid("hex", 2, 1, 1), cube]), { duplicate: 1, overshared: 3, misoriented: 5 }],
    ["unmerged points", joined([cube, shifted(cube, 1)], false), { crack: 2 }],
    ["points a rounding apart", joined([cube, shifted(cube, 1 + 1e-7)]), { crack: 2 }],
    ["hanging nodes", joined([cube, eighths]), { crack: 5 }],
    ["a hanging node in the plane", joined([grid("quad", 1), squares]), { crack: 3 }],
    ["hexes that share only an edge", joined([cube, shifted(cube, 1, 1)]), { pinched: 1 }],
    ["a linear hex beside a quadratic one", joined([cube, shifted(quadratic(cube), 1)]), { "mid-side": 1 }],
  ])("%s", async (_, mesh, faults) => {
    expect(await faultsOf(mesh)).toEqual(faults);
  });

  test("two triangles against a quad, and diagonals that cross, are cracks", async () => {
    expect(await faultsOf(joined([cube, shifted(grid("tet", 1), 1)]))).toMatchObject({ crack: 3 });
    const turned = moved(grid("tet", 1), (x, y, z) => [1 + x, 1 - z, y]);
    expect(await faultsOf(joined([grid("tet", 1), turned]))).toMatchObject({ crack: 4 });
  });

  test("a triangle turned over on a curved surface disagrees with its three neighbours", async () => {
    const { points, triangles } = sphere();
    const ball = bareMesh(points, [{ type: "tri", order: 1, region: 1, nodes: triangles }]);
    expect(await faultsOf(renumbered(ball, ([a, b]) => [b, a]))).toEqual({ misoriented: 3 });
  });

  test("of the 24 orders of a shared face's vertices, only the 4 reversed cycles agree, however they are numbered", async () => {
    const orders = (left) =>
      left.length ? left.flatMap((one) => orders(left.filter((k) => k !== one)).map((rest) => [one, ...rest])) : [[]];
    const points = Float64Array.from({ length: 18 }, (_, at) => Math.sin(at * at));
    for (const base of orders([0, 1, 2, 3])) {
      for (const other of orders([0, 1, 2, 3])) {
        const nodes = Uint32Array.of(...base, 4, ...other, 5);
        const isReversed = `${base.join("")}${base.join("")}`.includes(other.toReversed().join(""));
        const faults = await faultsOf(bareMesh(points, [{ type: "pyramid", order: 1, region: 1, nodes }]));
        expect(faults.misoriented).toBe(isReversed ? undefined : 1);
      }
    }
  });

  test("a fault names its first element, counted through the blocks, and its place", async () => {
    const { faults } = await check(joined([grid("hex", 2), moved(cube, (x, y, z) => [10 - x, y, z])]));
    expect(faults[0].message).toContain("element 8 (hex), near (9.5, 0.5, 0.5)");
  });

  test.each([
    [undefined, /mesh must be an object/],
    [{ ...cube, points: [...cube.points] }, /mesh.points must be of type Float64Array/],
    [{ ...cube, blocks: [{ ...cube.blocks[0], type: "brick" }] }, /blocks\[0\].type/],
    [{ ...cube, blocks: [{ ...cube.blocks[0], order: 2 }] }, /multiple of 20 long, not 8/],
    [{ ...cube, groups: [{ name: "a", sides: Uint32Array.of(0, 0, 6) }] }, /unlike 0, 0, 6/],
    [{ ...cube, pointData: [{ name: "u", components: 1, values: new Float64Array(7) }] }, /8 long, not 7/],
  ])("what is no Mesh is refused by name (%#)", async (value, message) => {
    await expectRefusal(check(value as Mesh), message);
  });
});

test("a check can be cancelled from its progress", async () => {
  const control = new AbortController();
  const work = check(grid("hex", 2), { signal: control.signal, onProgress: () => control.abort() });
  await expectRefusal(work, /cancelled/, "cancelled");
});
