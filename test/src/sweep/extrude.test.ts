import { expect, test } from "vitest";
import { fromCurves, readDepths } from "../../../src/index.js";
import { workspace } from "../../support/command.js";
import { meshed } from "../../support/meshing.js";
import { box } from "../../support/outlines.js";
import { expectRefusal } from "../../support/reading.js";

const { PI } = Math;
const plate = fromCurves([
  { polygon: box(0, 0, 4, 2) },
  { circle: [2, 1], radius: 0.5, name: "bore" },
  {
    line: [
      [0, 0],
      [0, 2],
    ],
    name: "inlet",
  },
]);
const areasOf = ({ groups = [] }) => Object.fromEntries(groups.map(({ name, area }) => [name, area]));

test.each([
  ["hex", 1, "hex"],
  ["quad", 2, "hex"],
  ["tri", 1, "wedge"],
  ["tri", 2, "wedge"],
] as const)("%s of order %d gives layers of %s, with named walls and ends", async (element, order, type) => {
  const flat = await meshed(plate, { element: element === "tri" ? "tri" : "quad", size: 0.2 });
  const { report } = await meshed(plate, { element, order, size: 0.2, extrude: 3, layers: 5 });
  expect(report.elements).toEqual({ [type]: 5 * (flat.mesh.blocks[0].nodes.length / (element === "tri" ? 3 : 4)) });
  expect(report.volume).toBeCloseTo(3 * (8 - PI / 4), order === 2 ? 3 : 0.8);
  const end = expect.closeTo(8 - PI / 4, 1);
  expect(areasOf(report)).toEqual({
    inlet: expect.closeTo(6, 9),
    bore: expect.closeTo(3 * PI, 0.5),
    bottom: end,
    top: end,
  });
});

test("a bottom and a top may slope, and the layers are then as thick as the size on average", async () => {
  const { mesh, report } = await meshed(fromCurves([{ polygon: box(0, 0, 4, 2) }]), {
    size: 0.5,
    extrude: { bottom: "-x/2", top: 1 },
    patchTypes: { top: "symmetry" },
  });
  expect([report.volume, report.elements]).toEqual([expect.closeTo(16, 9), { hex: 8 * 4 * 4 }]);
  expect(areasOf(report)).toEqual({ bottom: expect.closeTo(8 * Math.hypot(1, 0.5), 9), top: expect.closeTo(8, 9) });
  expect(mesh.groups.map(({ type }) => type)).toEqual([undefined, "symmetry"]);
});

test("a sea on the globe is filled from its bed to its surface", async () => {
  const depths = await readDepths(Buffer.from("0 0 -900\n1 0 -900\n0 1 -1100\n1 1 -1100"));
  const options = {
    element: "tri",
    sphere: true,
    size: 20_000,
    depths,
    extrude: { bottom: "-depth", top: 0 },
    layers: 2,
  };
  const { mesh, report } = await meshed(fromCurves([{ polygon: box(0, 0, 1, 1) }]), options);
  expect(report.volume / (1000 * 111_195 ** 2)).toBeCloseTo(1, 2);
  expect(6_371_000 - Math.hypot(...mesh.points.subarray(0, 3))).toBeCloseTo(mesh.pointData[0].values[0], 3);
});

test("edges that are named bottom or top keep their names", async () => {
  const { mesh } = await meshed(plate, { size: 0.5, extrude: -1, groups: [{ name: "top", select: "max:y" }] });
  expect(mesh.groups.map(({ name }) => name).slice(-3)).toEqual(["top", "zmin", "zmax"]);
  expect(Math.min(...mesh.points)).toBe(-1);
});

test.each([
  [{ extrude: { bottom: "x", top: 2 } }, /top, 2, is not above the bottom, [2-4].* at \(/, "bad-option"],
  [{ extrude: { bottom: "-depth", top: 0 } }, /--depths/, "bad-option"],
  [{ extrude: 0 }, /other than 0/, "bad-option"],
  [{ layers: 2 }, /for --extrude/, "bad-option"],
  [{ element: "hex" }, /add --extrude/, "bad-option"],
  [{ extrude: 1, layers: 1e9 }, /50 million/, "limit"],
] as const)("%j is refused", (options, message, code) =>
  expectRefusal(meshed(plate, { size: 0.5, ...options }), message, code),
);

test("the command takes formulas, and writes the layers for OpenFOAM and the flat mesh for SU2", async () => {
  const { run } = workspace({ "a.svg": '<svg><rect width="4" height="2"/></svg>' });
  const { stdout } = await run(
    "mesh a.svg --element hex --size 1 --extrude -x:1 --layers 2 --backend cpu -o a.foam --json",
  );
  expect(JSON.parse(stdout)).toMatchObject({ elements: { hex: 16 }, volume: expect.closeTo(24, 9) });
  expect(await run("mesh a.svg --element tri --backend cpu -o a.su2 -o b.foam -o fort.14")).toMatchObject({
    status: 0,
  });
});

test.each(["tri", "quad"] as const)("squares of %s that touch at a corner are parted there", async (element) => {
  const squares = fromCurves([{ polygon: box(0, 0, 1, 1) }, { polygon: box(1, 1, 2, 2) }]);
  const { report } = await meshed(squares, { element, size: 0.25, extrude: 1 });
  expect([report.volume, report.warnings]).toEqual([
    expect.closeTo(2, 2),
    [expect.stringMatching(/touches itself at \(1, 1\)/)],
  ]);
});
