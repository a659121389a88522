/** Starts the worker in a browser or Deno. Import it as `#worker`, which is `start.node.ts` in Node. */
import { MeshwrightError } from "../../host/base/errors.js";
import type { Thread } from "./calls.js";
import { threadOf } from "./web-ports.js";

const REMEDY = "If the page has a content security policy, it must allow worker-src blob:.";

let url: string | undefined;

/** The script comes as text, since bundlers disagree on how a worker's file is named, and a CDN's is of another origin. */
export async function startWorker(): Promise<Thread> {
  if (typeof Worker === "undefined") {
    throw new MeshwrightError("unsupported", "no worker can be started here. Call mesh in place of meshInWorker.");
  }
  const { source } = await import("./source.js");
  url ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return threadOf(new Worker(url, { type: "module", name: "meshwright" }), REMEDY);
}
