import fc from "fast-check";
import { expect, test } from "vitest";
import { block, inSingles, mapped, repaired, turning } from "../../../support/dirt.js";

const triple = (value) => fc.tuple(value, value, value);
const angles = triple(fc.integer({ min: 1, max: 600 }).map((value) => value / 100));
const OPTIONS = { seed: 1, numRuns: 40 };

const latticeBox = fc.record({
  low: triple(fc.nat(3)),
  size: triple(fc.integer({ min: 1, max: 3 })),
  divisions: fc.integer({ min: 1, max: 3 }),
});
const blockOf = ({ low, size, divisions }) =>
  block(
    low,
    low.map((value, axis) => value + size[axis]),
    divisions,
  );

/** By counting unit cubes, and their faces that no other covers. */
function countCells(boxes) {
  const isFull = (cell) =>
    boxes.some(({ low, size }) => cell.every((at, axis) => at >= low[axis] && at < low[axis] + size[axis]));
  const cells = Array.from({ length: 216 }, (_, at) => [at % 6, Math.floor(at / 6) % 6, Math.floor(at / 36)]).filter(
    isFull,
  );
  const around = (cell) => [0, 1, 2].flatMap((axis) => [-1, 1].map((step) => cell.with(axis, cell[axis] + step)));
  return { volume: cells.length, area: cells.flatMap(around).filter((cell) => !isFull(cell)).length };
}

test.each([
  ["as they are", (faces) => faces, 9],
  ["turned, in f32", (faces, turn) => inSingles(mapped(faces, turning(turn))), 3],
])("boxes on a lattice unite to their cells, %s", async (_, spoil, digits) => {
  const property = fc.asyncProperty(
    fc.array(latticeBox, { minLength: 2, maxLength: 5 }),
    angles,
    async (boxes, turn) => {
      const { volume, area } = countCells(boxes);
      const result = await repaired(spoil(boxes.flatMap(blockOf), turn));
      expect(result).toMatchObject({
        closed: true,
        volume: expect.closeTo(volume, digits),
        area: expect.closeTo(area, digits),
      });
    },
  );
  await fc.assert(property, OPTIONS);
});

test("any triangles give a solid with a volume, or are refused as a sheet", async () => {
  const junk = fc.array(triple(triple(fc.nat(2))), { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(junk, fc.nat(12), async (faces, kept) => {
    const result = await repaired([...faces, ...block().slice(0, kept)]).catch((error) => {
      expect(error.message).toMatch(/no inside|every triangle is collapsed/);
    });
    if (!result) return;
    expect(result.volume).toBeGreaterThan(0);
    expect(result.closed || /winding number/.test(result.warnings)).toBe(true);
  });
  await fc.assert(property, { ...OPTIONS, numRuns: 60 });
});

/** All boxes hold the origin, so the volume is the integral of r³/3 over directions, with r the furthest reach. */
function starVolume(boxes) {
  const directions = 20_000;
  const frames = boxes.map(({ turn }) =>
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map(turning(turn)),
  );
  let sum = 0;
  for (let at = 0; at < directions; at++) {
    const [z, angle] = [(2 * at + 1) / directions - 1, at * Math.PI * (3 - Math.sqrt(5))];
    const [x, y] = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle)];
    const reach = ({ low, high }, box) => {
      const along = frames[box].map((axis) => axis[0] * x + axis[1] * y + axis[2] * z);
      return Math.min(...along.map((share, axis) => Math.abs((share < 0 ? low : high)[axis] / share)));
    };
    sum += Math.max(...boxes.map(reach)) ** 3;
  }
  return (4 * Math.PI * sum) / (3 * directions);
}

test("turned boxes round a point, with flipped faces, unite to one ball of their volume", async () => {
  const side = fc.integer({ min: 30, max: 100 }).map((value) => value / 100);
  const turnedBox = fc.record({ low: triple(side.map((value) => -value)), high: triple(side), turn: angles });
  const property = fc.asyncProperty(fc.array(turnedBox, { minLength: 2, maxLength: 5 }), async (boxes) => {
    const faces = boxes.flatMap(({ low, high, turn }) => mapped(block(low, high, 2), turning(turn)));
    const result = await repaired(faces.map((face, at) => (at % 7 ? face : face.toReversed())));
    expect(result).toMatchObject({ closed: true, shells: 1, euler: 2 });
    expect(result.volume / starVolume(boxes)).toBeCloseTo(1, 2.7);
  });
  await fc.assert(property, { ...OPTIONS, numRuns: 20 });
});
