import { expect, test } from "vitest";
import { expectRefusal, readSurface } from "../../support/reading.js";
import { box, enclosedVolume } from "../../support/shapes.js";
import { stlBinary, stlText } from "../../support/surface-files.js";

const CUBE = box();

function binaryWithCount(count: number): Uint8Array {
  const bytes = stlBinary(CUBE);
  new DataView(bytes.buffer).setUint32(80, count, true);
  return bytes;
}

test.each([
  ['a binary header that starts with "solid"', stlBinary(CUBE, "solid cube".padEnd(80))],
  ["a count that was left at zero", binaryWithCount(0)],
  ["padding after the triangles", Uint8Array.of(...stlBinary(CUBE), ...new Uint8Array(340))],
  ["normals that are no numbers", stlText(CUBE).replaceAll("normal 0 0 0", "normal -1.#IND nan nan")],
  ["no normals", stlText(CUBE).replaceAll(" normal 0 0 0", "")],
  ["split keywords", stlText(CUBE).replaceAll("end", "end ")],
])("STL with %s is read", async (_, contents) => {
  const surface = await readSurface(contents, "a.stl");
  expect(surface.triangles).toHaveLength(36);
  expect(enclosedVolume(surface)).toBeCloseTo(1);
});

test("solids are patches, by name; an empty one is none", async () => {
  const other = box([2, 0, 0], [3, 1, 1]);
  const text = `${stlText(CUBE, "入口 wall")}solid void\nendsolid\n${stlText(other, "b")}${stlText(CUBE, "入口 wall")}`;
  const { patchNames, patches } = await readSurface(text, "a.stl");
  expect(patchNames).toEqual(["入口 wall", "b"]);
  expect([...patches]).toEqual([0, 1, 0].flatMap((patch) => Array(12).fill(patch)));
});

test("a name in Latin-1 keeps its letters", async () => {
  const { patchNames } = await readSurface(Buffer.from(stlText(CUBE, "Gehäuse"), "latin1"), "a.stl");
  expect(patchNames).toEqual(["Gehäuse"]);
});

test.each([
  [4_000_000_000, /promises 4000000000 triangles.*holds 12.*cut off/],
  [5, /promises 5 triangles.*holds 12/],
])("a binary count of %d for 12 triangles is refused", async (count, message) => {
  await expectRefusal(readSurface(binaryWithCount(count), "a.stl"), message);
});

test("a binary NaN is refused with its triangle", async () => {
  const bytes = stlBinary(CUBE);
  new DataView(bytes.buffer).setFloat32(84 + 2 * 50 + 12, Number.NaN, true);
  await expectRefusal(readSurface(bytes, "a.stl"), /triangle 3 .*NaN/);
});
