import { expect, test } from "vitest";
import { expectRefusal, readSurface } from "../../support/reading.js";

const VERTICES = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const FACES = "element face 1\nproperty list uchar int vertex_indices\n";
const SQUARE = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n";

const ply = (header: string, body: string) => `ply\nformat ascii 1.0\n${header}end_header\n${body}`;

test("properties are found by name, among others and in any order", async () => {
  const header = `comment scanned
element face 1
property list uchar float texcoord
property list uint8 int32 vertex_index
property uchar red
element camera 1
property float focus
element vertex 3
property float z
property float quality
property float x
property float y
`;
  const body = "2 .5 .5 3 0 1 2 255\n35\n3 nan 1 2\n6 nan 4 5\n9 nan 7 0\n";
  const { points, triangles } = await readSurface(ply(header, body), "a.ply");
  expect([...points]).toEqual([1, 2, 3, 4, 5, 6, 7, 0, 9]);
  expect([...triangles]).toEqual([0, 1, 2]);
});

test("the triangles of a strip face one way, and -1 starts a new strip", async () => {
  const strips = "element tristrips 1\nproperty list int int vertex_indices\n";
  const { triangles } = await readSurface(ply(VERTICES + strips, `${SQUARE}8 0 1 2 3 -1 0 1 3\n`), "a.ply");
  expect([...triangles]).toEqual([0, 1, 2, 2, 1, 3, 0, 1, 3]);
});

test.each([
  ["only points", ply(VERTICES, SQUARE), /4 vertices but no faces/],
  ["an index out of range", ply(VERTICES + FACES, `${SQUARE}3 0 1 4\n`), /line 14: .*vertex 4/],
  ["more faces than counted", ply(VERTICES + FACES, `${SQUARE}3 0 1 2\n3 2 1 3\n`), /more data/],
  ["an unlisted property", ply(VERTICES + FACES, `${SQUARE.replaceAll("\n", " 1\n")}3 0 1 2\n`), /line 10: /],
  ["a no-break space", ply(VERTICES + FACES.replace(" ", "\u00a0"), `${SQUARE}3 0 1 2\n`), /line 7: .*plain spaces/],
  ["no z", ply(VERTICES.replace("float z", "float w") + FACES, `${SQUARE}3 0 1 2\n`), /no property "z"/],
  ["a huge count", ply(VERTICES.replace("4", "4000000000"), SQUARE), /4000000000.*cut off/],
])("PLY with %s is refused", async (_, text, message) => {
  await expectRefusal(readSurface(text, "a.ply"), message);
});
