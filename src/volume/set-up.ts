import type { Job } from "../../host/gpu/job.js";
import { withFeatures } from "../geometry/features/sharp-solid.js";
import { diagonalOf, type Solid } from "../geometry/solid.js";
import type { MeshOptions } from "../options.js";
import type { Brief } from "../select/brief.js";
import { detailsOf } from "../sizing/details/survey.js";
import { sizeField } from "../sizing/field.js";
import type { Wishes } from "./choose.js";
import { sizeAtBody } from "./flow.js";
import type { Problem } from "./layout.js";
import { MCHEX, type Method, OVERLAY } from "./methods.js";

export interface Way {
  readonly method: Method;
  /** Whether creases are kept. */
  readonly sharp: boolean;
  /** The size at a flow's body is divided by this. */
  readonly finer?: number;
}

export interface SetUp {
  /** With its features, and in the frame that the grid follows. */
  readonly solid: Solid;
  readonly wishes: Wishes;
  /** The best first, and the surest last. */
  readonly ways: readonly Way[];
  problemFor(way: Way): Problem;
}

export async function setUp(brief: Brief, named: Method | undefined, options: MeshOptions, job: Job): Promise<SetUp> {
  const { count, tolerance, minSize, uniform = false } = options;
  const { body } = brief.solid;
  const side = body ? "inside" : (options.side ?? "inside");
  const solid = await withFeatures(brief.solid, options.featureAngle, side === "inside" && !body?.box, job);
  const { scale } = solid.frame;
  const usualAtBody = sizeAtBody(brief.solid, options, job);

  function problemFor({ method, sharp, finer = 1 }: Way): Problem {
    const atBody = usualAtBody && { ...usualAtBody, size: usualAtBody.size / finer };
    const focus = atBody && atBody.size / scale;
    const features = sharp ? solid.features : undefined;
    return {
      solid: { ...solid, features },
      field: sizeField(options, brief.localSizes.concat(atBody ?? []), solid),
      sides: [side !== "inside", side !== "outside"],
      method,
      job,
      details: features && detailsOf(solid, features, job, focus),
      focus,
    };
  }

  return {
    solid,
    wishes: {
      uniform,
      count,
      tolerance: tolerance && tolerance * diagonalOf(solid),
      minSize: minSize && minSize / scale,
    },
    ways: waysFor(solid, named, uniform, usualAtBody !== undefined),
    problemFor,
  };
}

/** Only the overlay follows creases, which the box of a flow cannot do without. */
function waysFor({ features, body }: Solid, named: Method | undefined, uniform: boolean, hasFocus: boolean): Way[] {
  if (body?.isOutside && features)
    return (hasFocus ? [1, 2] : [1]).map((finer) => ({ method: OVERLAY, sharp: true, finer }));
  const methods = named ? [named] : uniform && !features ? [MCHEX] : [OVERLAY, MCHEX];
  const rounded = methods.map((method) => ({ method, sharp: false }));
  return features && methods[0] === OVERLAY ? [{ method: OVERLAY, sharp: true }, ...rounded] : rounded;
}
