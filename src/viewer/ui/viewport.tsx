import { useComputed, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { dropPick, fitView, pickElement } from "../actions.js";
import { drawingsDue, keepPicture, trianglesDrawn } from "../picture.js";
import { Scene } from "../scene/scene.js";
import * as state from "../state.js";
import { ElementCard } from "./element-card.js";
import { Axes, FaultPins } from "./markers.js";
import { ActivityCard, DeviceCard, NoticeCard } from "./messages.js";
import { MeshTools, ViewTools } from "./tools.js";
import { Welcome } from "./welcome.js";

/** A pointer that has moved by more pixels than this was turning the model. */
const CLICK_SLACK = 4;

const KEYS = "Arrows turn, Shift and arrows move, + and − zoom, F fits, Enter picks at the centre";

export function Viewport() {
  const frame = useRef<HTMLDivElement>(null);
  const scene = useSignal<Scene>();
  const pressed = useRef([0, 0]);
  useEffect(() => {
    scene.value = new Scene(frame.current as HTMLDivElement);
    keepPicture(scene.value);
  }, []);

  function onPointerUp({ button, offsetX, offsetY }: PointerEvent): void {
    const { clientWidth, clientHeight } = frame.current as HTMLDivElement;
    if (button !== 0 || Math.hypot(offsetX - pressed.current[0], offsetY - pressed.current[1]) > CLICK_SLACK) return;
    pickAt(scene.value, (2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter") pickAt(scene.value, 0, 0);
    else if (event.key === "Escape") unpick();
    else if (event.key.toLowerCase() === "f") fitView();
    else if (!scene.value?.orbit.press(event)) return;
    event.preventDefault();
  }

  const isOpen = state.file.value !== undefined;
  const isBusy = useComputed(
    () => drawingsDue.value > 0 || scene.value?.isPainting.value || scene.value?.device.value === "starting",
  ).value;
  const isMesh = state.tab.value === "mesh";
  return (
    <main class="viewport" aria-busy={isBusy} data-triangles={trianglesDrawn.value}>
      <div class="cards">
        <ActivityCard />
        <NoticeCard />
        {scene.value && <DeviceCard scene={scene.value} />}
      </div>
      {isOpen && <ViewTools />}
      <div
        class="picture"
        role="application"
        ref={frame}
        tabIndex={isOpen ? 0 : -1}
        aria-label={`The model. ${KEYS}.`}
        onPointerDown={({ offsetX, offsetY }) => (pressed.current = [offsetX, offsetY])}
        onPointerUp={onPointerUp}
        onKeyDown={onKeyDown}
      />
      <p class="keys">
        <span>{KEYS}</span>
      </p>
      {isOpen && scene.value && <Axes scene={scene.value} />}
      {state.tab.value === "input" && scene.value && <FaultPins scene={scene.value} />}
      {isMesh && scene.value && <MeshTools scene={scene.value} />}
      {!isOpen && <Welcome />}
      {isMesh && <ElementCard />}
    </main>
  );
}

function unpick(): void {
  if (state.tab.value === "patches") state.chosenPatches.value = [];
  else dropPick();
}

async function pickAt(scene: Scene | undefined, x: number, y: number): Promise<void> {
  const hit = await scene?.pick(x, y);
  // What was on screen may not be what the tab is about.
  if (hit && hit.of !== state.tab.value) return;
  if (state.tab.value === "patches") {
    if (hit) state.chosenPatches.value = state.toggled(state.chosenPatches.value, hit.element);
  } else if (state.tab.value === "mesh" && state.picked.value?.rank === undefined) {
    if (hit) pickElement(hit.element, { group: state.result.value?.groups[hit.group] });
    else dropPick();
  }
}
