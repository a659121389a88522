/** WebGPU in Node, by Dawn from the optional `webgpu` package; threads; and memory. Import it as `#platform`. */

import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { Helper } from "../threads/crew.js";
import { condaLavapipes, swiftShaders } from "./software-drivers.node.js";

/** One way to start Dawn. */
interface Setup {
  readonly flags: string[];
  /** Variables for the Vulkan loader, which reads them when Dawn first looks for adapters. */
  readonly variables: Readonly<Record<string, string>>;
}

const ADAPTER_OPTIONS: GPURequestAdapterOptions = { powerPreference: "high-performance" };

/** A driver that takes longer than this to start is passed over. */
const TRIAL_TIMEOUT_MS = 30_000;

const TRIAL_SCRIPT = `
  const [url, ...flags] = process.argv.slice(1);
  globalThis.gpu = (await import(url)).create(flags);
  process.exit((await gpu.requestAdapter()) ? 0 : 1);
`;

/** Dawn's devices crash once their instance is collected, so it is held for good. Idle, it lets the process exit. */
let instance: Promise<GPU | null> | undefined;
let lastResort: Promise<GPU | null> | undefined;

/**
 * The best adapter, or null where there is none. An adapter makes one device, so each call gives a new one.
 * SwiftShader is slower than the kernels' twins, so it is looked for only if an adapter `isNeeded`.
 */
export async function requestAdapter(isNeeded = true): Promise<GPUAdapter | null> {
  instance ??= startDawn(false).catch(() => null);
  let gpu = await instance;
  if (!gpu && isNeeded) {
    lastResort ??= startDawn(true).catch(() => null);
    gpu = await lastResort;
  }
  return gpu ? gpu.requestAdapter(ADAPTER_OPTIONS).catch(() => null) : null;
}

const NAP_MS = 0.2;
const bed = new Int32Array(new SharedArrayBuffer(4));

/**
 * Waits for the device. Dawn polls it on every turn of the event loop, which would keep a whole core busy, and take
 * that core from a software adapter. A short nap on each turn frees it.
 */
export function waitFor<T>(work: Promise<T>): Promise<T> {
  let turn = setImmediate(function nap() {
    Atomics.wait(bed, 0, 0, NAP_MS);
    turn = setImmediate(nap);
  });
  return work.finally(() => clearImmediate(turn));
}

export function canShareMemory(): boolean {
  return true;
}

export function startThread(script: string, onFailure: (cause: string) => void): Helper {
  const opening = 'globalThis.helperPort = require("node:worker_threads").parentPort;';
  const worker = new Worker(opening + script, { eval: true, execArgv: [] });
  worker.on("error", ({ message }) => onFailure(message)).on("exit", () => onFailure("it ended early"));
  return { post: (order) => worker.postMessage(order), terminate: () => void worker.terminate() };
}

/** In bytes: the machine's, or less in a container or a batch job, or what the user states. */
export function memoryLimit(): number {
  const stated = 1e9 * Number(process.env.MESHWRIGHT_MEMORY_GB);
  return stated > 0 ? stated : Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

async function startDawn(isLastResort: boolean): Promise<GPU | null> {
  const { create } = await import("webgpu");
  for (const setup of setups(isLastResort)) {
    const usesVulkan = process.platform === "linux" || setup.flags.length > 0;
    if (usesVulkan && !(await worksInTrial(setup))) continue;
    const gpu = await withVariables(setup.variables, async () => {
      const candidate = create(setup.flags);
      return (await candidate.requestAdapter(ADAPTER_OPTIONS).catch(() => null)) ? candidate : null;
    });
    if (gpu) return gpu;
  }
  return null;
}

/** The system's own drivers and lavapipe, or else SwiftShader, unless the user has named the drivers to use. */
function setups(isLastResort: boolean): Setup[] {
  // Mesa's layer for choosing a device prints errors where there is no desktop session.
  const quiet: Setup["variables"] = process.env.XDG_RUNTIME_DIR ? {} : { NODEVICE_SELECT: "1" };
  const vulkan = ["backend=vulkan"];
  if (process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES)
    return isLastResort ? [] : [{ flags: vulkan, variables: quiet }];
  const named = (manifest: string): Setup => ({ flags: vulkan, variables: { ...quiet, VK_ICD_FILENAMES: manifest } });
  return isLastResort ? swiftShaders().map(named) : [{ flags: [], variables: quiet }, ...condaLavapipes().map(named)];
}

/**
 * Tries a setup in a process of its own. A Vulkan driver that fails prints to standard error, may crash, and leaves
 * libraries loaded that keep the next driver from loading.
 */
function worksInTrial({ flags, variables }: Setup): Promise<boolean> {
  const dawn = pathToFileURL(createRequire(import.meta.url).resolve("webgpu")).href;
  const env = { ...process.env, ...variables, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" };
  const args = ["--input-type=module", "--eval", TRIAL_SCRIPT, dawn, ...flags];
  return new Promise((resolve) => {
    const options = { env, timeout: TRIAL_TIMEOUT_MS, windowsHide: true };
    execFile(process.execPath, args, options, (error) => resolve(error === null));
  });
}

async function withVariables<T>(variables: Setup["variables"], work: () => Promise<T>): Promise<T> {
  const before = Object.keys(variables).map((key) => [key, process.env[key]] as const);
  Object.assign(process.env, variables);
  try {
    return await work();
  } finally {
    for (const [key, value] of before) {
      if (value === undefined) delete process.env[key];
      else process.env[key] = value;
    }
  }
}
