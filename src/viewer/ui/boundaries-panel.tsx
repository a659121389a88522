import type { Inspection } from "../../inspect.js";
import { boundaryColour } from "../boundary-colours.js";
import { marks, tab, toggled } from "../state.js";
import { IconButton, MOST_LISTED, Rest, Section, Swatch } from "./controls.js";
import { counted, pickedNames } from "./text.js";

export function BoundariesPanel({ given }: { given: Inspection["groups"] }) {
  return (
    <Section title="Boundaries">
      <ul class="legend">
        {given.slice(0, MOST_LISTED).map(({ name }) => (
          <li key={name}>
            <Swatch colour={boundaryColour(name)} />
            <span class="name">{name}</span>
            <span class="hint">from the file</span>
          </li>
        ))}
        {marks.value.map((mark) => (
          <li key={mark}>
            <Swatch colour={boundaryColour(mark.name)} />
            <span class="name">{mark.name ?? "Refined"}</span>
            <span class="hint">
              {counted(mark.patches.length, ...pickedNames())}
              {mark.size && `, size ${mark.size}`}
            </span>
            <IconButton
              icon="close"
              label={`Remove ${mark.name ?? "the refinement"}`}
              onClick={() => (marks.value = toggled(marks.value, mark))}
            />
          </li>
        ))}
      </ul>
      <Rest count={given.length} />
      <button type="button" onClick={() => (tab.value = "patches")}>
        Name or refine {pickedNames()[1]}
      </button>
    </Section>
  );
}
