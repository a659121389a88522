import { expect, test } from "vitest";
import { fromCurves, mesh } from "../../../src/index.js";
import { lengthOf, pairs, plate } from "../../support/drawings.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";

test.each([
  ["min:x", 6],
  ["plane:y=6", 10],
  ["normal:+x or normal:-y", 16],
  ["cylinder:0.5 expect 1", Math.PI],
  ["nearest:3,4.2,0", 2 * Math.PI],
  ["not group:bore and not cylinder:0.5 expect 4", 32],
  ["min:y and box:2.5,-1,0,6.25,1,0", 3.75],
  ["box:0,0,0,10,0,0", 10],
  ["whole sphere:7,3,0,3.5", Math.PI],
  ["group:bore and box:0,3,0,10,6,0", Math.PI],
  ["(cylinder:1 or cylinder:0.5) and max:x", Math.PI],
])("%s catches a length of %d", async (select, length) => {
  const { mesh: made } = await meshed(plate(), { element: "tri", size: 0.2, groups: [{ name: "it", select }] });
  expect(lengthOf(made, "it") / length).toBeCloseTo(1, 1.7);
  expect(lengthOf(made, "bore")).toBeCloseTo(2 * Math.PI, 1);
});

test("an interface is listed once, and regions conform along it", async () => {
  const curves = [{ polygon: box(0, 0, 4, 2) }, { line: pairs(1.3, 0, 2.7, 2), name: "weld" }];
  const regions = [
    { at: [0.5, 1], name: "steel" },
    { at: [3.5, 1], name: "brass" },
  ];
  const { mesh: made } = await meshed(fromCurves(curves, { regions }), { size: 0.37, patchTypes: { weld: "patch" } });
  expect(made.regionNames).toEqual({ 1: "steel", 2: "brass" });
  expect(made.groups.map(({ name, type }) => [name, type])).toEqual([["weld", "patch"]]);
  expect(lengthOf(made, "weld")).toBeCloseTo(Math.hypot(1.4, 2), 12);
});

test("an arc that runs smoothly into a spline is a side of its own", async () => {
  const curves = [{ arc: pairs(0, 1, -1, 0, 0, -1) }, { nurbs: pairs(0, -1, 2, -1, 3, -2, 5, 0, 3, 1, 1, 1, 0, 1) }];
  const { mesh: made } = await meshed(fromCurves(curves), {
    size: 0.1,
    groups: [{ name: "it", select: "cylinder:1 expect 1" }],
  });
  expect(lengthOf(made, "it")).toBeCloseTo(Math.PI, 2);
  await meshed(fromCurves(curves), { size: 1, groups: [{ name: "it", select: "all expect 2" }] });
});

test("each side can be a group", async () => {
  const { mesh: made } = await meshed(plate(), { size: 1, namePatches: true });
  const lengths = made.groups
    .filter(({ name }) => /^edge_/.test(name))
    .map(({ name }) => Math.round(lengthOf(made, name)));
  expect(lengths.sort((one, other) => one - other)).toEqual([3, 6, 6, 6, 10, 10]);
});

test.each([
  ["cylinder:2", /catches nothing of domain/],
  ["all expect 5", /catches 6 of the sides of domain, and not 5/],
  ["group:rim", /no group "rim". Choose from: bore/],
])("refuses %s", async (select, message) => {
  await expect(mesh(plate(), { groups: [{ name: "it", select }] })).rejects.toThrow(message);
});
