import type { Scene } from "../scene/scene.js";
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
      {kind === "error" && result.value && <p class="hint">The last mesh is kept.</p>}
    </div>
  );
}

const DEVICE_TEXTS = {
  absent: [
    "There is no picture",
    "This browser gives no WebGL 2; turn on its graphics acceleration. Meshing and downloading still work.",
  ],
  lost: [
    "The graphics device was lost",
    "Your work is kept. The picture returns when the browser restores the device.",
  ],
};

export function DeviceCard({ scene }: { scene: Scene }) {
  const device = scene.device.value;
  if (device === "starting" || device === "working") return null;
  const [title, text] = DEVICE_TEXTS[device];
  return (
    <div class="card device" role="alert">
      <strong>{title}</strong>
      <p>{text}</p>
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
