import { expect, test, vi } from "vitest";
import { withProgress } from "../../../src/cli/progress.js";

test("progress rewrites one line that fits the terminal, and erases it even when the job fails", async () => {
  vi.stubEnv("TERM", "xterm");
  let written = "";
  const terminal = { columns: 40, write: (text: string) => (written += text) };
  const job = withProgress(async (onProgress) => {
    onProgress({ stage: "grid", fraction: 0.25 });
    onProgress({ stage: "a stage with a long name", fraction: 1 });
    throw new Error("failed");
  }, terminal);
  await expect(job).rejects.toThrow("failed");
  expect(written.split("\r\x1b[K")).toEqual([
    "",
    "[######------------------]  25% grid",
    "[########################] 100% a stage",
    "",
  ]);
});
