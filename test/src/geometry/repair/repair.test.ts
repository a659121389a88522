import { describe, expect, test } from "vitest";
import { Task } from "../../../../host/base/task.js";
import { boundsOf, Frame } from "../../../../src/geometry/frame.js";
import { solidOf } from "../../../../src/geometry/solid.js";
import {
  block,
  discArea,
  facesOf,
  inSingles,
  liesAt,
  mapped,
  quad,
  repaired,
  reversed,
  revolved,
  surfaceOf,
  tubePath,
  turning,
  without,
} from "../../../support/dirt.js";
import { enclosedVolume, sphere, torus } from "../../../support/shapes.js";

const cube = block();
const big = block([0, 0, 0], [3, 3, 3]);
const core = block([1, 1, 1], [2, 2, 2]);
const next = block([1, 0, 0], [2, 1, 1]);
const face = (faces, axis, level) => faces.filter(liesAt(axis, level));
const shifted = (faces, by) => mapped(faces, (corner) => corner.map((value, axis) => value + by[axis]));
const tube = (from, to, height = 1) => revolved(tubePath(0.5, 1, 0, height).slice(from, to));
const RING = discArea(1) - discArea(0.5);
const square = (z, low = -1, high = 2) => quad([low, low, z], [high, low, z], [high, high, z], [low, high, z]);
/** Each square again, the other way round and with its other diagonal. */
const backsOf = (faces) => faces.flatMap(([a, b, c], at) => (at % 2 ? [] : quad(faces[at + 1][2], c, b, a)));

/** The name, the faces, then the volume, area and Euler number of the solid that is meant, and the warnings. */
const CASES = [
  ["inside out", reversed(cube), 1, 6, 2, /^$/],
  ["a cavity", [...big, ...reversed(core)], 26, 60, 4, /^$/],
  ["a cavity, inside out", [...reversed(big), ...core], 26, 60, 4, /^$/],
  [
    "a part in a cavity",
    [...big, ...reversed(core), ...block([1.25, 1.25, 1.25], [1.75, 1.75, 1.75])],
    26.125,
    61.5,
    6,
    /^$/,
  ],
  ["flipped faces", cube.map((each, at) => (at % 3 ? each : each.toReversed())), 1, 6, 2, /^4 flipped faces, one at/],
  ["a flipped part apart", [...cube, ...reversed(shifted(cube, [2, 0, 0]))], 2, 12, 4, /^12 flipped/],
  ["a flipped part that sticks out", [...big, ...reversed(block([1, 1, 1], [2, 2, 4]))], 28, 58, 2, /12 flipped/],
  ["faces stored three times", [...cube, ...cube, ...cube], 1, 6, 2, /^24 extra copies[^\n]*$/],
  ["one face stored twice", [...cube, cube[0]], 1, 6, 2, /^1 extra copy/],
  ["two-sided faces", [...cube, ...reversed(cube)], 1, 6, 2, /^12 extra copies[^\n]*$/],
  ["two-sided squares", [...cube, ...backsOf(cube)], 1, 6, 2, /inside the solid/],
  ["a filled cavity", [...big, ...reversed(core), ...core], 27, 54, 2, /inside the solid/],
  ["a buried part", [...big, ...core], 27, 54, 2, /^12 faces inside the solid[^\n]*$/],
  ["a shared face", [...cube, ...next], 2, 10, 2, /lie on each other/],
  ["a shared face, divided differently", [...cube, ...block([1, 0, 0], [2, 1, 1], 3)], 2, 10, 2, /lie on each other/],
  ["a wall stored once", [...cube, ...without(next, liesAt(0, 1))], 2, 10, 2, /^2 faces inside the solid[^\n]*$/],
  ["a part on a larger face", [...big, ...block([1, 1, 3], [2, 2, 4])], 28, 58, 2, /lie on each other/],
  ["crossing parts", [...cube, ...shifted(cube, [0.5, 0.5, 0.5])], 1.875, 10.5, 2, /crossing faces/],
  ["flush parts", [...cube, ...shifted(cube, [0.5, 0, 0])], 1.5, 8, 2, /lie on each other/],
  ["parts that share an outer face", [...cube, ...block([0, 0, 0], [1, 1, 2])], 2, 10, 2, /./],
  ["a shared edge", [...cube, ...shifted(cube, [1, 1, 0])], 2, 12, 4, /^2 vertices where parts barely touch/],
  ["a shared vertex", [...cube, ...shifted(cube, [1, 1, 1])], 2, 12, 4, /^1 vertex where/],
  ["a missing triangle", cube.slice(1), 1, 6, 2, /^1 hole at [^\n]*: capped$/],
  ["two missing sides", without(without(cube, liesAt(0, 0)), liesAt(1, 0)), 1, 6, 2, /^1 hole/],
  ["a plate without its base", without(block([0, 0, 0], [2, 2, 0.05]), liesAt(2, 0)), 0.2, 8.4, 2, /^1 hole[^\n]*$/],
  ["a cavity with a hole", [...big, ...reversed(core).slice(1)], 26, 60, 4, /^1 hole[^\n]*$/],
  ["an open part on a plate", [...big, ...without(block([1, 1, 3], [2, 2, 4]), liesAt(2, 3))], 28, 58, 2, /1 hole/],
  [
    "T-junctions",
    [...without(cube, liesAt(2, 1)), ...face(block([0, 0, 0], [1, 1, 1], 3), 2, 1)],
    1,
    6,
    2,
    /^8 vertices on cracks[^\n]*$/,
  ],
  ["a fin", [...cube, ...quad([1, 0, 0], [2, -1, 0], [2, -1, 1], [1, 0, 1])], 1, 6, 2, /^1 sheet or fin[^\n]*$/],
  ["a sheet through a part", [...cube, ...square(0.4)], 1, 6, 2, /^1 sheet or fin[^\n]*$/],
  ["a sheet on a face", [...cube, ...square(1, 0.2, 0.7)], 1, 6, 2, /./],
  ["a tube without ends", [...tube(1, 3), ...tube(3, 5)], RING, undefined, 0, /4 holes/],
  ["a washer without its bore", tube(0, 4, 0.1), RING / 10, undefined, 0, /2 holes/],
  ["a long cylinder wall", tube(1, 3, 4), 4 * discArea(1), undefined, 2, /2 holes/],
];

describe.each([
  ["as it is", (faces) => faces, 1, 9],
  ["turned, far off and in f32", (faces) => inSingles(shifted(mapped(faces, turning([1, 2, 3])), [9, 5, 7])), 1, 3],
  ["tiny", (faces) => mapped(faces, (corner) => corner.map((value) => 1e-6 * value)), 1e-6, 9],
])("%s", (_, place, unit, digits) => {
  test.each(CASES)("%s", async (_, faces, volume, area, euler, warnings) => {
    const result = await repaired(place(faces));
    expect(result).toMatchObject({ closed: true, euler, warnings: expect.stringMatching(warnings) });
    expect(result.volume / unit ** 3).toBeCloseTo(volume, digits);
    if (area) expect(result.area / unit ** 2).toBeCloseTo(area, digits);
  });
});

test("a clean surface passes unchanged, even with a sliver, or a hair away from another", async () => {
  const [[a, b, c], ...rest] = cube;
  const middle = a.map((value, axis) => (value + b[axis]) / 2);
  const sliver = [[a, b, middle], [a, middle, c], [middle, b, c], ...rest];
  for (const faces of [facesOf(torus()), sliver, [...cube, ...shifted(cube, [1.001, 0, 0])]]) {
    const { solid, warnings } = await repaired(faces);
    expect([solid.triangles, warnings]).toEqual([surfaceOf(faces).triangles, ""]);
  }
});

test.each([1e-4, 1e-2])("faces that are %d apart are stitched", async (gap) => {
  const sides = [0, 1, 2, 3, 4, 5].map((at) => face(block([0, 0, 0], [1, 1, 1], 1 + at), at % 3, at % 2));
  const apart = sides.flatMap((side, at) =>
    shifted(
      side,
      [1, 2, 3].map((k) => (gap / 2) * Math.sin(k * at)),
    ),
  );
  const { closed, euler, volume, warnings } = await repaired(apart);
  expect({ closed, euler }).toEqual({ closed: true, euler: 2 });
  expect(Math.abs(volume - 1)).toBeLessThan(3 * gap);
  expect(warnings).toMatch(/cracks/);
});

test("loose triangles that face any way become one surface", async () => {
  const ring = torus(1, 0.4, 24, 12);
  const loose = facesOf(ring).map((each, at) => {
    const [moved] = shifted(
      [each],
      [1, 2, 3].map((k) => 2e-4 * Math.sin(k * at)),
    );
    return at % 3 ? moved : moved.toReversed();
  });
  const { solid, closed, euler, volume } = await repaired(loose);
  expect([closed, euler, solid.triangles.length]).toEqual([true, 0, ring.triangles.length]);
  expect(volume).toBeCloseTo(enclosedVolume(ring), 2);
});

test("the skins of a thin wall are not stitched together", async () => {
  const path = tubePath(0.999, 1, 0, 1);
  const { volume } = await repaired([...revolved(path.slice(1, 3)), ...revolved(path.slice(3, 5))]);
  expect(volume).toBeCloseTo(discArea(1) - discArea(0.999), 9);
});

test("a long, wavy rim is capped", async () => {
  const ball = sphere(1, [0, 0, 0], 40);
  const { closed, euler, volume } = await repaired(
    without(facesOf(ball), ([[x, , z]]) => z > 0.7 + 0.1 * Math.sin(6 * x)),
  );
  expect({ closed, euler }).toEqual({ closed: true, euler: 2 });
  expect(volume / enclosedVolume(ball)).toBeCloseTo(0.94, 1.3);
});

test("a tube on a hole of a plate keeps its side, though the two share a rim", async () => {
  const plate = revolved(
    tubePath(0, 3, -1, 0)
      .slice(0, 3)
      .concat([[0.5, 0]]),
  );
  const { volume } = await repaired([...plate, ...tube(1, 5)]);
  expect(volume).toBeCloseTo(discArea(3) + RING, 9);
});

test("an open end just short of a face stands on it", async () => {
  const result = await repaired([...big, ...without(block([1, 1, 3.005], [2, 2, 4]), liesAt(2, 3.005))]);
  expect(result).toMatchObject({ shells: 1, volume: expect.closeTo(28, 9), warnings: expect.stringMatching(/gap/) });
});

test.each([
  [32, 41, -0.5, 1.5],
  [32, 32, -0.5, 0.5],
  [25, 60, 0, 1],
])("a bore of %d facets and a shaft of %d leave no slits", async (bore, shaft, from, to) => {
  const parts = [...revolved(tubePath(0.3, 1, 0, 1), bore), ...revolved(tubePath(0, 0.3, from, to), shaft, 0.1)];
  const { closed, euler, area } = await repaired(parts);
  const wall = (radius, facets) => 2 * facets * radius * Math.sin(Math.PI / facets);
  const bare = wall(0.3, shaft) * (Math.max(0, to - 1) - from) + wall(0.3, bore) * Math.max(0, 1 - to);
  expect({ closed, euler }).toEqual({ closed: true, euler: 2 });
  expect(area).toBeCloseTo(2 * discArea(1, bore) + wall(1, bore) + bare, 2);
});

test("fragments keep their patches, and a cap joins its rim's", async () => {
  const faces = [...cube, ...without(block([0.25, 0.25, 0.5], [0.75, 0.75, 2]), liesAt(2, 2))];
  const { solid } = await repaired(faces, { patches: faces.map((_, at) => Number(at >= 12)) });
  const world = solid.frame.toWorld(solid.points);
  for (const [at, corners] of facesOf({ points: world, triangles: solid.triangles }).entries()) {
    expect(solid.patches[at]).toBe(Number(corners.some(([, , z]) => z > 1.5)));
  }
});

test("a stray sheet does not set the frame", async () => {
  const { solid } = await repaired([...cube, ...square(50)]);
  expect(solid.frame.scale).toBeCloseTo(0.5, 9);
});

test("what cannot be capped is left to the winding number", async () => {
  const sides = [0, 1, 2, 3, 4, 5].map((at) => face(block([-1, -1, -1]), at % 3, at % 2 ? 1 : -1));
  const shrunk = sides.flatMap((side, at) =>
    mapped(side, (corner) => corner.map((value, axis) => (axis === at % 3 ? value : 0.9 * value))),
  );
  const { solid, volume, warnings } = await repaired(shrunk);
  expect([solid.sign.open, solid.topology]).toEqual([true, undefined]);
  expect(volume / 8).toBeCloseTo(0.95, 1);
  expect(warnings).toMatch(/^24 open edges.*winding number/);
});

test("a tangle is given up, and a signal stops the work", async () => {
  const pages = Array.from({ length: 4000 }, (_, at) => [
    [0, 0, 0],
    [0, 0, 1],
    [Math.cos(at), Math.sin(at), 0.5],
  ]);
  expect((await repaired(pages)).warnings).toMatch(/tangle/);
  const task = new Task({ signal: AbortSignal.timeout(20) });
  await expect(solidOf(surfaceOf(pages), task)).rejects.toMatchObject({ code: "cancelled" });
});

test.each([
  ["flat", square(0)],
  ["two-sided", [...square(0), ...reversed(square(0))]],
  ["gently curved", facesOf(sphere()).filter(([[, , z]]) => z > 0.7)],
  ["bent", [...face(cube, 0, 0), ...face(cube, 1, 0)]],
  ["a short ring", tube(1, 3, 0.3)],
])("a sheet that is %s has no inside, but distances to it can be measured", async (_, faces) => {
  await expect(repaired(faces)).rejects.toMatchObject({
    code: "unmeshable",
    message: expect.stringMatching(/sheet.*no inside/),
  });
  const sheet = surfaceOf(faces);
  expect((await solidOf(sheet, new Task(), new Frame(boundsOf(sheet.points)))).triangles).toEqual(sheet.triangles);
});
