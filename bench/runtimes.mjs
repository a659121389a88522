// Each runtime makes one measurement of an input file (see measure.ts), in a new process or a new browser.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { withPage } from "../test/support/browser.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const BUNDLE = { bundle: true, format: "esm", target: "es2022", logLevel: "warning" };

async function inNode(path, request) {
  const outfile = here("../node_modules/.cache/meshwright/bench.mjs");
  await build({ ...BUNDLE, entryPoints: [here("node-child.ts")], outfile, platform: "node", packages: "external" });
  const { stdout } = await promisify(execFile)(process.execPath, [outfile, path, JSON.stringify(request)]).catch(
    ({ stderr, message }) => Promise.reject(new Error(stderr?.match(/^\w*Error.*/m)?.[0] ?? message)),
  );
  return JSON.parse(stdout);
}

async function inChromium(path, request) {
  const { outputFiles } = await build({ ...BUNDLE, entryPoints: [here("measure.ts")], write: false });
  const inPage = async (request) => {
    const { measure } = await import("/measure.js");
    return measure(new Uint8Array(await (await fetch("/input")).arrayBuffer()), request);
  };
  const files = { "/measure.js": outputFiles[0].contents, "/input": readFileSync(path) };
  return withPage((page) => page.evaluate(inPage, request), files);
}

export const RUNTIMES = { node: inNode, chromium: inChromium };
