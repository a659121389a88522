/** Set by build.mjs. */
declare const WORKER_SOURCE: string;

/** `main.ts` and all that it needs, as one script. */
export const source = WORKER_SOURCE;
