import { describe, expect, test } from "vitest";
import { cross, dot, minus, norm, unit, vectorAt } from "../../../host/base/vectors.js";
import { type MeshBuffers, toBuffers } from "../../../src/index.js";
import { grid, joined, moved, quadratic } from "../../support/grids.js";
import { enclosedVolume } from "../../support/shapes.js";

function volumeOf({ positions, triangles }: MeshBuffers): number {
  return enclosedVolume({ points: Float64Array.from(positions), triangles });
}

/** Each triangle's corners, and its normal, as long as its area. */
function trianglesOf({ positions, triangles }: MeshBuffers) {
  return Array.from({ length: triangles.length / 3 }, (_, at) => {
    const vertices = [...triangles.subarray(3 * at, 3 * at + 3)];
    const [a, b, c] = vertices.map((vertex) => vectorAt(positions, vertex));
    const doubled = cross(minus(b, a), minus(c, a));
    return { vertices, corners: [a, b, c], area: norm(doubled) / 2, normal: unit(doubled) };
  });
}

const areaOf = (buffers: MeshBuffers) => trianglesOf(buffers).reduce((sum, { area }) => sum + area, 0);

describe.each([1, 2])("elements of order %d", (order) => {
  const ofOrder = (mesh) => (order === 1 ? mesh : quadratic(mesh));

  test.each(["hex", "wedge", "pyramid", "tet"] as const)(
    "a box of type %s shows its skin alone, whole or cut",
    (type) => {
      const mesh = ofOrder(grid(type, 4, 3, 2));
      const whole = toBuffers(mesh);
      expect([volumeOf(whole), areaOf(whole)]).toEqual([24, 52]);
      const cut = toBuffers(mesh, { plane: [1, 0, 0, -3] });
      expect([volumeOf(cut), areaOf(cut)]).toEqual([6, 22]);
      for (const { vertices, normal } of trianglesOf(cut)) {
        for (const vertex of vertices) expect(dot(vectorAt(cut.normals, vertex), normal)).toBeCloseTo(1, 6);
      }
    },
  );

  test.each([
    ["quad", 17],
    ["tri", 23],
  ] as const)("a sheet of type %s shows every element, and each of its %d edges once", (type, edges) => {
    const buffers = toBuffers(ofOrder(grid(type, 3, 2)));
    expect(areaOf(buffers)).toBe(6);
    expect(buffers.lines.length / 2).toBe(order * edges);
    for (const { normal } of trianglesOf(buffers)) expect(normal[2]).toBe(1);
  });
});

test("a curved face passes through its mid-side nodes", () => {
  const bulged = moved(quadratic(grid("hex", 1)), (x, y, z) => [x, y, x === 0.5 && z === 1 ? 1.25 : z]);
  const { positions, pointOf } = toBuffers(bulged);
  expect(new Set(pointOf).size).toBe(20);
  expect(Math.max(...positions)).toBe(1.25);
});

test("a slanting plane leaves whole elements, by their centres", () => {
  // Of the 27 cubes, 10 have i + j + k ≤ 2.
  const cut = toBuffers(grid("hex", 3), { plane: [-1, -1, -1, 4] });
  expect(volumeOf(cut)).toBeCloseTo(10, 12);
  expect(cut.positions.every(Number.isInteger)).toBe(true);
  expect(toBuffers(grid("hex", 3), { plane: [1, 0, 0, -9] }).triangles).toHaveLength(0);
});

test("triangles map to elements through all blocks, and faces between blocks are hidden", () => {
  const mesh = joined([grid("hex", 2, 1, 1), moved(grid("pyramid", 1), (x, y, z) => [x + 2, y, z])]);
  const buffers = toBuffers(mesh);
  expect(areaOf(buffers)).toBe(14);
  for (const [at, { corners }] of trianglesOf(buffers).entries()) {
    const x = (corners[0][0] + corners[1][0] + corners[2][0]) / 3;
    if (x < 2) expect(buffers.elementOf[at]).toBe(Math.floor(x));
    else expect(buffers.elementOf[at]).toBeGreaterThan(1);
  }
  const one = toBuffers(mesh, { only: (element) => element === 7 });
  expect([...one.elementOf]).toEqual([7, 7, 7, 7, 7, 7]);
  expect(volumeOf(one)).toBeCloseTo(1 / 6, 12);
});

test("triangles map to the last group that has them, from either side of an interface", () => {
  const groups = [
    { name: "ends", sides: Uint32Array.of(0, 0, 0, 0, 1, 1) },
    { name: "right", sides: Uint32Array.of(0, 1, 1) },
    { name: "between", sides: Uint32Array.of(0, 0, 1) },
  ];
  const mesh = { ...grid("hex", 2, 1, 1), groups };
  const placesOf = (buffers: MeshBuffers, group: number) =>
    trianglesOf(buffers).flatMap(({ corners }, at) => (buffers.groupOf[at] === group ? corners.map(([x]) => x) : []));
  const whole = toBuffers(mesh);
  expect([0, 1, 2].map((group) => placesOf(whole, group))).toEqual([Array(6).fill(0), Array(6).fill(2), []]);
  expect(whole.groupOf.filter((group) => group === -1)).toHaveLength(16);
  expect(placesOf(toBuffers(mesh, { plane: [1, 0, 0, -1] }), 2)).toEqual(Array(6).fill(1));
});

test("a surface element is in a group that lists all of its sides", () => {
  const sides = Uint32Array.of(0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 2);
  expect([...toBuffers({ ...grid("tri", 1), groups: [{ name: "patch", sides }] }).groupOf]).toEqual([-1, 0]);
});

test("a listed boundary face is not drawn over its solid, and a shell beside it is drawn", () => {
  expect(areaOf(toBuffers(joined([grid("quad", 3, 1), grid("hex", 1)])))).toBe(6 + 2);
});

test("an origin keeps the digits of a far-off mesh, and points may move between calls", () => {
  const mesh = moved(grid("hex", 2), (x, y, z) => [441_871 + x / 64, 6_329_700 + y / 64, z / 64]);
  const origin = [441_871, 6_329_700, 0];
  expect(volumeOf(toBuffers(mesh, { origin }))).toBeCloseTo(8 / 64 ** 3, 15);
  for (let at = 2; at < mesh.points.length; at += 3) mesh.points[at] *= 2;
  expect(volumeOf(toBuffers(mesh, { origin }))).toBeCloseTo(16 / 64 ** 3, 15);
});

test("what cannot be drawn is refused, with the cause", () => {
  const cube = grid("hex", 1);
  expect(() => toBuffers(cube, { plane: [1, 0, 0] })).toThrow("the plane takes 4 finite numbers");
  expect(() => toBuffers({ mesh: cube } as never)).toThrow("pass result.mesh");
  expect(() => toBuffers({ ...cube, points: cube.points.slice(3) })).toThrow("uses point 7");
});
