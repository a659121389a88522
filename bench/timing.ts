/** A slow run is not repeated once this many seconds are spent. */
const BUDGET = 3;
const MOST_RUNS = 5;

/** The median seconds of a few runs, after one that compiles the code. `reset` is not timed. */
export async function medianSeconds(work: () => unknown, reset = () => {}): Promise<number> {
  const times: number[] = [];
  reset();
  await work();
  for (let spent = 0; spent < BUDGET && times.length < MOST_RUNS; spent += times[times.length - 1]) {
    reset();
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}
