import { expect, test } from "vitest";
import { check } from "../../../src/index.js";
import { MeshModel } from "../../../src/viewer/engine/mesh-model.js";
import { grid, joined, moved } from "../../support/grids.js";

const STAGE = [0, 0, 0, 8, 8, 8] as const;
const shaken = (mesh) =>
  moved(mesh, (x, y, z) => [x + 0.3 * Math.sin(7 * y + 3 * z * x), y + 0.3 * Math.cos(5 * x * z), z]);

test("each bar of the report's histogram selects as many elements as it counts", async () => {
  // In one layer, no hex is hidden by others. The quads are listed boundary faces, which the report does not measure.
  const mesh = shaken(joined([grid("quad", 20), grid("hex", 20, 20, 1)]));
  const { histogram } = (await check(mesh)).quality.scaledJacobian;
  expect(histogram.filter((count) => count > 0).length).toBeGreaterThan(3);
  const model = new MeshModel(mesh, STAGE);
  const drawn = histogram.map((_, bin) => new Set(model.draw({ bins: [bin] }).elementOf).size);
  expect(drawn).toEqual(histogram);
});

test("the hundred worst elements come in order, from the report's worst", async () => {
  const mesh = shaken(grid("hex", 8));
  const model = new MeshModel(mesh, STAGE);
  const all = Array.from({ length: 512 }, (_, element) => model.facts(element).quality);
  const ranked = model.worst().map((element) => all[element]);
  expect(ranked).toEqual(all.toSorted((a, b) => a - b).slice(0, 100));
  expect(ranked[0]).toBe((await check(mesh)).quality.scaledJacobian.min);
});

test("the neighbours of an inner hex make a cube of three by three by three", () => {
  const { triangles } = new MeshModel(grid("hex", 8), STAGE).draw({ around: 3 + 3 * 8 + 3 * 64 });
  expect(triangles.length / 6).toBe(54);
});
