import { useSignal } from "@preact/signals";
import { commandLine } from "../command-line.js";
import { file, format, options } from "../state.js";
import { IconButton } from "./controls.js";

export function CommandBar({ input }: { input: string }) {
  const copied = useSignal("");
  const isGeometry = file.value?.geometry !== undefined;
  const command =
    isGeometry && !options.value ? "" : commandLine(input, isGeometry ? options.value : undefined, format.value);
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(command);
      copied.value = command;
    } catch {
      // Where the clipboard is closed to pages, the user's own keys still work.
      getSelection()?.selectAllChildren(document.getElementById("command") as HTMLElement);
    }
  }
  const isCopied = command !== "" && copied.value === command;
  return (
    <footer class="bar command">
      <span class="hint">Command line</span>
      <code id="command">{command}</code>
      <IconButton icon={isCopied ? "done" : "copy"} label={isCopied ? "Copied" : "Copy the command"} onClick={copy} />
    </footer>
  );
}
