/** Gives a function that asks for `work`. One run is under way at a time, and all who ask meanwhile share the next. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let isDue = false;
  async function catchUp(): Promise<void> {
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      running = undefined;
    }
  }
  return () => {
    isDue = true;
    running ??= catchUp();
    return running;
  };
}
