import { openPath } from "../actions.js";
import EXAMPLES from "../examples.json";

/** `popover` is the id of the menu that holds them, if one does. */
export function Examples({ popover }: { popover?: string }) {
  return (
    <div class="examples">
      {EXAMPLES.map(({ file, title, summary }) => (
        <button key={file} type="button" popovertarget={popover} onClick={() => openPath(`examples/${file}`)}>
          <strong>{title}</strong>
          <span class="hint">{summary}</span>
        </button>
      ))}
    </div>
  );
}
