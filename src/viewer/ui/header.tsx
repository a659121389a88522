import { useRef } from "preact/hooks";
import { openFiles } from "../actions.js";
import { adapter, file } from "../state.js";
import { Icon } from "./controls.js";
import { Examples } from "./examples.js";

export function Header() {
  return (
    <header class="bar">
      <img src="logo.svg" alt="" width="24" height="24" />
      <h1>meshwright</h1>
      {file.value && <span class="file-name">{file.value.name}</span>}
      <span class="gap" />
      <Backend />
      {file.value && (
        <>
          <button type="button" popovertarget="examples">
            Examples
          </button>
          <div id="examples" class="card menu" popover="auto">
            <Examples popover="examples" />
          </div>
          <OpenButton label="Open" />
        </>
      )}
    </header>
  );
}

function Backend() {
  if (adapter.value === undefined) return null;
  return adapter.value === null ? (
    <span class="badge warning backend">No WebGPU here: meshing uses the CPU</span>
  ) : (
    <span class="badge backend">WebGPU: {adapter.value}</span>
  );
}

export function OpenButton({ label, isPrimary }: { label: string; isPrimary?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={isPrimary ? "primary" : undefined} onClick={() => input.current?.click()}>
        <Icon name="open" />
        {label}
      </button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          openFiles([...(currentTarget.files ?? [])]);
          // The same file may be chosen again, once it is mended.
          currentTarget.value = "";
        }}
      />
    </>
  );
}
