import { MeshwrightError } from "../../host/base/errors.js";
import { MAX_INPUT_BYTES } from "../../host/base/limits.js";
import { Task } from "../../host/base/task.js";

/** The contents of a file. */
export type Source = Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array>;

/** What every reader starts from: the bytes, of which there are some, a name for messages, and a task. */
export async function openSource(
  source: Source,
  { name: givenName, signal }: { readonly name?: string; readonly signal?: AbortSignal },
): Promise<{ bytes: Uint8Array; name: string; task: Task }> {
  const name = givenName ?? (source as Partial<File> | undefined)?.name ?? "input";
  const task = new Task({ signal });
  await task.pause();
  const bytes = await toBytes(source, name, signal);
  if (bytes.length > 0) return { bytes, name, task };
  throw new MeshwrightError("bad-input", `${name}: the file is empty. Copy or export it again.`);
}

/** All of a source in one array, which may share the source's memory: never write to it. `name` is for messages. */
export async function toBytes(source: Source, name: string, signal?: AbortSignal): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) {
    checkInputSize(source.byteLength, name);
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  // The tag also knows a buffer from another frame, which instanceof does not.
  if (Object.prototype.toString.call(source) === "[object ArrayBuffer]") {
    return toBytes(new Uint8Array(source as ArrayBuffer), name);
  }
  if (hasMethod<Blob>(source, "arrayBuffer") && typeof source.size === "number") {
    checkInputSize(source.size, name);
    return new Uint8Array(await explainingFailure(source.arrayBuffer(), name));
  }
  if (hasMethod<ReadableStream<Uint8Array>>(source, "getReader")) {
    return explainingFailure(drain(source, name, signal), name);
  }
  throw notBytes(name);
}

/** A file from a stranger must not make the caller open just any other file or address. */
export function isInsideFolder(path: string): boolean {
  return !/^[/\\]|[:\p{Cc}]|(^|[/\\])\.\.([/\\]|$)/u.test(path);
}

export function checkInputSize(byteCount: number, name: string): void {
  if (byteCount <= MAX_INPUT_BYTES) return;
  const limit = `${MAX_INPUT_BYTES / 2 ** 30} GiB`;
  throw new MeshwrightError("limit", `${name}: the file is past the limit of ${limit}. Export a coarser model.`);
}

async function drain(stream: ReadableStream<Uint8Array>, name: string, signal?: AbortSignal): Promise<Uint8Array> {
  const reader = stream.getReader();
  const stop = () => void reader.cancel().catch(() => {});
  signal?.addEventListener("abort", stop);
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    while (!signal?.aborted) {
      const { done, value } = await reader.read();
      if (done) break;
      if (!ArrayBuffer.isView(value)) throw notBytes(name);
      length += value.byteLength;
      checkInputSize(length, name);
      chunks.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
  if (signal?.aborted) throw new MeshwrightError("cancelled", "cancelled", { cause: signal.reason });
  return concatenate(chunks);
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

async function explainingFailure<T>(reading: Promise<T>, name: string): Promise<T> {
  try {
    return await reading;
  } catch (cause) {
    if (cause instanceof MeshwrightError) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new MeshwrightError("io", `${name}: cannot be read: ${reason}`, { cause });
  }
}

function hasMethod<T>(value: unknown, method: keyof T): value is T {
  return typeof (value as T | undefined)?.[method] === "function";
}

function notBytes(name: string): MeshwrightError {
  const wanted = "a Uint8Array, an ArrayBuffer, a Blob or a ReadableStream of bytes";
  return new MeshwrightError("bad-option", `${name}: pass the file's contents as ${wanted}.`);
}
