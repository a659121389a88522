import { expect, test } from "vitest";
import { expectRefusal, readSurface } from "../../support/reading.js";

const VERTICES = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

test.each([
  ["texture and normal indices", `${VERTICES}vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1\n`],
  ["relative indices", `${VERTICES}f -3 -2 -1\nv 9 9 9\n`],
  ["continued lines", `${VERTICES}f 1 \\\r\n 2\\\n3\n`],
  ["a face before its vertices", `f 1 2 3\n${VERTICES}`],
  ["colours and weights", "v 0 0 0 1 .5 0\nv 1 0 0 1.0\nv 0 1 0 # last\nf 1 2 3"],
  ["materials, points and lines", `mtllib a b.mtl\n${VERTICES}usemtl red\ns off\np 1\nl 1 2\nf 1 2\nf 1 2 3\n`],
])("OBJ with %s is read", async (_, text) => {
  const { points, triangles } = await readSurface(text, "a.obj");
  expect([...points]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
  expect([...triangles]).toEqual([0, 1, 2]);
});

test("groups name patches, and the object names faces outside a group", async () => {
  const text = ["", "o pump", "g inlet # left", "g default", "g inlet"].map((line) => `${line}\nf 1 2 3\n`).join("");
  const { patches, patchNames } = await readSurface(VERTICES + text, "a.obj");
  expect([...patches].map((patch) => patchNames[patch])).toEqual(["", "pump", "inlet", "pump", "inlet"]);
});

test.each([
  ["f 1 2 77\n", /line 4: .*vertex 77.*only 3/],
  ["f 1 2 4294967297\n", /line 4: .*vertex 4294967297/],
  ["f 0 1 2\n", /line 4: .*from 1/],
  ["f 1 2 -4\n", /line 4: .*vertex -4/],
  ["f 1 2 2.5\n", /line 4: .*whole number/],
  ["f 1 2 3\nf 1 2", /line 5: .*cut off/],
  ["v 1 2\nf 1 2 3\n", /line 4: .*ends where z/],
  ["", /3 vertices but no faces/],
])("OBJ that ends in %j is refused", async (ending, message) => {
  await expectRefusal(readSurface(VERTICES + ending, "a.obj"), message);
});

test("free-form surfaces are refused, not left out", async () => {
  await expectRefusal(readSurface(`${VERTICES}f 1 2 3\nsurf 0 1 0 1 1 2 3\n`, "a.obj"), /free-form/, "unsupported");
});
