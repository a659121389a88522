import { expect, test } from "vitest";
import { strip } from "../../../examples/strip.mjs";
import { inspect } from "../../../src/inspect.js";
import { mesh } from "../../../src/mesh.js";
import { block, mapped, revolved, surfaceOf, tubePath } from "../../support/dirt.js";
import { areaIn, facesIn, namesIn } from "../../support/groups.js";
import { geometryOf, medianEdge, meshed } from "../../support/meshing.js";
import { sphere } from "../../support/shapes.js";

/** A step: 4 × 2 × 1 with 2 × 2 × 1 on its left half. */
const STEP = surfaceOf([...block([0, 0, 0], [4, 2, 1]), ...block([0, 0, 1], [2, 2, 2])]);
const named = (selectors) => Object.entries(selectors).map(([name, select]) => ({ name, select }));

test.each([1, 1e-6, 1e6])("each selector catches its faces of a step, in a unit of %d", async (unit) => {
  const at = (...values) => values.map((value) => value * unit).join();
  const cases = {
    all: 36,
    [`plane:z=${at(1)}`]: 4,
    [`plane:0,0,-2,${at(-4)}`]: 4,
    "normal:+z": 8,
    "normal:1,0,1,50": 12,
    "max:x": 2,
    "min:x": 4,
    "normal:+x and min:x": 2,
    "normal:+z and not max:z": 4,
    [`nearest:${at(2.1, 1, 1.7)}`]: 2,
    [`normal:-z and nearest:${at(2.1, 1, 1.7)}`]: 8,
    [`box:${at(3, 0, 0, 4, 2, 1)}`]: 8,
    [`box:${at(0, 0, 0, 0, 2, 2)}`]: 4,
    [`whole box:${at(1.5, -1, 0.5, 5, 3, 3)}`]: 6,
    [`min:z and not box:${at(0, 0, 0, 1, 2, 2)}`]: 6,
    "not (normal:+y or normal:-y) expect 6": 24,
  };
  const groups = Object.keys(cases).map((select) => ({ name: select, select }));
  const step = { ...STEP, points: STEP.points.map((value) => value * unit) };
  const { mesh: made } = await meshed(step, { size: 0.5 * unit, groups });
  const areas = Object.fromEntries(
    namesIn(made).map((name) => [name, Number((areaIn(made, name) / unit ** 2).toFixed(4))]),
  );
  expect(areas).toEqual(cases);
});

test("a group ends where its plane runs smoothly into a bend", async () => {
  const bent = surfaceOf(strip({ width: 10, thickness: 4, stretches: [{ length: 13.3 }, { bend: 6 }, { length: 9 }] }));
  const { mesh: made } = await meshed(bent, {
    method: "overlay",
    size: 2,
    groups: named({ foot: "plane:z=0", inner: "cylinder:6" }),
  });
  expect(areaIn(made, "foot")).toBeCloseTo(133, 1);
  expect(areaIn(made, "inner") / (30 * Math.PI)).toBeCloseTo(1, 1);
});

test("a sphere takes the faces of a smooth part that are in it", async () => {
  const { mesh: made } = await meshed(geometryOf(sphere()), { size: 0.1, groups: named({ cap: "sphere:0,0,1,1" }) });
  // The cap of a sphere has the area of a disc whose radius is its chord.
  expect(areaIn(made, "cap") / Math.PI).toBeCloseTo(1, 1);
});

test("a name that is given again, or that the file has, gains faces", async () => {
  const patches = block().map((face) => Number(face.every(([, , z]) => z === 1)));
  const cube = surfaceOf(block(), { patches, patchNames: ["", "lid"] });
  const groups = [...named({ rest: "not group:lid", lid: "min:z", ends: "min:x" }), { name: "ends", select: "max:x" }];
  const { mesh: made } = await meshed(cube, { size: 0.5, groups });
  expect(namesIn(made).map((name) => [name, areaIn(made, name)])).toEqual(
    [
      ["rest", 5],
      ["lid", 2],
      ["ends", 2],
    ].map(([name, area]) => [name, expect.closeTo(area)]),
  );
});

test.each(["hex", "tri"])(
  "the patches that inspect lists become groups of %s elements, by number and by selector",
  async (element) => {
    const tube = surfaceOf(revolved(tubePath(1, 2, 0, 1), 64));
    const { patches } = await inspect(tube);
    const groups = patches.map(({ selector }, at) => ({ name: `picked${at}`, select: selector }));
    const { mesh: made } = await meshed(tube, { element, size: 0.25, namePatches: true, groups });
    for (const [at, area] of [4, 3, 3, 2].entries()) {
      expect(areaIn(made, `face_${at + 1}`) / Math.PI / area).toBeCloseTo(1, 1);
      expect(facesIn(made, `picked${at}`)).toEqual(facesIn(made, `face_${at + 1}`));
    }
  },
);

test("a refinement holds on a flat face that the grid follows, and as far from it as is asked", async () => {
  const bar = surfaceOf(block([0, 0, 0], [8, 2, 2]));
  const groups = named({ end: "min:x" });
  for (const backend of ["cpu", "gpu"]) {
    const near = (await meshed(bar, { size: 0.5, backend, groups, refine: [{ select: "min:x", size: 0.25 }] })).mesh;
    expect(Math.sqrt(4 / facesIn(near, "end").length)).toBeCloseTo(0.25, 1);
    expect(medianEdge(near, ([x]) => x > 2 && x < 3)).toBeCloseTo(0.5, 1);
  }
  const far = (await meshed(bar, { size: 0.5, refine: [{ select: "min:x within 3", size: 0.25 }] })).mesh;
  expect(medianEdge(far, ([x]) => x > 2 && x < 2.7)).toBeCloseTo(0.25, 1);
  expect(medianEdge(far, ([x]) => x > 5)).toBeCloseTo(0.5, 1);
});

const TUBE = surfaceOf(mapped(revolved(tubePath(1, 2, 0, 1), 64), ([x, y, z]) => [x, y, z + 5]));

test.each([
  [{ groups: named({ a: "cylinder:3" }) }, /group "a": "cylinder:3" catches nothing.*radii of 1, 2\./],
  [{ groups: named({ a: "plane:z=0" }) }, /planes that face that way are at 5, 6\./],
  [{ groups: named({ a: "sphere:0,0,5.5,0.9" }) }, /catches nothing.*from \(-2, -2, 5\) to \(2, 2, 6\)/],
  [{ groups: named({ a: "max:z and min:z and cylinder:1" }) }, /catches nothing/],
  [{ groups: named({ a: "normal:z expect 2" }) }, /catches 1 patch .* not 2/],
  [{ groups: named({ a: "group:b", b: "all" }) }, /no group "b"/],
  [{ groups: named({ a: "all within 1" }) }, /widens a refinement/],
  [{ groups: named({ a: "file:x.stl" }) }, /option files/],
  [{ groups: named({ " ": "all" }) }, /not blank/],
  [{ refine: [{ select: "sphere:0,0,5.5,0.9", size: 0.1 }] }, /refine: .* catches nothing/],
  [{ groups: named({ a: "all" }), patchTypes: { b: "wall" } }, /no group "b". Choose from: a\./],
])("%j is refused before meshing starts", async (options, message) => {
  const stages = new Set();
  const refusal = mesh(TUBE, { ...options, backend: "cpu", onProgress: ({ stage }) => stages.add(stage) });
  await expect(refusal).rejects.toMatchObject({ code: "bad-option", message: expect.stringMatching(message) });
  expect(stages).not.toContain("grid");
});

test("a group that no face of the mesh falls in is an error, which a refinement cures", async () => {
  const options = { size: 0.5, groups: named({ spot: "sphere:1,1,2,0.1" }) };
  await expect(meshed(STEP, options)).rejects.toThrow(/no face .* "spot".*--refine group:spot=/);
  const { mesh: made } = await meshed(STEP, { ...options, refine: [{ select: "group:spot", size: 0.06 }] });
  expect(areaIn(made, "spot")).toBeGreaterThan(0.02);
});
