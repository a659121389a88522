// Each variant of the plane's smoothing kernel, since the runtimes have different WGSL compilers.
import { fromCurves, mesh } from "meshwright";

/** Gives JSON: a report for each. */
export async function job() {
  const ring = fromCurves([1, 2].map((radius) => ({ circle: [0, 0], radius })));
  const reports = [];
  for (const element of ["tri", "quad"]) {
    for (const smooth of ["shape", "laplacian", "giuliani"]) {
      reports.push((await mesh(ring, { element, smooth, size: 0.25, backend: "gpu" })).report);
    }
  }
  return JSON.stringify(reports);
}
