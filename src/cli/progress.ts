import type { Progress } from "../index.js";
import { terminalColumns } from "./supervisor.js";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  /** 0 if it is a file or a pipe. */
  readonly columns: number;
  write(text: string): unknown;
}

/** Runs `work` with its progress on one rewritten line, which is erased afterwards. Silent unless on a terminal. */
export async function withProgress<T>(
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  terminal: Terminal = { columns: terminalColumns(), write: (text) => process.stderr.write(text) },
): Promise<T> {
  if (!terminal.columns || process.env.TERM === "dumb") return work(() => {});
  try {
    return await work(({ stage, fraction }) => {
      const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}% ${stage}`;
      // A line that wraps cannot be rewritten.
      terminal.write(CLEAR_LINE + line.slice(0, terminal.columns - 1));
    });
  } finally {
    terminal.write(CLEAR_LINE);
  }
}
