/** Makes the boundary of an overlay draft follow the creases and corners of its solid. */
import type { Job } from "../../../host/gpu/job.js";
import { measureCells } from "../../../host/kernels/jacobians.js";
import { LAPLACE } from "../../../host/kernels/laplace.js";
import { SHAPE_PADDING, sweep } from "../../../host/kernels/sweeps.js";
import { Workpiece } from "../../../host/kernels/workpiece.js";
import type { Draft } from "../../../host/templates/draft.js";
import type { Features } from "../../geometry/features/features.js";
import type { Solid } from "../../geometry/solid.js";
import { NO_FLOOR } from "../../optimise/optimise.js";
import type { Layout } from "../layout.js";
import type { Skin } from "../skin.js";
import { bindNodes } from "./bind.js";
import { labelSkin } from "./labels.js";
import { padCreases } from "./pads.js";

export async function sharpen(
  given: Draft,
  skin: Skin,
  layout: Layout,
  solid: Solid,
  features: Features,
  job: Job,
): Promise<{ draft: Draft; piece: Workpiece }> {
  const labelled = labelSkin(given, skin, layout, solid, features);
  await job.pause();
  const bound = { draft: given, binding: bindNodes(given.points, given.freedom, labelled, layout, features) };
  await job.pause();
  const { draft, binding } = padCreases(bound, labelled, features);
  const piece = new Workpiece({ ...binding, points: draft.points, cells: draft.hexes, surface: features.forest });

  // Snapping leaves nodes bunched, or out of order, along the creases. No guarded move would part them.
  await measureCells(piece, SHAPE_PADDING, job);
  const options = { sweeps: 4, padding: SHAPE_PADDING, floor: NO_FLOOR };
  await sweep(LAPLACE, piece, piece.nodesNear(piece.cellsBelow(0.2), 0), options, job);
  return { draft, piece };
}
