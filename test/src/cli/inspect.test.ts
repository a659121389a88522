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

test("inspect says what a drawing holds, and where one that cannot be meshed is open", async () => {
  const svg = (rim) => `<svg><path fill="none" d="${rim}"/><circle id="bore" cx="4" cy="2" r="1"/></svg>`;
  const { run } = workspace({ "a.svg": svg("M0 0H8V4H0V.002"), "b.svg": svg("M0 1V4H8V0H0") });
  const { stdout } = await run("inspect a.svg");
  expect(stdout).toMatch(/^a.svg: a drawing; 1 kind of fault\nsize +8 × 4, from \(0, -4\) to \(8, 0\)\narea +28.85/);
  expect(stdout).toMatch(
    /groups +bore\ntopology +1 outline, 1 hole.*\ngap +1 small gap between curves at \(0, 0\): closed/,
  );
  expect(stdout).toMatch(/arc of radius 1, length 6.283, in bore: nearest:/);
  const { drawing, faults } = JSON.parse((await run("inspect b.svg --json")).stdout);
  expect([drawing, faults[0].kind, faults[0].positions.flat()]).toEqual([undefined, "unmendable", [0, -1, 0, 0, 0, 0]]);
});
