/** Starts the worker in Node. Import it as `#worker`. */
import { fork, type Serializable } from "node:child_process";
import { fileURLToPath } from "node:url";
import { MeshwrightError } from "../../host/base/errors.js";
import type { Thread } from "./calls.js";

/** It is a process: a thread cannot set the environment in which Dawn finds its driver, nor outlive a driver's crash. */
export async function startWorker(): Promise<Thread> {
  const child = fork(fileURLToPath(new URL("worker.js", import.meta.url)), {
    execArgv: [],
    serialization: "advanced",
    // Dawn prints warnings about its own limits.
    stdio: ["ignore", "ignore", process.env.MESHWRIGHT_DEBUG ? "inherit" : "ignore", "ipc"],
  });
  return {
    // A message to a child that has ended fails, and `onFailure` has told of that.
    post: (message) => child.send(message as Serializable, () => {}),
    // Arrays arrive as views of one buffer. A clone of each would carry all of it, so each gets its own.
    listen: (onMessage) => child.on("message", (message) => onMessage(unshared(message))),
    onFailure(listener) {
      child.on("error", (cause) => {
        listener(new MeshwrightError("io", `the worker did not start: ${cause.message}`, { cause }));
      });
      child.on("exit", (status, signal) => {
        const remedy = "It may have run out of memory, or its driver crashed: try a larger size, or the backend cpu.";
        listener(new MeshwrightError("device", `the worker ended with ${signal ?? `status ${status}`}. ${remedy}`));
      });
    },
    terminate: () => child.kill("SIGKILL"),
  };
}

function unshared(value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).slice();
  if (Array.isArray(value)) return value.map(unshared);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, unshared(field)]));
}
