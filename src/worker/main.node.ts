/** The script of the child process that is Node's worker. */
import { serve } from "./calls.js";
import { HANDLERS } from "./handlers.js";

// Ctrl-C reaches every process of the terminal, and it is for the parent to decide what it means.
process.on("SIGINT", () => {});
process.on("disconnect", () => process.exit());
serve(
  {
    post: (message) => process.send?.(message),
    listen: (onMessage) => process.on("message", onMessage),
  },
  HANDLERS,
);
