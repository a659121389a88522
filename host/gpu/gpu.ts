import { MeshwrightError } from "../base/errors.js";
import { Batch, createBuffer, type Uploadable } from "./batch.js";
import { scoped } from "./error-scopes.js";

/** Compiled kernels by source, kept for as long as their device lives. */
const pipelineCaches = new WeakMap<GPUDevice, Map<string, Promise<GPUComputePipeline>>>();

/** A device for the length of one job, with the buffers that stay on it between kernels. */
export class Gpu {
  readonly device: GPUDevice;
  /** The adapter's name, for reports. */
  readonly adapter: string;
  private readonly owned: boolean;
  private readonly residents = new Map<object, GPUBuffer>();

  constructor(device: GPUDevice, adapter: string, owned: boolean) {
    this.device = device;
    this.adapter = adapter;
    this.owned = owned;
  }

  pipeline(code: string): Promise<GPUComputePipeline> {
    const cache = pipelineCaches.get(this.device) ?? new Map<string, Promise<GPUComputePipeline>>();
    pipelineCaches.set(this.device, cache);
    const pipeline =
      cache.get(code) ??
      this.device.createComputePipelineAsync({
        layout: "auto",
        compute: { module: this.module(code), entryPoint: "main" },
      });
    cache.set(code, pipeline);
    return pipeline;
  }

  /** Faults in the code show when a pipeline is made of it. */
  module(code: string): GPUShaderModule {
    return scoped(this.device, [], () => this.device.createShaderModule({ code }));
  }

  /** The device's copy of an array that does not change. It is uploaded once; a failure shows when it is bound. */
  resident(data: Uploadable): GPUBuffer {
    const buffer = this.residents.get(data) ?? scoped(this.device, [], () => createBuffer(this.device, data));
    this.residents.set(data, buffer);
    return buffer;
  }

  /** Runs `work` and frees its buffers. Whatever goes wrong on the device becomes an error with the code "device". */
  async run<T>(work: (batch: Batch) => Promise<T>): Promise<T> {
    const batch = new Batch(this.device);
    const [outcome] = await Promise.allSettled([work(batch)]);
    const reported = (await Promise.all(batch.verdicts)).find(Boolean);
    batch.destroy();
    if (outcome.status === "rejected" && outcome.reason instanceof MeshwrightError) throw outcome.reason;
    if (outcome.status === "fulfilled" && !reported) return outcome.value;
    const cause = reported ?? (outcome.status === "rejected" && outcome.reason);
    const detail = String(cause?.message || "it was lost").split("\n")[0];
    throw new MeshwrightError("device", `the WebGPU device failed (${detail})`, { cause });
  }

  release(): void {
    for (const buffer of this.residents.values()) buffer.destroy();
    this.residents.clear();
    if (this.owned) this.device.destroy();
  }
}
