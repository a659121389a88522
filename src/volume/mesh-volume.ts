/** From a solid and the user's options to a verified all-hex mesh. */
import { MeshwrightError } from "../../host/base/errors.js";
import type { Job } from "../../host/gpu/job.js";
import { withMidNodes } from "../curve/mid-nodes.js";
import { quartered } from "../curve/quartered.js";
import { withFeatures } from "../geometry/features/sharp-solid.js";
import { diagonalOf, type Solid } from "../geometry/solid.js";
import type { Mesh } from "../model/mesh.js";
import type { CheckReport, Fit, Report } from "../model/report.js";
import type { MeshOptions } from "../options.js";
import { measureGaps } from "../quality/gaps.js";
import { verify } from "../quality/verify.js";
import type { Result } from "../run.js";
import type { Brief } from "../select/brief.js";
import { checkGroups } from "../select/groups.js";
import { detailsOf } from "../sizing/details/survey.js";
import { sizeField } from "../sizing/field.js";
import { assemble } from "./assemble.js";
import type { Wishes } from "./choose.js";
import { sizeAtBody } from "./flow.js";
import { type Hexes, meshHexes } from "./hexes.js";
import { domainVolume, type Problem } from "./layout.js";
import { MCHEX, type Method, OVERLAY } from "./methods.js";

/** Chords cut a little off any curved crease. */
const CREASES_EXPECTED = 0.99;

export async function meshVolume(
  brief: Brief,
  named: Method | undefined,
  options: MeshOptions,
  job: Job,
): Promise<Result<CheckReport & Pick<Report, "method" | "size" | "fit">>> {
  const { count, tolerance, uniform = false } = options;
  const { body } = brief.solid;
  const side = body ? "inside" : (options.side ?? "inside");
  const solid = await withFeatures(brief.solid, options.featureAngle, side === "inside" && !body?.box, job);
  const { frame, name } = solid;
  const usualAtBody = sizeAtBody(brief.solid, options, job);
  const sides = [side !== "inside", side !== "outside"] as const;
  const wishes = {
    uniform,
    count,
    tolerance: tolerance && tolerance * diagonalOf(solid),
    minSize: options.minSize && options.minSize / frame.scale,
  };

  let fault = "";
  for (const { method, sharp, finer = 1 } of attemptsFor(solid, named, uniform, usualAtBody !== undefined)) {
    const second =
      finer > 1
        ? "the body got smaller elements"
        : `${method.name} was used${solid.features ? " without creases" : ""}`;
    if (fault) job.warn(`the first choice gave no valid mesh, so ${second}`);
    if (solid.features && !sharp) job.warn("the part's sharp edges are rounded off");
    const atBody = usualAtBody && { ...usualAtBody, size: usualAtBody.size / finer };
    const focus = atBody && atBody.size / frame.scale;
    const features = sharp ? solid.features : undefined;
    const problem = {
      solid: { ...solid, features },
      field: sizeField(options, [...brief.localSizes, ...(atBody ? [atBody] : [])], solid),
      sides,
      method,
      job,
      details: features && detailsOf(solid, features, job, focus),
      focus,
    };
    let { hexes, made, checked } = await attempt(problem, brief, wishes, sharp);
    // Only with features are narrow gaps kept open. Without, an overlap is too rare to be looked for twice in every mesh.
    if (!sharp && checked.faults[0]?.kind === "overlap")
      ({ hexes, made, checked } = await attempt(problem, brief, wishes, true));
    fault = checked.faults[0]?.message ?? "";
    if (fault) continue;
    checkGroups(made.groups, brief.boundaries, job);
    if (options.order === 2) ({ hexes, made, checked } = await curved(problem, hexes, made));
    const fit = fitOf(problem, hexes, checked);
    warnOfCompromises(problem, wishes, hexes, fit);
    const size = hexes.layout.sizes.size * frame.scale;
    return { mesh: made, report: { ...checked, method: method.name, size, fit } };
  }
  const remedy = named === OVERLAY && !body?.box ? "Try --method mchex, or another --size." : "Try another --size.";
  throw new MeshwrightError("unmeshable", `${name}: no valid mesh was found: ${fault.replace(/\.$/, "")}. ${remedy}`);
}

async function attempt(problem: Problem, brief: Brief, wishes: Wishes, apart: boolean) {
  const hexes = await meshHexes(problem, wishes, apart);
  await problem.job.stage("verify", 0.9);
  const made = await assemble(hexes.draft, hexes.skin, { ...brief, solid: problem.solid });
  return { hexes, made, checked: await verify(made, problem.job) };
}

/** The second-order mesh, verified and measured anew. */
async function curved({ solid, job }: Problem, hexes: Hexes, plain: Mesh) {
  await job.stage("curve", 0.92);
  const { mesh: made, points, faces } = await withMidNodes(plain, hexes.skin.quads, 4, solid, job);
  const gaps = await measureGaps(solid, ...quartered(points, faces), job);
  await job.stage("verify", 0.95);
  const checked = await verify(made, job);
  const fault = checked.faults[0]?.message;
  if (fault) throw new MeshwrightError("unmeshable", `${solid.name}: ${fault} Try another --size, or --order 1.`);
  return { hexes: { ...hexes, gaps }, made, checked };
}

interface Way {
  readonly method: Method;
  readonly sharp: boolean;
  /** The size at a flow's body is divided by this. */
  readonly finer?: number;
}

/** The best way first, and the surest last. Only the overlay follows creases, which the box of a flow cannot do without. */
function attemptsFor({ features, body }: Solid, named: Method | undefined, uniform: boolean, hasFocus: boolean): Way[] {
  if (body?.isOutside && features)
    return (hasFocus ? [1, 2] : [1]).map((finer) => ({ method: OVERLAY, sharp: true, finer }));
  const methods = named ? [named] : uniform && !features ? [MCHEX] : [OVERLAY, MCHEX];
  const rounded = methods.map((method) => ({ method, sharp: false }));
  return features && methods[0] === OVERLAY ? [{ method: OVERLAY, sharp: true }, ...rounded] : rounded;
}

function warnOfCompromises(
  { solid, job }: Problem,
  { count, uniform }: Wishes,
  { draft, mismatch, creases }: Hexes,
  fit: Fit,
): void {
  const reached = draft.hexes.length / 8;
  if (count && Math.abs(reached / count - 1) > 0.15) {
    job.warn(`the mesh has ${reached} hexes, which is as near to ${count} as this part and these sizes allow`);
  }
  if (mismatch > 0) {
    const remedy = uniform ? "try a smaller --size, or leave out --uniform" : "try a smaller --min-size";
    job.warn(`the mesh does not have the geometry's pieces and handles, as some wall or gap is too thin: ${remedy}`);
  }
  if (creases?.worst && creases.share < CREASES_EXPECTED) {
    const lost = `${Math.ceil(100 * (1 - creases.share))}% of the length of the sharp edges is given up`;
    job.warn(`${lost}, the longest stretch at ${solid.frame.placeText(creases.worst)}: try a smaller --size`);
  }
  if (Math.abs(fit.volumeError ?? 0) > 0.05) {
    job.warn("the mesh's volume is more than 5% off the geometry's: try a smaller --size");
  }
}

function fitOf(problem: Problem, { gaps, creases }: Hexes, { volume }: CheckReport): Fit {
  const { frame, sign } = problem.solid;
  const diagonal = diagonalOf(problem.solid);
  const isKnown = !sign.open && !problem.sides[0];
  return {
    meshToGeometry: gaps.fromMesh.widest / diagonal,
    geometryToMesh: gaps.fromGeometry.widest / diagonal,
    ...(isKnown && { volumeError: volume / frame.scale ** 3 / domainVolume(problem) - 1 }),
    ...(creases && { creasesKept: creases.share }),
  };
}
