import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { boundsOf } from "../../../src/geometry/frame.js";
import { expectRefusal, expectSoundOrRefused, readSurface } from "../../support/reading.js";
import { model3mf, object3mf, package3mf } from "../../support/scene-files.js";
import { box, enclosedVolume } from "../../support/shapes.js";
import { utf8 } from "../../support/surface-files.js";

const BRICK = box([0, 0, 0], [1, 2, 3]);
const PLAIN = model3mf(object3mf(1, BRICK));
const PRODUCTION = 'xmlns:q="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="q"';

const open = (model: string | Uint8Array, others = {}) => readSurface(package3mf(model, others), "a.3mf");
const assembly = (id: number, ...parts: string[]) =>
  `<object id="${id}"><components>${parts.map((part) => `<component ${part}/>`).join("")}</components></object>`;

/** A component turned a quarter about z and moved along x, in an item that doubles y and is moved along z. */
const NESTED = model3mf(
  object3mf(1, BRICK) + assembly(2, 'objectid="1" transform="0 1 0 -1 0 0 0 0 1 10 0 0"'),
  '<item objectid="2" transform="1 0 0 0 2 0 0 0 1 0 0 5"/>',
);

test("a component's transform comes before its item's", async () => {
  expect(boundsOf((await open(NESTED)).points)).toEqual([8, 0, 5, 10, 2, 8]);
});

test("a mirrored copy still faces outwards", async () => {
  const build = '<item objectid="1"/><item objectid="1" transform="-1 0 0 0 1 0 0 0 1 -1 0 0"/>';
  expect(enclosedVolume(await open(model3mf(object3mf(1, BRICK), build)))).toBeCloseTo(12);
});

test("names become patches; supports and objects outside the build are left out", async () => {
  const objects = ['name="Nuts &amp; bolts"', 'type="support"', 'name="spare"', 'name="Gehäuse"'];
  const resources = objects.map((attributes, at) =>
    object3mf(at + 1, box([2 * at, 0, 0], [2 * at + 1, 1, 1]), attributes),
  );
  const surface = await open(model3mf(resources.join(""), [1, 2, 4].map((id) => `<item objectid="${id}"/>`).join("")));
  expect(surface.patchNames).toEqual(["Nuts & bolts", "Gehäuse"]);
  expect(enclosedVolume(surface)).toBeCloseTo(2);
});

test("numbers stay in the root's unit, to which other parts are converted", async () => {
  const root = model3mf("", '<item objectid="1" q:path="/3D/a%20part.model"/>', `unit="centimeter" ${PRODUCTION}`);
  const surface = await open(root, { "3D/a part.model": model3mf(object3mf(1, BRICK), "", 'unit="meter"') });
  expect(surface.unit).toBe("centimeter");
  expect(boundsOf(surface.points)).toEqual([0, 0, 0, 100, 200, 300]);
});

test.each([
  ["a prefix on every element", PLAIN.replace(/<(\/?)/g, "<$1m:").replace("xmlns", "xmlns:m")],
  ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
])("reads a model with %s", async (_, model) => {
  expect(enclosedVolume(await open(model))).toBeCloseTo(6);
});

test("reads a stored member of a 64-bit archive", async () => {
  const contents = utf8(PLAIN);
  const wide = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
  // fflate keeps the 64-bit field's id, 1, to itself, so the field is written under another and then renamed.
  const extra = { 30583: wide(contents.length, contents.length, 0) };
  const narrow = Buffer.from(zipSync({ "3D/3dmodel.model": contents }, { level: 0, extra }));
  const directory = narrow.indexOf("PK\x01\x02");
  const end = narrow.indexOf("PK\x05\x06");
  narrow.writeUInt16LE(1, narrow.indexOf("\x77\x77\x18\0", directory));
  for (const field of [directory + 20, directory + 24, directory + 42, end + 16]) narrow.writeInt32LE(-1, field);
  const record = [utf8("PK\x06\x06"), wide(44), new Uint8Array(12), wide(1, 1, end - directory, directory)];
  const locator = [utf8("PK\x06\x07\0\0\0\0"), wide(end), utf8("\x01\0\0\0")];
  const archive = Buffer.concat([narrow.subarray(0, end), ...record, ...locator, narrow.subarray(end)]);
  expect(enclosedVolume(await readSurface(archive, "a.3mf"))).toBeCloseTo(6);
});

test.each([
  ["an index past the vertices", PLAIN.replace(/v1="\d"/, 'v1="8"'), /main.model, line \d+: .*vertex 8/i],
  ["a decimal comma", PLAIN.replace('y="2"', 'y="2,5"'), /y is "2,5"/],
  ["an empty coordinate", PLAIN.replace('y="2"', 'y=""'), /y is ""/],
  ["an unknown object", PLAIN.replace('objectid="1"', 'objectid="7"'), /object 7/],
  ["an empty build", model3mf(object3mf(1, BRICK), ""), /build is empty/],
  ["an object inside itself", model3mf(assembly(1, 'objectid="2"') + assembly(2, 'objectid="1"')), /contains itself/],
  ["XML that stops short", PLAIN.slice(0, -8), /well-formed/],
])("refuses %s", async (_, model, message) => {
  await expectRefusal(open(model), message);
});

test("refuses an extension that changes the shape", async () => {
  const lattice = 'xmlns:b="urn:3mf/beamlattice/2017/02" requiredextensions="b"';
  await expectRefusal(open(model3mf("", "", lattice)), /beamlattice/, "unsupported");
});

test("refuses copies of copies past the limit, without making them", async () => {
  const levels = Array.from({ length: 60 }, (_, at) => assembly(at + 1, ...Array(2).fill(`objectid="${at + 2}"`)));
  await expectRefusal(open(model3mf(levels.join("") + object3mf(61, BRICK))), /50 million/, "limit");
});

test.each([
  [2e9, /unpacks to 2000 MB/, "limit"],
  [100, /past its stated size/, "bad-input"],
] as const)("refuses a member that states a size of %d", async (size, message, code) => {
  const archive = Buffer.from(package3mf(PLAIN));
  archive.writeUInt32LE(size, archive.indexOf("PK\x01\x02") + 24);
  await expectRefusal(readSurface(archive, "a.3mf"), message, code);
});

test("notices one changed digit in a stored member", async () => {
  const archive = Buffer.from(zipSync({ "3D/3dmodel.model": utf8(PLAIN) }, { level: 0 }));
  archive.write("4", archive.indexOf('z="3"') + 3);
  await expectRefusal(readSurface(archive, "a.3mf"), /checksum/);
});

test("a model with any attribute replaced gives a sound surface or a clear error", async () => {
  const values = [...NESTED.matchAll(/(?<==")[^"]*(?=" |"\/|">)/g)];
  const odd = fc.constantFrom("", "-1", "0", "1", "2", "1.5", "1e308", "NaN", "4294967296", "1e200 ".repeat(12), "<");
  const property = fc.asyncProperty(fc.constantFrom(...values), odd, ({ index, 0: old }, value) =>
    expectSoundOrRefused(package3mf(NESTED.slice(0, index) + value + NESTED.slice(index + old.length)), "a.3mf"),
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
