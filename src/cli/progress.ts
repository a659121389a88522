import type { Progress } from "../index.js";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Runs `work` with its progress on one rewritten line, which is erased afterwards. Silent unless on a terminal. */
export async function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  terminal: Terminal = process.stderr,
): Promise<T> {
  if (!terminal.isTTY || process.env.TERM === "dumb") return work(() => {});
  try {
    return await work(({ stage, fraction }) => {
      const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}% ${stage}`;
      // A line that wraps cannot be rewritten.
      terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
    });
  } finally {
    terminal.write(CLEAR_LINE);
  }
}
