/** Calls from one thread to another, with progress, cancellation, and errors that keep their code. */
import { type ErrorCode, MeshwrightError } from "../../host/base/errors.js";
import type { Progress, TaskOptions } from "../../host/base/task.js";

/** One end of a channel to another thread or process. */
export interface Port {
  post(message: unknown, transfer?: Transferable[]): void;
  listen(onMessage: (message: unknown) => void): void;
}

/** The caller's end. */
export interface Thread extends Port {
  /** The thread did not start, or has died. */
  onFailure(listener: (error: MeshwrightError) => void): void;
  terminate(): void;
}

/** A handler gives its result away: the buffers in it move to the caller. */
export type Handlers = Record<string, (input: never, task: Required<TaskOptions>) => unknown>;

type Request = { readonly id: number } & ({ readonly name: string; readonly input: unknown } | { cancel: true });

type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly error: { readonly message: string; readonly code?: ErrorCode; readonly stack?: string } }
);

interface Pending {
  readonly onProgress: TaskOptions["onProgress"];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Answers the calls of a `Caller`. */
export function serve(port: Port, handlers: Handlers): void {
  const running = new Map<number, AbortController>();
  port.listen(async (message) => {
    const request = message as Request;
    const { id } = request;
    if ("cancel" in request) return running.get(id)?.abort();
    const cancelling = new AbortController();
    running.set(id, cancelling);
    try {
      const onProgress = (progress: Progress) => port.post({ id, progress });
      const result = await handlers[request.name](request.input as never, { signal: cancelling.signal, onProgress });
      port.post({ id, result }, buffersIn(result));
    } catch (error) {
      const { message, stack } = error instanceof Error ? error : new Error(String(error));
      port.post({ id, error: { message, stack, code: error instanceof MeshwrightError ? error.code : undefined } });
    } finally {
      running.delete(id);
    }
  });
}

/** Calls the handlers that a thread serves. */
export class Caller<H extends Handlers> {
  private readonly thread: Thread;
  private readonly pending = new Map<number, Pending>();
  private failure: MeshwrightError | undefined;
  private calls = 0;

  constructor(thread: Thread) {
    this.thread = thread;
    thread.listen((reply) => this.receive(reply as Reply));
    thread.onFailure((error) => this.fail(error));
  }

  /** Ends the thread, and cancels what it was doing. */
  close(): void {
    this.fail(new MeshwrightError("cancelled", "cancelled"));
    this.thread.terminate();
  }

  /** Rejects as soon as the signal fires, whatever the thread is doing. */
  call<N extends keyof H & string>(
    name: N,
    input: Parameters<H[N]>[0],
    { signal, onProgress, transfer }: TaskOptions & { readonly transfer?: Transferable[] } = {},
  ): Promise<Awaited<ReturnType<H[N]>>> {
    const id = this.calls++;
    const cancel = () => {
      this.pending.get(id)?.reject(new MeshwrightError("cancelled", "cancelled", { cause: signal?.reason }));
    };
    const answer = new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject, onProgress });
      if (this.failure) return reject(this.failure);
      if (signal?.aborted) return cancel();
      signal?.addEventListener("abort", cancel);
      this.thread.post({ id, name, input }, transfer);
    });
    return answer.finally(() => {
      signal?.removeEventListener("abort", cancel);
      if (signal?.aborted) this.thread.post({ id, cancel: true });
      this.pending.delete(id);
    }) as Promise<Awaited<ReturnType<H[N]>>>;
  }

  private fail(error: MeshwrightError): void {
    this.failure ??= error;
    for (const call of this.pending.values()) call.reject(error);
  }

  private receive(reply: Reply): void {
    const call = this.pending.get(reply.id);
    if (!call) return;
    if ("result" in reply) {
      call.resolve(reply.result);
    } else if ("error" in reply) {
      const { code, message, stack } = reply.error;
      call.reject(code ? new MeshwrightError(code, message) : Object.assign(new Error(message), { stack }));
    } else {
      try {
        call.onProgress?.(reply.progress);
      } catch (error) {
        call.reject(error);
      }
    }
  }
}

/** The buffers of all typed arrays in plain data, each once. */
export function buffersIn(data: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const open = [data];
  while (open.length > 0) {
    const value = open.pop();
    if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
    else if (typeof value === "object" && value !== null) for (const field of Object.values(value)) open.push(field);
  }
  return [...buffers];
}
