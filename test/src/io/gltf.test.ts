import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { boundsOf } from "../../../src/geometry/frame.js";
import { read } from "../../../src/io/geometry-formats.js";
import { expectRefusal, expectSoundOrRefused, readSurface } from "../../support/reading.js";
import { glb, gltfOf, gltfText } from "../../support/scene-files.js";
import { box, enclosedVolume } from "../../support/shapes.js";
import { cornerCoordinates } from "../../support/surface-files.js";

const BRICK = box([0, 0, 0], [1, 2, 3]);
const QUARTER_ABOUT_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
const FLOATS = { componentType: 5126, type: "VEC3" };

const open = (changes: object, more?: [ArrayBufferView, object][]) =>
  readSurface(glb(gltfOf(BRICK, changes, more)), "a.glb");
const primitive = (fields: object) => ({ meshes: [{ primitives: [fields] }] });

test("a node scales, turns and shifts, and then its parent's matrix applies", async () => {
  const parent = { children: [1], matrix: [1, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] };
  const child = { mesh: 0, translation: [10, 0, 0], rotation: QUARTER_ABOUT_Z, scale: [3, 1, 1] };
  const { points } = await open({ nodes: [parent, child] });
  expect(boundsOf(points)).toEqual([8, 0, 5, 10, 6, 8].map((value) => expect.closeTo(value, 12)));
});

test("copies face outwards however often they are mirrored, and take their nodes' names", async () => {
  const nodes = [
    { name: "left", mesh: 0, scale: [-1, 1, 1], children: [1, 2] },
    { name: "right", mesh: 0, scale: [-1, 1, 1], translation: [-5, 0, 0] },
    { mesh: 0, translation: [0, 5, 0] },
    { name: "in no scene", mesh: 0, translation: [0, 0, 9] },
  ];
  const surface = await open({ nodes });
  expect(enclosedVolume(surface)).toBeCloseTo(18);
  expect(surface.patchNames).toEqual(["left", "right"]);
});

test("places instances", async () => {
  const nodes = [{ mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 2 } } } }];
  const { points } = await open({ nodes }, [[Float32Array.of(2, 0, 0, 7, 0, 0), { ...FLOATS, count: 2 }]]);
  expect(boundsOf(points)).toEqual([2, 0, 0, 8, 2, 3]);
});

test.each([
  ["strip", 5, [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]],
  ["fan", 6, [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0], [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0]],
])("both triangles of a %s without indices face one way", async (_, mode, points, corners) => {
  const square = primitive({ attributes: { POSITION: 2 }, mode });
  expect(cornerCoordinates(await open(square, [[Float32Array.from(points), { ...FLOATS, count: 4 }]]))).toEqual(
    corners,
  );
});

test("reads quantised points with a stride", async () => {
  const padded = Int16Array.from({ length: 32 }, (_, at) => (BRICK.points[at - (at >> 2)] > 0 ? 32767 : -32768));
  const accessor = { componentType: 5122, type: "VEC3", count: 8, normalized: true };
  const file = gltfOf(BRICK, primitive({ attributes: { POSITION: 2 }, indices: 1 }), [[padded, accessor]]);
  Object.assign(file.document.bufferViews[2], { byteStride: 8 });
  expect(enclosedVolume(await readSurface(glb(file), "a.glb"))).toBeCloseTo(8, 12);
});

function sparseFile() {
  const file = gltfOf(BRICK, {}, [
    [Uint32Array.of(3), {}],
    [Float32Array.of(-4, -5, -6), {}],
  ]);
  const sparse = { count: 1, indices: { bufferView: 2, componentType: 5125 }, values: { bufferView: 3 } };
  Object.assign(file.document.accessors[0], { sparse });
  return file;
}

test("a sparse accessor replaces its rows", async () => {
  expect(boundsOf((await readSurface(glb(sparseFile()), "a.glb")).points)).toEqual([-4, -5, -6, 1, 2, 3]);
});

test("a sparse accessor cannot promise rows that the file has no room for", async () => {
  const file = sparseFile();
  Object.assign(file.document.accessors[0], { bufferView: undefined, count: 1e8 });
  await expectRefusal(readSurface(glb(file), "a.glb"), /promises 100000000 rows/);
});

test("a fault in the JSON is told on one line", async () => {
  await expectRefusal(readSurface('{\n "asset": NaN,\n "b": 1\n}', "a.gltf"), /^a.gltf: .*JSON.*again\.$/);
});

test("asks for a separate buffer once, by its plain name", async () => {
  const file = gltfOf(BRICK);
  const resolve = vi.fn(() => file.buffer);
  const text = gltfText(file, "data/my%20part.bin");
  expect(enclosedVolume(await read(text, { name: "a.gltf", resolve }))).toBeCloseTo(6);
  expect(resolve.mock.calls).toEqual([["data/my part.bin"]]);
  await expectRefusal(read(text, { name: "a.gltf" }), /my part.bin.*resolve/);
});

test.each(["../a.bin", "b/%2e%2e/%2e%2e/a.bin", "/a.bin", "C:\\a.bin", "file:a.bin"])(
  "never asks for %s",
  async (uri) => {
    const resolve = vi.fn();
    await expectRefusal(read(gltfText(gltfOf(BRICK), uri), { name: "a.gltf", resolve }), /outside/, "unsupported");
    expect(resolve).not.toHaveBeenCalled();
  },
);

test.each([
  ["Draco", { extensionsRequired: ["KHR_draco_mesh_compression"] }, /draco.*without mesh compression/, "unsupported"],
  ["version 1", { asset: { version: "1.0" } }, /glTF 2/, "unsupported"],
  ["a cycle", { nodes: [{ mesh: 0, children: [0] }] }, /contains itself/, "bad-input"],
  ["a missing mesh", { nodes: [{ mesh: 3 }] }, /nodes\[0\].mesh is 3, but there are 1/, "bad-input"],
  ["a huge count", { accessors: [{ ...FLOATS, bufferView: 0, count: 4e9 }] }, /too short/, "bad-input"],
  ["deep nesting", { nodes: Array.from({ length: 999 }, (_, at) => ({ children: [(at + 1) % 999] })) }, /256/, "limit"],
] as const)("refuses %s", async (_, changes, message, code) => {
  await expectRefusal(open(changes), message, code);
});

test("a document with any value replaced gives a sound surface or a clear error", async () => {
  const odd = fc.constantFrom(null, -1, 0, 1, 2, 0.5, 4e9, 1e300, "x", true, [], [0], [[]], {}, 5121, "VEC3");
  const slots = (value: object): [object, string][] =>
    Object.entries(value).flatMap(([key, item]) => [[value, key], ...(item instanceof Object ? slots(item) : [])]);
  const property = fc.asyncProperty(fc.nat(), odd, (choice, value) => {
    const file = sparseFile();
    file.document.nodes = [
      { children: [1], name: "a" },
      { mesh: 0, rotation: [...QUARTER_ABOUT_Z], scale: [1, 2, 3] },
    ];
    const all = slots(file.document);
    const [owner, key] = all[choice % all.length];
    owner[key] = value;
    return expectSoundOrRefused(glb(file), "a.glb");
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});
