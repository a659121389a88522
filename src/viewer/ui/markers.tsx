/** What follows the camera, but is drawn by the page. */
import type { Vector } from "../../../host/base/vectors.js";
import { toLocal } from "../picture.js";
import type { Scene } from "../scene/scene.js";
import { file } from "../state.js";

const AXES: Readonly<Record<string, Vector>> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

export function Axes({ scene }: { scene: Scene }) {
  return (
    <svg class="axes" viewBox="-36 -36 72 72" aria-hidden="true">
      {Object.entries(AXES).map(([name, axis]) => {
        const [right, up] = scene.turned(axis);
        return (
          <g key={name} class={name}>
            <line x2={21 * right} y2={-21 * up} />
            <text x={29 * right} y={-29 * up}>
              {name}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

/** Each has the number of its kind in the list of faults. */
export function FaultPins({ scene }: { scene: Scene }) {
  const faults = file.value?.geometry?.inspection.faults ?? [];
  const pins = faults.flatMap(({ positions }, kind) =>
    positions.map((position) => ({ kind, position, seen: scene.projected(toLocal(position)) })),
  );
  return (
    <div class="pins" aria-hidden="true">
      {pins
        .filter(({ seen }) => seen.every((value) => Math.abs(value) < 1))
        .map(({ kind, position, seen: [x, y] }) => (
          <span key={position} class="pin" style={{ left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` }}>
            {kind + 1}
          </span>
        ))}
    </div>
  );
}
