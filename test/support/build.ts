import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Brings dist/ up to date. */
export function setup(): void {
  const script = fileURLToPath(new URL("../../build.mjs", import.meta.url));
  execFileSync(process.execPath, [script, "--no-types"], { stdio: "inherit" });
}
