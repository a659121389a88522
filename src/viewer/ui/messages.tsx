import { activity, notice, result } from "../state.js";
import { IconButton } from "./controls.js";

/** A file may have thousands of names to change. */
const MOST_LINES = 8;

export function NoticeCard() {
  if (!notice.value) return null;
  const { kind, title, lines } = notice.value;
  return (
    <div class={`card notice ${kind}`} role={kind === "error" ? "alert" : "status"}>
      <header>
        <strong>{title}</strong>
        <IconButton icon="close" label="Dismiss" onClick={() => (notice.value = undefined)} />
      </header>
      {lines.slice(0, MOST_LINES).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {lines.length > MOST_LINES && <p class="hint">And {lines.length - MOST_LINES} more.</p>}
      {kind === "error" && title.endsWith("failed") && result.value && <p class="hint">The last mesh is kept.</p>}
    </div>
  );
}

export function ActivityCard() {
  if (!activity.value) return null;
  const { title, stage, fraction, cancelling } = activity.value;
  return (
    <div class="card activity">
      <div>
        <header>
          <strong role="status">{title}</strong>
          {fraction > 0 && (
            <span class="hint">
              {stage}, {Math.round(100 * fraction)}%
            </span>
          )}
        </header>
        <progress aria-label={title} value={fraction} />
      </div>
      <button type="button" onClick={() => cancelling.abort()}>
        Cancel
      </button>
    </div>
  );
}
