import { spawn } from "node:child_process";
import { once } from "node:events";
import { access, constants, stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { checkInputSize } from "../io/bytes.js";
import { fileError, withFile } from "./file-errors.js";
import { serveViewer } from "./view-server.js";

const HIGHEST_PORT = 65_535;

export function addViewCommand(program: Command, signal: AbortSignal): void {
  program
    .command("view")
    .description("open the viewer in a browser, to mesh or to inspect a mesh")
    .argument("[file]", "a geometry or a mesh")
    .option("--port <number>", "the port on 127.0.0.1; by default, a free one", parsePort)
    .option("--no-open", "only print the address")
    .action(async (path: string | undefined, { port = 0, open }: { port?: number; open: boolean }) => {
      if (path !== undefined) await checkReadable(path);
      const server = await serveViewer(fileURLToPath(new URL("../viewer", import.meta.url)), path, port);
      console.log(server.url);
      console.error("The viewer is at this address, for this machine only. Ctrl-C stops it.");
      if (open && process.stdout.isTTY) openBrowser(server.url);
      if (!signal.aborted) await once(signal, "abort");
      server.close();
    });
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a whole number up to ${HIGHEST_PORT}.`);
}

function checkReadable(path: string): Promise<void> {
  return withFile(path, "read", async () => {
    const stats = await stat(path);
    if (stats.isDirectory()) throw fileError(path, "read", "EISDIR");
    if (!stats.isFile())
      throw fileError(path, "read", "the page may ask for it again, and a pipe is read once. Save it first");
    checkInputSize(stats.size, path);
    await access(path, constants.R_OK);
  });
}

/** If it fails, the user still has the address. */
function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [opener, ...args] = openers[process.platform] ?? ["xdg-open"];
  spawn(opener, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
