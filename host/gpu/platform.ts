/** WebGPU in a browser, a worker or Deno. Import it as `#platform`, which is `platform.node.ts` in Node. */

/** The best adapter, or null where there is none. An adapter makes one device, so each call gives a new one. */
export async function requestAdapter(): Promise<GPUAdapter | null> {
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
