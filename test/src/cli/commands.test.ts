import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { swiftShaders } from "../../../host/gpu/software-drivers.node.js";
import manifest from "../../../package.json" with { type: "json" };
import { check, readMesh } from "../../../src/index.js";
import { workspace } from "../../support/command.js";
import { box, sphere } from "../../support/shapes.js";
import { stlBinary } from "../../support/surface-files.js";

const BALL = { "ball.stl": stlBinary(sphere()) };
const MESH_BALL = "mesh ball.stl --size 0.2 --backend cpu";
const BALL_VOLUME = (4 / 3) * Math.PI;

const checked = async (vtu: Uint8Array) => check(await readMesh(vtu, { name: "out.vtu" }), { backend: "cpu" });

test("--json prints only the report, and it is true of every output", async () => {
  const { run, read, list } = workspace({ ...BALL, "a.vtu": "earlier result" });
  const { status, stdout, stderr } = await run(`${MESH_BALL} -o a.vtu -o b.vtu --json`);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const { valid, points, elements, volume } = await checked(read("a.vtu"));
  expect(JSON.parse(stdout)).toMatchObject({ valid, points, elements, backend: { kind: "cpu" } });
  expect(volume / BALL_VOLUME).toBeCloseTo(1, 1);
  expect(read("b.vtu").equals(read("a.vtu"))).toBe(true);
  expect(list()).toEqual(["a.vtu", "b.vtu", "ball.stl"]);
});

test("the summary goes to standard error, and its histogram counts every element", async () => {
  const { run, read } = workspace(BALL);
  const { stdout, stderr } = await run(`${MESH_BALL} -o out.vtu`);
  const { hex } = (await checked(read("out.vtu"))).elements;
  expect(stdout).toBe("");
  expect(stderr).toMatch(/^out.vtu: verified\n/);
  expect(stderr).toContain(`${hex?.toLocaleString("en-US")} hex`);
  const bins = [...stderr.matchAll(/^ {2}(?:below|0\.\d to) \d\.\d +([\d,]+)/gm)];
  expect(bins.reduce((sum, [, count]) => sum + Number(count.replace(",", "")), 0)).toBe(hex);
});

test("--scale applies before sizes, and --format overrules the extension", async () => {
  const { run, read } = workspace(BALL);
  await run("mesh ball.stl --scale 1000 --size 200 --backend cpu -o out.dat --format vtu");
  expect((await checked(read("out.dat"))).volume / (1e9 * BALL_VOLUME)).toBeCloseTo(1, 1);
});

test.each(["sphere:0.5,0,0,0.2", "box:0.3,-0.2,-0.2,0.7,0.2,0.2", "file:a=b.stl"])(
  "--refine %s adds points on its own side",
  async (selector) => {
    const { run, read } = workspace({ ...BALL, "a=b.stl": stlBinary(box([0.3, -0.2, -0.2], [0.7, 0.2, 0.2])) });
    expect(await run(`${MESH_BALL} --refine ${selector}=0.04 -o out.vtu`)).toMatchObject({ status: 0 });
    const { points } = await readMesh(read("out.vtu"), { name: "out.vtu" });
    const near = (x: number) =>
      points.filter((value, at) => at % 3 === 0 && Math.hypot(value - x, points[at + 1], points[at + 2]) < 0.2).length;
    expect(near(0.5)).toBeGreaterThan(4 * near(-0.5));
  },
);

test("--backend gpu fails where there is no adapter, and auto takes the CPU", async () => {
  const { run, path } = workspace(BALL);
  const noDriver = { VK_ICD_FILENAMES: path("absent.json"), VK_DRIVER_FILES: path("absent.json") };
  const forced = await run("mesh ball.stl --size 0.2 -o out.vtu --backend gpu", noDriver);
  expect(forced).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: no WebGPU adapter.*\n$/) });
  const free = await run("mesh ball.stl --size 0.2 -o out.vtu --json", noDriver);
  expect(JSON.parse(free.stdout).backend.kind).toBe("cpu");
});

test("auto does not look for SwiftShader, and takes it if it is named", async () => {
  const { run, path } = workspace(BALL);
  const backendWith = async (variables) =>
    JSON.parse((await run("mesh ball.stl --size 0.3 -o out.vtu --json", variables)).stdout).backend;
  const [manifest] = swiftShaders();
  expect((await backendWith({ VK_ICD_FILENAMES: manifest })).adapter).toMatch(/SwiftShader/);
  expect((await backendWith({ VK_ICD_FILENAMES: "", CONDA_PREFIX: path(".") })).adapter ?? "").not.toMatch(
    /SwiftShader/,
  );
});

test("a run on WebGPU shows none of the driver's messages", async () => {
  const { status, stdout, stderr } = await workspace(BALL).run(
    "mesh ball.stl --size 0.2 -o out.vtu --backend gpu --json",
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(JSON.parse(stdout).backend.kind).toBe("gpu");
});

test("Ctrl-C stops a long job soon, and leaves the earlier output", async () => {
  const { start, path, read, list } = workspace({ "out.vtu": "earlier result" });
  // Writing to a pipe waits for its reader, so afterwards the command is known to be at work.
  execFileSync("mkfifo", [path("ball.stl")]);
  const { child, result } = start("mesh ball.stl --size 0.012 --uniform --backend cpu -o out.vtu");
  await writeFile(path("ball.stl"), BALL["ball.stl"]);
  await setTimeout(500);
  child.kill("SIGINT");
  const late = setTimeout(10_000, "still running", { ref: false });
  expect(await Promise.race([result, late])).toMatchObject({ signal: "SIGINT", stderr: "Cancelled.\n" });
  expect(read("out.vtu").toString()).toBe("earlier result");
  expect(list()).toEqual(["ball.stl", "out.vtu"]);
});

test.each([
  ["methods", /^mchex +solid +hex +\S/m],
  ["--version", manifest.version],
  ["mesh --help", /--refine/],
])("meshwright %s answers on standard output", async (args, answer) => {
  expect(await workspace().run(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(answer), stderr: "" });
});
