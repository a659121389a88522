import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readMesh, write } from "../../../src/index.js";
import { blockFile, workspace } from "../../support/command.js";
import { grid, joined, moved } from "../../support/grids.js";
import { bar, described } from "../../support/named.js";
import { sphere } from "../../support/shapes.js";
import { stlBinary } from "../../support/surface-files.js";

const FIVE = ["boundary", "faces", "neighbour", "owner", "points"];
const files = async () => ({
  "bar.vtu": await write(bar("hex"), "vtu"),
  "cube.vtu": await write(grid("hex", 1), "vtu"),
});

test.each([
  ["new/case.foam", ["case.foam", "constant"]],
  ["new --format openfoam", ["constant"]],
  ["new/constant/polyMesh/", ["constant"]],
])("-o %s makes an OpenFOAM case", async (output, inCase) => {
  const { run, path, list } = workspace(await files());
  expect((await run(`convert cube.vtu -o ${output}`)).status).toBe(0);
  expect(readdirSync(path("new")).sort()).toEqual(inCase);
  expect(readdirSync(path("new/constant/polyMesh")).sort()).toEqual(FIVE);
  expect(list()).toEqual(["bar.vtu", "cube.vtu", "new"]);
});

test("a new polyMesh leaves nothing of the old one, and all else", async () => {
  const { run, path, read } = workspace({ ...(await files()), "case.foam": "mine" });
  await run("convert bar.vtu -o case.foam");
  const inMesh = (name: string) => path(`constant/polyMesh/${name}`);
  expect(existsSync(inMesh("faceZones"))).toBe(true);
  mkdirSync(inMesh("sets"));
  for (const name of ["blockMeshDict", "cellLevel", "pointZones.gz", "sets/wrongFaces"])
    writeFileSync(inMesh(name), "old");
  expect((await run("convert cube.vtu -o case.foam")).status).toBe(0);
  expect(readdirSync(inMesh("")).sort()).toEqual(["blockMeshDict", ...FIVE]);
  expect(read("case.foam").toString()).toBe("mine");
});

test("if one output cannot be made, none is touched", async () => {
  const crowded = joined([grid("hex", 2, 1, 1), moved(grid("hex", 1), (x, y, z) => [1 + 2 * x, y, z])]);
  const { run, read, list } = workspace({ "crowded.vtu": await write(crowded, "vtu"), "a.inp": "old" });
  const { status, stderr } = await run("convert crowded.vtu --keep-invalid -o a.inp -o new/a.foam");
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/three elements share a face/) });
  expect(read("a.inp").toString()).toBe("old");
  expect(list()).toEqual(["a.inp", "crowded.vtu"]);
});

test.each([
  ["--element tri --sphere -o a.foam", /openfoam has no tri/],
  ["--method dual-contour -o a.su2", /su2 has no tri elements in space/],
  ["--element hex --order 2 -o a.mesh", /medit has no second-order hex.*first order/],
  ["--element hex --element-name C3D20R -o a.inp", /C3D20R.*--order 2/],
  ["--element-name C3D8I -o a.msh", /for INP/],
])("%s is refused before the input is even opened", async (args, message) => {
  const { run, list } = workspace();
  expect(await run(`mesh missing.stl ${args}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(list()).toEqual([]);
});

test("mesh takes an element name and renumbers, and reports both the names and the bandwidth", async () => {
  const { run, read } = workspace({ "a+b.stl": stlBinary(sphere()) });
  const { stdout } = await run("mesh a+b.stl --size 0.3 --backend cpu --renumber --element-name c3d8i -o a.inp --json");
  const { outputs, bandwidth } = JSON.parse(stdout);
  const [note] = outputs[0].notes;
  expect(outputs).toMatchObject([{ path: "a.inp", format: "inp", notes: [{ kind: "renamed", subject: "region" }] }]);
  expect(read("a.inp").toString()).toContain(`*ELEMENT, TYPE=C3D8I, ELSET=${note.to}\n`);
  expect(bandwidth.after).toBeLessThan(bandwidth.before);
});

test("convert keeps names through a chain of formats, and its summary lists them", async () => {
  const { run, read } = workspace(await files());
  await run("convert bar.vtu -o a.msh");
  await run("convert a.msh -o b.inp");
  const { stderr } = await run("convert b.inp -o c.mesh");
  expect(described(await readMesh(read("c.mesh")))).toEqual(described(bar("hex")));
  expect(stderr).toMatch(/^group +front: 2 faces, area 2, wall$/m);
  expect(stderr).toMatch(/^note +c.mesh: group "front" is written as 2$/m);
});

test("convert writes an invalid mesh only if told to, and never as a success", async () => {
  const { run, list } = workspace({ "bad.vtu": await blockFile(1.5) });
  expect(await run("convert bad.vtu -o a.msh")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/inverted.*--keep-invalid/),
  });
  expect(list()).toEqual(["bad.vtu"]);
  expect(await run("convert bad.vtu -o a.msh --keep-invalid")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^a.msh: INVALID.*\nfault /s),
  });
  expect(list()).toEqual(["a.msh", "bad.vtu"]);
});

test("a deck finds what it includes, and is not replaced by its mesh alone", async () => {
  const deck = "*INCLUDE, INPUT=mesh.inp\n*STEP\n*STATIC\n*END STEP\n";
  const { run, read } = workspace({ "deck.inp": deck, "mesh.inp": await write(bar("hex"), "inp") });
  expect((await run("check deck.inp")).stdout).toMatch(/^deck.inp: valid.*2 hex.*\*STEP/s);
  expect(await run("convert deck.inp -o deck.inp")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/replace the input.*STEP/),
  });
  expect(read("deck.inp").toString()).toBe(deck);
});

test("check writes the elements at fault, and those below a threshold, with their numbers in the file", async () => {
  // The middle node is past the plane of its neighbours in the last hex alone.
  const source = await readMesh(await blockFile(0.4));
  const globalIds = {
    points: source.points.slice(0, 27).map((_, at) => at + 1),
    elements: Float64Array.of(10, 20, 30, 40, 50, 60, 70, 80),
  };
  const { run, read } = workspace({ "a.inp": await write({ ...source, globalIds }, "inp") });
  const { status, stdout } = await run("check a.inp -o bad.vtu --json");
  expect({ status, bad: JSON.parse(stdout).bad }).toEqual({ status: 1, bad: { path: "bad.vtu", elements: 1 } });
  const bad = await readMesh(read("bad.vtu"));
  const arrays = Object.fromEntries(bad.cellData.map(({ name, values }) => [name, values[0]]));
  expect(arrays).toMatchObject({
    element: 7,
    "fault:inverted": 1,
    scaledJacobian: JSON.parse(stdout).quality.scaledJacobian.min,
  });
  expect([...(bad.globalIds?.elements ?? []), bad.points.length / 3]).toEqual([80, 8]);

  expect((await run("check a.inp -o bad.vtu --below 0.999")).stdout).toContain("8 in bad.vtu");
  expect((await run("check a.inp --below 0.5")).status).toBe(2);
});

test("check marks the elements on a pinched edge, and empties the file once all is well", async () => {
  const pinched = joined([grid("hex", 1), moved(grid("hex", 1), (x, y, z) => [x + 1, y + 1, z])]);
  const { run, read } = workspace({ ...(await files()), "pinched.vtu": await write(pinched, "vtu") });
  expect((await run("check pinched.vtu -o bad.vtu")).stdout).toContain("2 in bad.vtu");
  expect((await run("check cube.vtu -o bad.vtu")).status).toBe(0);
  expect((await readMesh(read("bad.vtu"))).blocks).toEqual([]);
});

test("the outputs of a drawing are not held to the elements of a solid's method of the same name", async () => {
  const square = "4 2 0 0\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n4 0\n1 1 2\n2 2 3\n3 3 4\n4 4 1\n0\n";
  const { status, stdout } = await workspace({ "square.poly": square }).run(
    "mesh square.poly --method delaunay --size 0.3 -o fort.14 --json",
  );
  expect(status).toBe(0);
  expect(Object.keys(JSON.parse(stdout).elements)).toEqual(["tri"]);
});
