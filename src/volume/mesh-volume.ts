/** From a solid and the user's options to a verified all-hex mesh. */
import { MeshwrightError } from "../../host/base/errors.js";
import type { Job } from "../../host/gpu/job.js";
import { withFeatures } from "../geometry/features/sharp-solid.js";
import type { Solid } from "../geometry/solid.js";
import type { CheckReport, Fit, Report } from "../model/report.js";
import type { MeshOptions } from "../options.js";
import { verify } from "../quality/verify.js";
import type { Result } from "../run.js";
import { sizeField } from "../sizing/field.js";
import { assemble } from "./assemble.js";
import { type Hexes, meshHexes } from "./hexes.js";
import { domainVolume, type Problem } from "./layout.js";
import { MCHEX, type Method, OVERLAY } from "./methods.js";

export async function meshVolume(
  plain: Solid,
  named: Method | undefined,
  options: MeshOptions,
  job: Job,
): Promise<Result<CheckReport & Pick<Report, "method" | "size" | "fit">>> {
  const { count, tolerance, minSize, uniform = false, side = "inside" } = options;
  const solid = await withFeatures(plain, options.featureAngle, side === "inside", job);
  const methods = named ? [named] : uniform && !solid.features ? [MCHEX] : [OVERLAY, MCHEX];
  const { frame, name } = solid;
  const field = await sizeField(options, solid, job);
  const sides = [side !== "inside", side !== "outside"] as const;
  const wishes = {
    uniform,
    count,
    tolerance: tolerance && tolerance * frame.diagonal,
    minSize: minSize && minSize / frame.scale,
  };

  let fault = "";
  for (const method of methods) {
    if (fault) job.warn(`${methods[0].name} gave no valid mesh, so ${method.name} was used`);
    const rounds = method === MCHEX && solid.features;
    if (rounds) job.warn("mchex rounds off the part's sharp edges");
    const problem = { solid: rounds ? { ...solid, features: undefined } : solid, field, sides, method, job };
    const hexes = await meshHexes(problem, wishes);
    await job.stage("verify", 0.9);
    const made = assemble(hexes.draft, hexes.skin, solid);
    const checked = await verify(made, job);
    fault = checked.faults[0]?.message ?? "";
    if (fault) continue;
    const reached = hexes.draft.hexes.length / 8;
    if (count && Math.abs(reached / count - 1) > 0.15) {
      job.warn(`the mesh has ${reached} hexes, which is as near to ${count} as this part and these sizes allow`);
    }
    const fit = fitOf(problem, hexes, checked);
    if (Math.abs(fit.volumeError ?? 0) > 0.05) {
      job.warn("the mesh's volume is more than 5% off the geometry's: try a smaller --size");
    }
    return {
      mesh: made,
      report: { ...checked, method: method.name, size: hexes.layout.sizes.size * frame.scale, fit },
    };
  }
  const remedy = methods.includes(MCHEX) ? "Try another --size." : "Try --method mchex, or another --size.";
  throw new MeshwrightError("unmeshable", `${name}: no valid mesh was found: ${fault.replace(/\.$/, "")}. ${remedy}`);
}

function fitOf(problem: Problem, { gaps, creases }: Hexes, { volume }: CheckReport): Fit {
  const { frame, sign } = problem.solid;
  const isKnown = !sign.open && !problem.sides[0];
  return {
    meshToGeometry: gaps.fromMesh.widest / frame.diagonal,
    geometryToMesh: gaps.fromGeometry.widest / frame.diagonal,
    ...(isKnown && { volumeError: volume / frame.scale ** 3 / domainVolume(problem) - 1 }),
    ...(creases && { creasesKept: creases.share }),
  };
}
