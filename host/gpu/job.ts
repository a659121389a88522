import { requestAdapter } from "#platform";
import { MeshwrightError } from "../base/errors.js";
import { Task, type TaskOptions } from "../base/task.js";
import type { Batch } from "./batch.js";
import { Gpu } from "./gpu.js";

export interface JobOptions extends TaskOptions {
  /** "gpu" takes any WebGPU adapter or fails. "auto", the default, takes the CPU if none is at hand. */
  readonly backend?: "auto" | "gpu" | "cpu";
  /** A device to run on. It is borrowed, and never destroyed. */
  readonly device?: GPUDevice;
}

/** One call of a kernel: its name, and the queries, cells or moves of nodes that it makes. */
interface Work {
  readonly kernel: string;
  readonly items: number;
}

/** What the calls of one kernel have come to. */
export interface KernelCost {
  seconds: number;
  items: number;
  /** To and from the device, without the search trees, which go once. */
  bytes: number;
  /** Waits for the device. */
  trips: number;
}

/** A task that runs kernels: on a WebGPU device, or else through their CPU twins. */
export class Job extends Task {
  readonly kernels: Record<string, KernelCost> = {};
  private gpu: Gpu | undefined;
  private readonly mayFallBack: boolean;
  private readonly isCpuOnly: boolean;
  /** The warning that the device was given up. */
  private fallback: string | undefined;

  private constructor(options: JobOptions, gpu: Gpu | undefined) {
    super(options);
    this.gpu = gpu;
    this.mayFallBack = options.backend !== "gpu";
    this.isCpuOnly = options.backend === "cpu";
  }

  /** Call `close` when the job is over. */
  static async open(options: JobOptions = {}): Promise<Job> {
    const { backend, device } = options;
    if (backend === "cpu") return new Job(options, undefined);
    const gpu = device ? new Gpu(device, adapterName(device.adapterInfo), false) : await openGpu(backend === "gpu");
    if (!gpu && backend === "gpu") {
      throw new MeshwrightError(
        "device",
        "no WebGPU adapter was found. Install a graphics driver or Chrome, or use --backend cpu.",
      );
    }
    return new Job(options, gpu);
  }

  get backend(): { kind: "gpu" | "cpu"; adapter?: string } {
    return this.gpu ? { kind: "gpu", adapter: this.gpu.adapter } : { kind: "cpu" };
  }

  /** For a kernel that has no twin: takes even an adapter that is slower than the CPU, for the rest of the job. */
  async seekDevice(): Promise<void> {
    if (!this.isCpuOnly && !this.fallback) this.gpu ??= await openGpu(true);
  }

  /** Runs a kernel or its twin. `onGpu` must leave its inputs alone until it has all of its results. */
  async compute<T>(work: Work, onGpu: (gpu: Gpu, batch: Batch) => Promise<T>, onCpu: () => Promise<T>): Promise<T> {
    this.kernels[work.kernel] ??= { seconds: 0, items: 0, bytes: 0, trips: 0 };
    const [cost, start] = [this.kernels[work.kernel], performance.now()];
    const result = await this.computeAnywhere(async (gpu, batch) => {
      const answer = await onGpu(gpu, batch);
      cost.bytes += batch.traffic.bytes;
      cost.trips += batch.traffic.trips;
      return answer;
    }, onCpu);
    cost.seconds += (performance.now() - start) / 1000;
    cost.items += work.items;
    return result;
  }

  private async computeAnywhere<T>(onGpu: (gpu: Gpu, batch: Batch) => Promise<T>, onCpu: () => Promise<T>): Promise<T> {
    await this.pause();
    const { gpu } = this;
    if (!gpu) return onCpu();
    try {
      return await gpu.run((batch) => onGpu(gpu, batch));
    } catch (error) {
      if (!(error instanceof MeshwrightError && error.code === "device")) throw error;
      if (!this.mayFallBack) throw new MeshwrightError("device", `${error.message}. Try --backend cpu.`, error);
      this.fallback = `${error.message}; the rest of the job ran on the CPU`;
      this.warn(this.fallback);
      this.close();
      return onCpu();
    }
  }

  override forgetWarnings(kept = 0): void {
    super.forgetWarnings(kept);
    if (this.fallback) this.warn(this.fallback);
  }

  close(): void {
    this.gpu?.release();
    this.gpu = undefined;
  }
}

async function openGpu(isNeeded: boolean): Promise<Gpu | undefined> {
  const adapter = await requestAdapter(isNeeded);
  if (!adapter) return undefined;
  // Meshes go through in chunks, but the search tree of a surface has to fit whole.
  const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
  const device = await adapter
    .requestDevice({ requiredLimits: { maxStorageBufferBindingSize, maxBufferSize } })
    .catch(() => undefined);
  return device && new Gpu(device, adapterName(adapter.info), true);
}

export function adapterName(info: GPUAdapterInfo | undefined): string {
  const parts = info?.description ? [info.description] : [info?.vendor, info?.architecture, info?.device];
  return parts.filter(Boolean).join(", ") || "unnamed adapter";
}
