import { afterAll, beforeAll } from "vitest";
import { Job } from "../../host/gpu/job.js";

export const BACKENDS = ["gpu", "cpu"] as const;

/** A job on each backend, open during this file's tests. Without a WebGPU adapter they fail. */
export function useJobs(): Record<(typeof BACKENDS)[number], Job> {
  const jobs = {} as Record<(typeof BACKENDS)[number], Job>;
  beforeAll(async () => {
    for (const backend of BACKENDS) jobs[backend] = await Job.open({ backend });
  });
  afterAll(() => {
    for (const job of Object.values(jobs)) job.close();
  });
  return jobs;
}
