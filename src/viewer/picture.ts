/** Which drawing each layer of the scene should show, and the keeping of them to that. */
import { signal } from "@preact/signals";
import { Frame } from "../geometry/frame.js";
import type { Box } from "../geometry/geometry.js";
import { boundaryColour } from "./boundary-colours.js";
import { coalesced } from "./coalesced.js";
import type { Subject } from "./engine/handlers.js";
import type { LayerName } from "./painter/handlers.js";
import { type Colour, SELECTED } from "./palette.js";
import { engine, showError, whenChanged } from "./requests.js";
import type { Scene } from "./scene/scene.js";
import * as state from "./state.js";

/** The requests for a drawing that are still open. */
export const drawingsDue = signal(0);
/** The triangles in the main layer. */
export const trianglesDrawn = signal(0);

export function toLocal(points: readonly number[]): Float64Array {
  const stage = state.file.value?.stage;
  return stage ? new Frame(stage).toLocal(Float64Array.from(points)) : Float64Array.from(points);
}

function subjects(): Partial<Record<LayerName, Subject | false>> {
  const [geometry, mesh, tab] = [state.file.value?.geometry, state.result.value, state.tab.value];
  const input = geometry && ({ of: "input", id: geometry.id } as const);
  if (geometry && tab === "patches") return { body: { of: "patches", id: geometry.id, colours: patchColours() } };
  if (!mesh || tab === "input") return { body: input };

  const whole = { of: "mesh", id: mesh.id } as const;
  const overlay = state.showsInput.value && input;
  const [colouring, picked, cut] = [state.colouring.value, state.picked.value, state.cut.value];
  if (picked?.rank !== undefined) {
    const { element } = picked;
    return { body: { ...whole, colouring, element }, cage: { ...whole, around: element }, ghost: whole, overlay };
  }
  const unlessEmpty = (list: readonly number[]) => (list.length > 0 ? list : undefined);
  const [bins, hiddenRegions] = [unlessEmpty(state.bins.value), unlessEmpty(state.hiddenRegions.value)];
  return {
    body: { ...whole, colouring, bins, hiddenRegions, plane: cut && planeOf(cut, mesh.bounds) },
    ghost: bins && whole,
    picked: picked && { ...whole, element: picked.element },
    overlay,
  };
}

function patchColours(): Record<number, Colour> {
  const colours: Record<number, Colour> = {};
  for (const [patch, { name }] of state.patches.value?.entries() ?? []) if (name) colours[patch] = boundaryColour(name);
  for (const { patches, name } of state.marks.value) for (const patch of patches) colours[patch] = boundaryColour(name);
  for (const patch of state.chosenPatches.value) colours[patch] = SELECTED;
  return colours;
}

export function planeOf({ normal, depth }: state.Cut, box: Box): number[] {
  let offset = 0;
  for (const [axis, part] of normal.entries()) {
    const [first, last] = part > 0 ? [box[axis], box[axis + 3]] : [box[axis + 3], box[axis]];
    offset += part * (first + depth * (last - first));
  }
  return [...normal, -offset];
}

export function keepPicture(scene: Scene): void {
  for (const name of ["body", "ghost", "cage", "overlay", "picked"] as const) keepLayer(scene, name);
  state.destination.subscribe((destination) => {
    if (!destination) return;
    const box = toLocal(destination.box);
    if (destination.share) scene.flyTo(box, destination.share);
    else scene.reset(box, state.upAxis.peek());
  });
}

/** A dragged slider skips the places that the worker has no time for. */
function keepLayer(scene: Scene, name: LayerName): void {
  let wanted: Subject | undefined;
  const draw = coalesced(async () => {
    // The panels are laid out first. With few cores, the workers would slow that down.
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const subject = wanted;
    if (!subject) return;
    const drawing = await engine.call("draw", subject).catch((error) => void showError("Drawing failed", error));
    if (wanted?.id !== subject.id || wanted.of !== subject.of) return;
    if (name === "body") trianglesDrawn.value = drawing?.elementOf.length ?? 0;
    const warnsOfBacks = subject.of === "input" && state.file.value?.geometry?.inspection.shape === "solid";
    scene.show(name, drawing && { ...drawing, of: subject.of, warnsOfBacks });
  });
  whenChanged(
    () => (scene.device.value === "working" && subjects()[name]) || undefined,
    async (subject) => {
      wanted = subject;
      if (!subject) return scene.show(name, undefined);
      drawingsDue.value++;
      await draw();
      drawingsDue.value--;
    },
  );
}
