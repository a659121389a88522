import { defineConfig } from "vitest/config";

/** These run what users run, so dist/ is built before them. */
const BUILT = ["test/src/cli/**/*.test.ts", "test/{runtimes,solvers,viewer,package}/**/*.test.ts"];

export default defineConfig({
  test: {
    // Dawn finds its driver through the process's environment, which a thread cannot set.
    pool: "forks",
    // By default one core is left free, which is half of a small machine.
    maxWorkers: "100%",
    // Software adapters on a busy machine are slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "source", include: ["test/**/*.test.ts"], exclude: BUILT } },
      { extends: true, test: { name: "built", include: BUILT, globalSetup: "test/support/build.ts" } },
    ],
  },
});
