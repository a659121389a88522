import { defineConfig } from "vitest/config";
import { compiledSource } from "./test/support/compiled.js";

/** These run what users run, so dist/ is built before them. */
const BUILT = ["test/src/cli/**/*.test.ts", "test/{runtimes,solvers,viewer,package}/**/*.test.ts"];

/** These replace a module, which only Vitest's own loader can. */
const MOCKING = ["test/src/io/step/refusals.test.ts", "test/src/volume/rounds.test.ts"];
const plugins = [compiledSource()];

export default defineConfig({
  test: {
    // Dawn finds its driver through the process's environment, which a thread cannot set.
    pool: "forks",
    execArgv: ["--enable-source-maps"],
    // By default one core is left free, which is half of a small machine.
    maxWorkers: "100%",
    // Software adapters on a busy machine are slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        plugins,
        // Files share a process, so that the engine compiles the hot code once.
        test: { name: "source", isolate: false, include: ["test/**/*.test.ts"], exclude: [...BUILT, ...MOCKING] },
      },
      { extends: true, test: { name: "mocking", include: MOCKING } },
      { extends: true, plugins, test: { name: "built", include: BUILT, globalSetup: "test/support/build.ts" } },
    ],
  },
});
