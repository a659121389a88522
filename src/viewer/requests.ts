/** The page's side of its workers. */
import { computed, effect, untracked } from "@preact/signals";
import { MeshwrightError } from "../../host/base/errors.js";
import type { TaskOptions } from "../../host/base/task.js";
import { Caller, type Handlers } from "../worker/calls.js";
import { threadOf } from "../worker/web-ports.js";
import type { HANDLERS } from "./engine/handlers.js";
import { activity, notice } from "./state.js";

const RELOAD = "Check that the server is running, and reload the page.";

export const engine = callerOf<typeof HANDLERS>("engine.js");

/** Starts a worker from a script that lies beside the page. */
export function callerOf<H extends Handlers>(script: string): Caller<H> {
  const worker = new Worker(new URL(script, document.baseURI), { type: "module" });
  return new Caller<H>(threadOf(worker, RELOAD));
}

export function isCancellation(error: unknown): boolean {
  return error instanceof MeshwrightError && error.code === "cancelled";
}

export function messageOf(error: unknown): string {
  if (/imported module|module script/.test(String(error))) return `A part of the viewer could not be loaded. ${RELOAD}`;
  if (!(error instanceof MeshwrightError)) return `${error}. This is a fault in meshwright; please report it.`;
  // Others start with the name of a file or an option.
  return error.message.replace(/^(?:the|an?|no) /, (word) => word[0].toUpperCase() + word.slice(1));
}

export function showError(title: string, error: unknown): void {
  if (!isCancellation(error)) notice.value = { kind: "error", title, lines: [messageOf(error)] };
}

/** Does one thing at a time, with progress: a new one cancels the last. A failure changes nothing but the notice. */
export async function perform(title: string, work: (task: Required<TaskOptions>) => Promise<void>): Promise<void> {
  activity.value?.cancelling.abort();
  const cancelling = new AbortController();
  const isCurrent = () => activity.value?.cancelling === cancelling;
  activity.value = { title, cancelling, stage: "start", fraction: 0 };
  notice.value = undefined;
  try {
    await work({
      signal: cancelling.signal,
      onProgress(progress) {
        if (isCurrent()) activity.value = { title, cancelling, ...progress };
      },
    });
  } catch (error) {
    showError(`${title} failed`, error);
  } finally {
    if (isCurrent()) activity.value = undefined;
  }
}

/** Calls `answer` whenever the question, which is plain data, becomes another. The signal fires when it next does. */
export function whenChanged<Q>(question: () => Q, answer: (question: Q, signal: AbortSignal) => void): () => void {
  const text = computed(() => JSON.stringify([question()]));
  return effect(() => {
    const [asked] = JSON.parse(text.value);
    const outdated = new AbortController();
    untracked(() => answer(asked ?? undefined, outdated.signal));
    return () => outdated.abort();
  });
}
