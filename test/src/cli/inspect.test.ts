import { expect, test } from "vitest";
import { workspace } from "../../support/command.js";
import { block, liesAt, without } from "../../support/dirt.js";

const obj = (faces) =>
  faces.map((face) => `${face.map((corner) => `v ${corner.join(" ")}\n`).join("")}f -3 -2 -1\n`).join("");
const files = { "cup.obj": obj(without(block(), liesAt(2, 1))), "lid.obj": obj(block().filter(liesAt(2, 1))) };

test("inspect says what a file holds, and where it is faulty", async () => {
  const { status, stdout } = await workspace(files).run("inspect cup.obj");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^cup.obj: a solid; 1 kind of fault\ntriangles +10\nsize +1 × 1 × 1/);
  expect(stdout).toMatch(
    /6 smooth pieces, 12 creases, 8 corners\nhole +1 hole at \(0.5, 0.5, 1\): capped\npatches +plane facing \(-1, 0, 0\), area 1: nearest:/,
  );
});

test("inspect scales, and prints JSON", async () => {
  const { stdout } = await workspace(files).run("inspect cup.obj --json --scale 2");
  expect(JSON.parse(stdout)).toMatchObject({ volume: 8, faults: [{ kind: "hole", count: 1, positions: [[1, 1, 2]] }] });
});

test("a sheet is inspected, and refused hexes", async () => {
  const { run, list } = workspace(files);
  expect(await run("inspect lid.obj")).toMatchObject({ status: 0, stdout: expect.stringMatching(/a sheet/) });
  expect(await run("mesh lid.obj --element hex --backend cpu -o out.vtu")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/lid.obj: .*sheet.*no inside.*thickness/),
  });
  expect(list()).not.toContain("out.vtu");
});

test("inspect fails on a file that it cannot read", async () => {
  expect(await workspace().run("inspect none.stl")).toMatchObject({ status: 1, stdout: "" });
});
