import fc from "fast-check";
import { expect, test } from "vitest";
import { strip } from "../../../examples/strip.mjs";
import { inspect } from "../../../src/inspect.js";
import { inSingles, mapped, revolved, surfaceOf, turning } from "../../support/dirt.js";
import { geometryOf } from "../../support/meshing.js";
import { prism } from "../../support/parts.js";
import { sphere, torus } from "../../support/shapes.js";

const patchesOf = async (faces) => (await inspect(surfaceOf(faces))).patches;
const shapesOf = (patches) => patches.map(({ shape }) => shape).sort();

test("a bent strip has its planes, its bend and its hole, however it is turned, scaled and divided", async () => {
  const angle = fc.double({ min: 0, max: 6, noNaN: true });
  const check = async (angles, power, facets) => {
    const [turn, scale] = [turning(angles), 10 ** power];
    const faces = strip({
      width: 20,
      thickness: 3,
      facets,
      stretches: [{ length: 25, hole: 4 }, { bend: 5 }, { length: 15 }],
    });
    const patches = await patchesOf(inSingles(mapped(faces, (point) => turn(point).map((value) => value * scale))));
    expect(shapesOf(patches)).toEqual([...Array(3).fill("cylinder"), ...Array(8).fill("plane")]);
    const rounds = patches.filter(({ radius }) => radius).map(({ radius, hole }) => [radius / scale, hole]);
    expect(rounds).toEqual(
      [
        [8, false],
        [5, true],
        [4, true],
      ].map(([radius, hole]) => [expect.closeTo(radius, 2), hole]),
    );
  };
  const property = fc.asyncProperty(
    fc.tuple(angle, angle, angle),
    fc.integer({ min: -4, max: 4 }),
    fc.constantFrom(16, 32, 64, 128),
    check,
  );
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

test.each([
  ["sphere", sphere()],
  ["torus", torus()],
  ["fine torus", torus(1, 0.3, 200, 48)],
])("a %s is one curved patch", async (_, shape) => {
  expect(shapesOf((await inspect(geometryOf(shape))).patches)).toEqual(["curved"]);
});

test("a boss with draft is a cylinder, and a cone is not", async () => {
  const boss = (top) =>
    patchesOf(
      revolved(
        [
          [0, 0],
          [10, 0],
          [top, 20],
          [0, 20],
        ],
        48,
      ),
    );
  expect((await boss(9.3))[0]).toMatchObject({
    shape: "cylinder",
    radius: expect.closeTo(9.65, 1),
    axis: [0, 0, 1].map((part) => expect.closeTo(part)),
  });
  expect((await boss(5))[0].shape).toBe("curved");
});

test("planes that meet at blunt angles are told apart", async () => {
  const outline = [
    [0, 0],
    [9, 0],
    [9, 2],
    [6, 2.6],
    [3, 2.6],
    [0, 2],
  ];
  const patches = await patchesOf(prism(outline, 1));
  expect(shapesOf(patches)).toEqual(Array(8).fill("plane"));
  expect(patches.find(({ normal }) => normal[1] > 0.999)).toMatchObject({
    area: expect.closeTo(3),
    centre: [4.5, 2.6, 0.5].map((value) => expect.closeTo(value)),
  });
});
