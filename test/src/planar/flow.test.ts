import { expect, test } from "vitest";
import { fromCurves, type Mesh, type MeshOptions, mesh } from "../../../src/index.js";
import { edgesOf, lengthOf, median, plate } from "../../support/drawings.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

const { PI } = Math;
const cylinder = () => fromCurves([{ circle: [0, 0], radius: 1 }]);
const namesOf = ({ groups }: Mesh) => groups.map(({ name }) => name).sort();

function areaOf({ points, blocks }: Mesh): number {
  let area = 0;
  for (const { type, nodes } of blocks) {
    const corners = type === "tri" ? 3 : 4;
    for (const [at, node] of nodes.entries()) {
      const next = nodes[(at + 1) % corners === 0 ? at + 1 - corners : at + 1];
      area += (points[3 * node] * points[3 * next + 1] - points[3 * next] * points[3 * node + 1]) / 2;
    }
  }
  return area;
}

test("the outside of a profile is region 0, in a box a quarter of its length wider on each side", async () => {
  const { mesh: made } = await meshed(cylinder(), { side: "outside" });
  expect(areaOf(made)).toBeCloseTo(9 - PI, 1.7);
  expect(made.blocks.map(({ region }) => region)).toEqual([0]);
  expect(namesOf(made)).toEqual(["body", "xmax", "xmin", "ymax", "ymin"]);
  expect(lengthOf(made, "body")).toBeCloseTo(2 * PI, 1.7);
});

test.each(["tri", "quad"] as const)("a box cuts the body at a wall that is exactly flat: %s", async (element) => {
  const { mesh: made } = await meshed(cylinder(), {
    element,
    side: "outside",
    box: [-4, 0.5, 0, 8, 4, 0],
    size: 0.5,
    groups: [{ name: "entry", select: "group:xmin" }],
  });
  expect(areaOf(made)).toBeCloseTo(42 - (PI / 3 - Math.sqrt(3) / 4), 2);
  expect(Object.fromEntries(made.groups.map(({ name, type }) => [name, type]))).toEqual({
    body: undefined,
    entry: "patch",
    xmax: "patch",
    ymin: "patch",
    ymax: "patch",
  });
  expect(new Set(edgesOf(made, "ymin").flatMap(({ from, to }) => [from[1], to[1]]))).toEqual(new Set([0.5]));
  expect(lengthOf(made, "ymin")).toBeCloseTo(12 - Math.sqrt(3), 4);
  expect(median(edgesOf(made, "body").map(({ length }) => length))).toBeLessThan(0.025);
});

test("a box takes a part of the inside, and edges keep their names", async () => {
  const { mesh: made } = await meshed(plate(), { element: "tri", box: [0, 3, 0, 5, 9, 0], size: 0.1 });
  expect(areaOf(made)).toBeCloseTo(15 - PI / 2, 2);
  expect(namesOf(made)).toEqual(["bore", "xmax", "xmin", "ymin"]);
});

test("closed cavities are fluid too, until a seed chooses", async () => {
  const options = { element: "tri", side: "outside", size: 0.1 } as const;
  const { report } = await mesh(plate(), options);
  expect(report.warnings.join()).toMatch(/3 separate pieces, the smallest at \(7.5, 3\)/);
  expect(areaOf((await meshed(plate(), { ...options, seed: [3, 3, 0] })).mesh)).toBeCloseTo(PI, 1.7);
});

test("a seed keeps the regions that share edges with its own, but not what touches at a point", async () => {
  const squares = fromCurves([box(0, 0, 1, 1), box(1, 0, 3, 1), box(3, 1, 4, 2)].map((polygon) => ({ polygon })));
  expect(areaOf((await meshed(squares, { seed: [0.5, 0.5, 0] })).mesh)).toBeCloseTo(3, 9);
});

test("on the sphere, a seed reaches across the antimeridian", async () => {
  const seas = fromCurves(
    [box(170, 0, 180, 5), box(-180, 0, -170, 5), box(0, 0, 5, 5)].map((polygon) => ({ polygon })),
  );
  const { mesh: made } = await meshed(seas, { element: "tri", sphere: true, seed: [175, 2, 0], size: 1e5 });
  const along = (axis: number) => made.points.filter((_, at) => at % 3 === axis);
  expect(Math.max(...along(0))).toBeLessThan(0);
  expect(Math.min(...along(1)) / Math.max(...along(1))).toBeCloseTo(-1, 6);
});

test.each<[MeshOptions, RegExp]>([
  [{ seed: [2, 0, 0] }, /seed \(2, 0\) is not in/],
  [{ side: "outside", seed: [0, 0, 0] }, /seed \(0, 0\) is in domain, or beyond the box/],
  [{ box: [5, 5, 0, 6, 6, 0] }, /holds none of the outline/],
  [{ side: "outside", box: [5, 5, 0, 6, 6, 0] }, /holds none of the outline/],
  [{ side: "both" }, /for a solid/],
])("%j is refused", (options, message) => expectRefusal(mesh(cylinder(), options), message, "bad-option"));
