import { computed } from "@preact/signals";
import { type Colour, category, REFINED } from "./palette.js";
import { file, marks } from "./state.js";

/** The file's names come first, as they do among the groups of the mesh, so that a name keeps its colour there. */
const places = computed(() => {
  const given = file.value?.geometry?.inspection.groups ?? [];
  const names = new Set([...given, ...marks.value].flatMap(({ name }) => name ?? []));
  return new Map(Array.from(names, (name, place) => [name, place]));
});

/** Patches without a name have only been refined. */
export function boundaryColour(name: string | undefined): Colour {
  return name === undefined ? REFINED : category(places.value.get(name) ?? 0);
}
