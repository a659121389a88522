/** What a device reports of some calls: nothing, an error, or why it could not be asked. */
export type Verdict = Promise<{ readonly message: string } | null>;

/**
 * Makes calls on a device, and adds what it reports of them to `verdicts`. No scope stays open across a wait: on a
 * borrowed device, it would catch the errors of the owner, and of other jobs.
 */
export function scoped<T>(device: GPUDevice, verdicts: Verdict[], calls: () => T): T {
  device.pushErrorScope("out-of-memory");
  device.pushErrorScope("validation");
  try {
    return calls();
  } finally {
    for (const scope of [device.popErrorScope(), device.popErrorScope()])
      verdicts.push(scope.catch((reason) => reason));
  }
}
