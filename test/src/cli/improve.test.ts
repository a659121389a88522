import { expect, test } from "vitest";
import { blockFile, workspace } from "../../support/command.js";

test("improve untangles a mesh in place", async () => {
  const { run } = workspace({ "a.vtu": await blockFile(0.9) });
  const improved = await run("improve a.vtu -o a.vtu --backend cpu");
  expect(improved).toMatchObject({ status: 0, stderr: expect.stringMatching(/before +worst -/) });
  const { status, stdout } = await run("check a.vtu --json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout).volume).toBeCloseTo(8);
});

test("improve leaves a file that is no mesh as it was", async () => {
  const { run, read } = workspace({ "a.vtu": "earlier result" });
  expect(await run("improve a.vtu -o a.vtu")).toMatchObject({ status: 1, stderr: expect.stringMatching(/a.vtu/) });
  expect(read("a.vtu").toString()).toBe("earlier result");
});
