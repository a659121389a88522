/** Keeps up to date what the worker has to work out: the estimate of the count, and the list of patches. */
import { requestAdapter } from "#platform";
import { adapterName } from "../../host/gpu/job.js";
import { engine, isCancellation, messageOf, showError, whenChanged } from "./requests.js";
import * as state from "./state.js";

/** Typing is let finish. */
const PAUSE_MS = 250;
const LONGEST_ESTIMATE_MS = 15_000;

export function startUpkeep(): void {
  requestAdapter().then((adapter) => {
    state.adapter.value = adapter && adapterName(adapter.info);
  });
  keepEstimate();
  keepPatches();
}

function keepEstimate(): void {
  let answered = "";
  const question = () => {
    const [geometry, options] = [state.file.value?.geometry, state.options.value];
    return { request: geometry && options && { id: geometry.id, options }, isBusy: state.activity.value !== undefined };
  };
  whenChanged(question, ({ request, isBusy }, outdated) => {
    if (JSON.stringify(request) === answered) return;
    answered = "";
    state.estimate.value = undefined;
    if (!request || isBusy) return;
    setTimeout(async () => {
      const signal = AbortSignal.any([outdated, AbortSignal.timeout(LONGEST_ESTIMATE_MS)]);
      const answer = await engine
        .call("estimate", request, { signal })
        .catch((error) => (isCancellation(error) ? null : messageOf(error)));
      if (outdated.aborted) return;
      answered = JSON.stringify(request);
      state.estimate.value = answer ?? null;
    }, PAUSE_MS);
  });
}

function keepPatches(): void {
  const question = () =>
    state.tab.value === "patches" && !state.patches.value ? state.file.value?.geometry?.id : undefined;
  whenChanged(question, async (id, signal) => {
    try {
      if (id !== undefined) state.patches.value = await engine.call("patches", { id }, { signal });
    } catch (error) {
      showError("Finding the patches failed", error);
    }
  });
}
