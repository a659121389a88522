import { expect, test } from "vitest";
import { strip } from "../../../examples/strip.mjs";
import { block, discArea, inSingles, mapped, revolved, surfaceOf, tubePath, turning } from "../../support/dirt.js";
import { boundaryOf, meshed, pointOf } from "../../support/meshing.js";
import { expectRefusal } from "../../support/reading.js";

const plate = strip({ width: 20, thickness: 1, stretches: [{ length: 40, hole: 4 }] });
const stepped = revolved(
  [
    [0, 0],
    [5, 0],
    [5, 2],
    [3, 2],
    [3, 7],
    [1.5, 7],
    [1.5, 4],
    [0, 4],
  ],
  48,
);

test.each([[[0, 0, 0]], [[0.3, 1.1, -0.7]]])(
  "a plate with a hole, turned by %j, is swept in two layers",
  async (angles) => {
    const { mesh, report } = await meshed(surfaceOf(inSingles(mapped(plate, turning(angles)))), { size: 1 });
    expect(report).toMatchObject({ method: "sweep", warnings: [], fit: { creasesKept: expect.closeTo(1, 2) } });
    expect(report.volume / (800 - discArea(4, 64))).toBeCloseTo(1, 2.5);
    expect(report.elements.hex / (2 * 750)).toBeCloseTo(1, 0.5);
    expect(report.quality.scaledJacobian.min).toBeGreaterThan(0.6);
    expect(boundaryOf(mesh.blocks[0].nodes).euler).toBe(0);
  },
);

test("a part with a step and a pocket is swept, and its faces are named", async () => {
  const groups = [
    { name: "shoulder", select: "plane:z=2" },
    { name: "bore", select: "cylinder:1.5" },
  ];
  const { report } = await meshed(surfaceOf(stepped), { size: 0.5, groups });
  expect(report.method).toBe("sweep");
  expect(report.volume / (2 * discArea(5, 48) + 5 * discArea(3, 48) - 3 * discArea(1.5, 48))).toBeCloseTo(1, 2);
  expect(report.groups.map(({ area }) => area)).toEqual([
    expect.closeTo(16 * Math.PI, 0),
    expect.closeTo(9 * Math.PI, 0),
  ]);
});

test("a tube gets the count that is asked for, and mid-side nodes on its wall", async () => {
  const { mesh, report } = await meshed(surfaceOf(revolved(tubePath(3, 5, 0, 12), 256)), { count: 3000, order: 2 });
  expect([report.method, report.elements.hex / 3000]).toEqual(["sweep", expect.closeTo(1, 0.5)]);
  const radii = Array.from({ length: mesh.points.length / 3 }, (_, node) =>
    Math.hypot(...pointOf(mesh, node).slice(0, 2)),
  );
  expect(radii.filter((radius) => radius > 4.9 && radius < 4.999)).toEqual([]);
});

test("a grid is taken for a box, a cone, and a local size; the method that is named says why it will not do", async () => {
  const cone = surfaceOf(
    revolved(
      [
        [0, 0],
        [5, 0],
        [3, 4],
        [0, 4],
      ],
      24,
    ),
  );
  const methodOf = async (geometry, options) => (await meshed(geometry, { size: 2, ...options })).report.method;
  expect(await methodOf(surfaceOf(block([0, 0, 0], [8, 4, 4])), {})).toBe("overlay");
  expect(await methodOf(surfaceOf(block([0, 0, 0], [8, 4, 4])), { method: "sweep" })).toBe("sweep");
  expect(await methodOf(cone, {})).toBe("overlay");
  await expectRefusal(methodOf(cone, { method: "sweep" }), /no axis/, "unmeshable");
  await expectRefusal(
    methodOf(surfaceOf(plate), { method: "sweep", sizeExpr: "1+x/40" }),
    /no local sizes/,
    "unmeshable",
  );
});
