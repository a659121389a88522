/** Makes the boundary of an overlay draft follow the creases and corners of its solid. */
import { greatest, indicesWhere } from "../../../host/base/arrays.js";
import type { Job } from "../../../host/gpu/job.js";
import type { Draft } from "../../../host/templates/draft.js";
import type { Features } from "../../geometry/features/features.js";
import type { Solid } from "../../geometry/solid.js";
import type { SizeAt } from "../layout.js";
import { skinOf } from "../skin.js";
import { bindNodes, type TiedDraft } from "./bind.js";
import type { Charted } from "./labelled-skin.js";
import { labelSkin } from "./labels.js";
import { BARE, planLayers } from "./layers.js";
import { padCreases } from "./pads.js";
import { addLayer, peel } from "./peel.js";

export async function sharpen(
  draft: Draft,
  sizeAt: SizeAt,
  solid: Solid,
  features: Features,
  job: Job,
): Promise<TiedDraft> {
  const skin = labelSkin(draft, skinOf(draft), sizeAt, solid, features);
  await job.pause();
  // Both sides of an interface would have to agree, and what is convex for one is concave for the other.
  const isBoth = draft.outsideCount > 0 && 8 * draft.outsideCount < draft.hexes.length;
  const turns = isBoth ? new Int32Array(skin.labels.length) : planLayers({ draft, skin }, sizeAt, features);

  // For now, a label also holds its quad's turn, so that the faces which join a chart are laid with it.
  const [chartCount, lastTurn] = [features.charts.length, greatest(turns)];
  for (let quad = 0; quad < turns.length; quad++) skin.labels[quad] += chartCount * (turns[quad] - BARE);
  const turnOf = (label: number) => Math.floor(label / chartCount) + BARE;
  let laid: Charted = peel(
    { draft, skin },
    indicesWhere(turns.length, (quad) => turns[quad] !== 0),
  );
  for (let turn = 1; turn <= lastTurn; turn++) {
    await job.pause();
    const { labels } = laid.skin;
    laid = addLayer(
      laid,
      indicesWhere(labels.length, (quad) => turnOf(labels[quad]) === turn),
    );
  }
  const layered = Uint8Array.from(laid.skin.labels, (label) => Number(turnOf(label) !== BARE));
  laid.skin.labels.set(laid.skin.labels.map((label) => label % chartCount));

  const ties = bindNodes(laid.draft, laid.skin, sizeAt, features);
  await job.pause();
  const padded = padCreases(laid, layered, ties, features);
  return { ...padded.draft, ties: bindNodes(padded.draft, padded.skin, sizeAt, features, ties) };
}
