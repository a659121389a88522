import { expect, test } from "vitest";
import { blockFile, workspace } from "../../support/command.js";

test("check passes a perfect mesh", async () => {
  const { status, stdout } = await workspace({ "a.vtu": await blockFile(0) }).run("check a.vtu");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^a.vtu: valid\nelements +8 hex\npoints +27\nvolume +8\n.*worst 1, mean 1\n/s);
});

test("check fails a tangled mesh", async () => {
  const result = await workspace({ "a.vtu": await blockFile(0.9) }).run("check a.vtu");
  expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(/INVALID.*\nfault /s) });
});
