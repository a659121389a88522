import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, symlinkSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { StagedFile } from "../../../src/cli/staged-file.js";
import { workspace } from "../../support/command.js";

const NEVER = new AbortController().signal;
const contents = () => new Blob(["new"]).stream();

test("a file is replaced only on commit, through its link, and keeps its mode", async () => {
  const { path, read, list } = workspace({ real: "old" });
  chmodSync(path("real"), 0o640);
  symlinkSync("real", path("link"));
  const file = await StagedFile.at(path("link"));
  await file.write(contents(), NEVER);
  expect(read("real").toString()).toBe("old");
  await file.commit();
  expect(read("real").toString()).toBe("new");
  expect(lstatSync(path("real")).mode & 0o777).toBe(0o640);
  expect(list()).toEqual(["link", "real"]);
});

test("a write that is cancelled halfway leaves nothing behind", async () => {
  const { path, read, list } = workspace({ out: "old" });
  const file = await StagedFile.at(path("out"));
  const endless = new ReadableStream<Uint8Array>({ pull: (stream) => stream.enqueue(new Uint8Array(64)) });
  await expect(file.write(endless, AbortSignal.timeout(50))).rejects.toMatchObject({ code: "cancelled" });
  await file.discard();
  expect(read("out").toString()).toBe("old");
  expect(list()).toEqual(["out"]);
});

test("a pipe is written to, not replaced", async () => {
  const { path } = workspace();
  execFileSync("mkfifo", [path("pipe")]);
  const file = await StagedFile.at(path("pipe"));
  const [received] = await Promise.all([readFile(path("pipe"), "utf8"), file.write(contents(), NEVER)]);
  await file.commit();
  expect(received).toBe("new");
  expect(lstatSync(path("pipe")).isFIFO()).toBe(true);
});
