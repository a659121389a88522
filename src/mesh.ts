import { MeshwrightError } from "../host/base/errors.js";
import type { Geometry } from "./geometry/geometry.js";
import { checkGeometry, solidOf } from "./geometry/solid.js";
import type { CheckReport, Fit } from "./model/report.js";
import { checkMeshOptions, type MeshOptions, refuseOption } from "./options.js";
import type { Gaps } from "./quality/gaps.js";
import { verify } from "./quality/verify.js";
import { type Result, runJob } from "./run.js";
import { sizeField } from "./sizing/field.js";
import { assemble } from "./volume/assemble.js";
import { meshHexes } from "./volume/hexes.js";
import { domainVolume, type Problem } from "./volume/layout.js";
import { MCHEX, METHODS, type Method, OVERLAY } from "./volume/methods.js";

/** Meshes a geometry. The mesh has passed the verifier; if none would, the call rejects with a MeshwrightError. */
export async function mesh(geometry: Geometry, options: MeshOptions = {}): Promise<Result> {
  checkGeometry(geometry);
  checkMeshOptions(options);
  const methods = methodsFor(options);
  const { size, count, tolerance, minSize, uniform = false, side = "inside" } = options;
  return runJob(options, async (job) => {
    await job.stage("geometry", 0);
    const solid = await solidOf(geometry, job, undefined, typeof size === "number" ? size : undefined);
    const { frame, name } = solid;
    if (solid.sign.open) job.warn("the surface is open, and the mesh closes its holes");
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
      const problem = { solid, field, sides, method, job };
      const { draft, skin, gaps, layout, sound } = await meshHexes(problem, wishes);
      await job.stage("verify", 0.9);
      const made = assemble(draft, skin, solid);
      const checked = await verify(made, job);
      fault = checked.faults[0]?.message ?? (sound ? "" : "some hexes are nearly flat");
      if (fault) continue;
      if (count && Math.abs(layout.count / count - 1) > 0.15) {
        job.warn(`the mesh has ${layout.count} hexes, which is as near to ${count} as this part and these sizes allow`);
      }
      const facts = { method: method.name, size: layout.sizes.size * frame.scale, fit: fitOf(problem, gaps, checked) };
      if (Math.abs(facts.fit.volumeError ?? 0) > 0.05) {
        job.warn("the mesh's volume is more than 5% off the geometry's: try a smaller --size");
      }
      return { mesh: made, report: { ...checked, ...facts } };
    }
    const remedy = methods.includes(MCHEX) ? "Try another --size." : "Try --method mchex, or another --size.";
    throw new MeshwrightError("unmeshable", `${name}: no valid mesh was found: ${fault.replace(/\.$/, "")}. ${remedy}`);
  });
}

/** The method to use, then the one to fall back on. A method that was asked for by name has none. */
function methodsFor({ method, uniform }: MeshOptions): Method[] {
  if (method === undefined) return uniform ? [MCHEX] : [OVERLAY, MCHEX];
  const found = METHODS.find(({ name }) => name === method);
  const names = METHODS.map(({ name }) => name).join(", ");
  return found ? [found] : refuseOption(`method "${method}" is not known. Choose from: ${names}.`);
}

function fitOf(problem: Problem, { fromMesh, fromGeometry }: Gaps, { volume }: CheckReport): Fit {
  const { frame, sign } = problem.solid;
  const distances = {
    meshToGeometry: fromMesh.widest / frame.diagonal,
    geometryToMesh: fromGeometry.widest / frame.diagonal,
  };
  if (sign.open || problem.sides[0]) return distances;
  return { ...distances, volumeError: volume / frame.scale ** 3 / domainVolume(problem) - 1 };
}
