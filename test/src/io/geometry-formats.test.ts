import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { read } from "../../../src/io/geometry-formats.js";
import { expectRefusal, expectSoundOrRefused, readSurface } from "../../support/reading.js";
import { glb, gltfOf, gltfText, model3mf, object3mf, package3mf } from "../../support/scene-files.js";
import { box, enclosedVolume, type Triangles } from "../../support/shapes.js";
import {
  cornerCoordinates,
  objText,
  offText,
  plyBinary,
  plyText,
  stlBinary,
  stlText,
  utf8,
} from "../../support/surface-files.js";

const SEEDED = { seed: 1, numRuns: 200 };
const BRICK = box([0, 0, 0], [2, 3, 4.5]);

const TEXT_FORMATS = [
  { name: "text.stl", text: (surface: Triangles) => stlText(surface) },
  { name: "text.obj", text: objText },
  { name: "text.off", text: offText },
  { name: "text.ply", text: plyText },
];

const FORMATS = [
  ...TEXT_FORMATS.map(({ name, text }) => ({ name, encode: (surface: Triangles) => utf8(text(surface)) })),
  { name: "binary.stl", encode: (surface: Triangles) => stlBinary(surface) },
  { name: "little.ply", encode: (surface: Triangles) => plyBinary(surface, "little") },
  { name: "big.ply", encode: (surface: Triangles) => plyBinary(surface, "big") },
  { name: "packed.3mf", encode: (surface: Triangles) => package3mf(model3mf(object3mf(1, surface))) },
  { name: "binary.glb", encode: (surface: Triangles) => glb(gltfOf(surface)) },
  { name: "text.gltf", encode: (surface: Triangles) => gltfText(gltfOf(surface)) },
];

/** Bricks with coordinates of full precision, from 1e-9 to 1e9 across, up to a thousand sizes from the origin. */
const bricks = fc
  .tuple(fc.integer({ min: -9, max: 9 }), fc.double({ min: 1, max: 1000, noNaN: true }))
  .map(([power, offset]): Triangles => {
    const { points, triangles } = box([offset, -offset - 2, 0.1], [offset + 1, -offset, Math.PI], 2);
    return { points: points.map((value) => value * 10 ** power), triangles };
  });

describe.each(FORMATS)("$name", ({ name, encode }) => {
  test("gives back every corner to the last bit, with the vertices welded", async () => {
    const stored = /binary.stl|gl/.test(name) ? Math.fround : Number;
    const property = fc.asyncProperty(bricks, async (brick) => {
      const surface = await readSurface(encode(brick), name);
      expect(cornerCoordinates(surface)).toEqual(cornerCoordinates(brick).map((value) => stored(value)));
      expect(surface.points).toHaveLength(brick.points.length);
    });
    await fc.assert(property, SEEDED);
  });

  test("is recognised without its extension", async () => {
    expect(enclosedVolume(await readSurface(encode(BRICK), "download"))).toBeCloseTo(27);
  });

  test("is read from the middle of a larger buffer, which stays as it was", async () => {
    const padded = Uint8Array.of(7, 7, 7, ...encode(BRICK), 7);
    const before = padded.slice();
    expect(enclosedVolume(await readSurface(padded.subarray(3, -1), name))).toBeCloseTo(27);
    expect(padded).toEqual(before);
  });

  test("when damaged, gives a sound surface or an error that names the file", async () => {
    const whole = encode(BRICK);
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(edits, async (changes) => {
      const damaged = whole.slice();
      for (const [at, byte] of changes) damaged[at] = byte;
      await expectSoundOrRefused(damaged, name);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  test("with a stretch lost, repeated or overwritten, gives a sound surface or an error", async () => {
    const whole = encode(BRICK);
    const fillings = fc.option(fc.constantFrom([], [255, 255, 255, 127], [0, 0, 0, 0], [...utf8("4294967296")]));
    const property = fc.asyncProperty(fc.nat(whole.length), fc.nat(40), fillings, (from, length, filling) => {
      const stretch = [...whole.subarray(from, from + length)];
      const middle = filling ?? [...stretch, ...stretch];
      return expectSoundOrRefused(
        Uint8Array.of(...whole.subarray(0, from), ...middle, ...whole.subarray(from + length)),
        name,
      );
    });
    await fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});

// OBJ states no count and has no last word, so a cut between its lines leaves a well-formed file.
test.each(FORMATS.filter(({ name }) => name !== "text.obj"))("$name is refused wherever it is cut", async (format) => {
  const whole = format.encode(BRICK);
  const inessential = { "text.stl": " part\n".length, "text.off": 1, "text.ply": 1 }[format.name] ?? 0;
  for (let length = 0; length < whole.length - inessential; length++) {
    await expectRefusal(readSurface(whole.subarray(0, length), format.name), new RegExp(`^${format.name}`));
  }
});

describe.each(TEXT_FORMATS)("$name, saved by another program", ({ name, text }) => {
  const plain = text(BRICK);
  test.each([
    ["CR LF", plain.replaceAll("\n", "\r\n")],
    ["CR", plain.replaceAll("\n", "\r")],
    ["tabs", plain.replaceAll(" ", "\t")],
    ["blank lines and trailing spaces", plain.replaceAll("\n", "  \n\n")],
    ["upper case", plain.toUpperCase()],
    ["no last newline", plain.trimEnd()],
    ["Fortran exponents", plain.replaceAll("4.5", "+.45D+01")],
    ["a byte-order mark", `\ufeff${plain}`],
    ["UTF-16 LE", Buffer.from(`\ufeff${plain}`, "utf16le")],
    ["UTF-16 BE without a mark", Buffer.from(plain, "utf16le").swap16()],
  ])("with %s", async (_, contents) => {
    expect(cornerCoordinates(await readSurface(contents, name))).toEqual(cornerCoordinates(BRICK));
  });

  test.each(["nan", "inf", "1e999", "4,5", "4.5mm"])("with the coordinate %s is refused, by line", async (word) => {
    const line = plain.split("\n").findIndex((row) => row.includes("4.5")) + 1;
    await expectRefusal(readSurface(plain.replace("4.5", word), name), new RegExp(`line ${line}: .*"${word}"`));
  });
});

describe("read", () => {
  const bytes = Uint8Array.from(utf8(objText(BRICK)));

  test.each([
    ["an ArrayBuffer", () => bytes.buffer],
    ["a Blob", () => new Blob([bytes])],
    ["a stream", () => new Blob([bytes.slice(0, 9), bytes.slice(9)]).stream()],
  ])("takes %s", async (_, source) => {
    expect(await read(source(), { name: "a.obj" })).toMatchObject({ points: BRICK.points, triangles: BRICK.triangles });
  });

  test("takes the name of a File", async () => {
    expect((await read(new File([bytes], "brick.obj"))).name).toBe("brick.obj");
  });

  test("scales", async () => {
    expect(await read(bytes, { scale: 25.4 })).toMatchObject({ points: BRICK.points.map((value) => value * 25.4) });
  });

  test.each([0, -1, Number.NaN])("refuses the scale %d", async (scale) => {
    await expectRefusal(read(bytes, { scale }), /scale/, "bad-option");
  });

  test("refuses a path in place of contents", async () => {
    await expectRefusal(read("part.stl" as never), /Uint8Array/, "bad-option");
  });

  test("lists the formats when it knows none that fits", async () => {
    await expectRefusal(readSurface("Dear colleague,", "letter.txt"), /letter.txt.*STL, OBJ, OFF, PLY/, "unsupported");
  });

  test.each(["a.stl", "a.obj", "a.off", "a.ply"])("refuses a web page saved as %s", async (name) => {
    await expectRefusal(readSurface("<!DOCTYPE html>\n<p>Not found</p>\n", name), /line 1.*DOCTYPE/);
  });

  test("stops waiting for a stream when cancelled", async () => {
    await expectRefusal(read(new ReadableStream(), { signal: AbortSignal.timeout(10) }), /cancelled/, "cancelled");
  });
});
