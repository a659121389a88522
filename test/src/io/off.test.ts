import { expect, test } from "vitest";
import { expectRefusal, readSurface } from "../../support/reading.js";

const VERTICES = "0 0 0\n1 0 0\n0 1 0\n";

test.each([
  ["no keyword", `3 1 0\n${VERTICES}3 0 1 2\n`],
  ["counts joined to the keyword", `OFF3 1 0\n${VERTICES}3 0 1 2\n`],
  ["comments", `# part\nOFF\n# counts\n3 1 0 # no edges\n${VERTICES}# faces\n3 0 1 2\n`],
  ["colours", `COFF\n3 1 0\n${VERTICES.replaceAll("\n", " 255 0 0 255\n")}3 0 1 2 0.5 0.5 0.5\n`],
  ["a list of edges", `OFF\n3 1 3\n${VERTICES}3 0 1 2\n0 1\n1 2\n2 0\n`],
])("OFF with %s is read", async (_, text) => {
  const { points, triangles } = await readSurface(text, "a.off");
  expect([...points]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  expect([...triangles]).toEqual([0, 1, 2]);
});

test.each([
  ["an index out of range", `OFF\n3 1 0\n${VERTICES}3 0 1 3\n`, /line 6: .*vertex 3/],
  ["more faces than counted", `OFF\n3 1 0\n${VERTICES}3 0 1 2\n3 2 1 0\n`, /line 7: .*more follow/],
  ["a huge count", `OFF\n3000000000 1 0\n${VERTICES}`, /3000000000 vertices.*cut off/],
  ["a negative count", `OFF\n3 -1 0\n${VERTICES}`, /negative/],
])("OFF with %s is refused", async (_, text, message) => {
  await expectRefusal(readSurface(text, "a.off"), message);
});

test.each(["4OFF", "OFF BINARY"])("%s is named as unsupported", async (keyword) => {
  await expectRefusal(readSurface(`${keyword}\n3 1 0\n`, "a.off"), /plain OFF/, "unsupported");
});
