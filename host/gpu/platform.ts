/** WebGPU, threads and memory in a browser, a worker or Deno. Import it as `#platform`, which is `platform.node.ts` in Node. */
import type { Helper } from "../threads/crew.js";

/** The best adapter, or null where there is none. An adapter makes one device, so each call gives a new one. */
export async function requestAdapter(_isNeeded = true): Promise<GPUAdapter | null> {
  try {
    return (await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: "high-performance" })) ?? null;
  } catch {
    return null;
  }
}

/** Waits for the device. */
export function waitFor<T>(work: Promise<T>): Promise<T> {
  return work;
}

export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== "undefined" && typeof Worker !== "undefined";
}

const addresses = new Map<string, string>();

export function startThread(script: string, onFailure: (cause: string) => void): Helper {
  const address = addresses.get(script) ?? URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  addresses.set(script, address);
  const worker = new Worker(address, { type: "module", name: "meshwright helper" });
  worker.addEventListener("error", (event) => {
    // Deno would end the program.
    event.preventDefault();
    onFailure(event.message || "it did not start, as a content security policy without worker-src blob: would cause");
  });
  return { post: (order) => worker.postMessage(order), terminate: () => worker.terminate() };
}

/** In bytes. A browser does not tell. */
export function memoryLimit(): number {
  return Infinity;
}
