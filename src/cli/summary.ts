/** Reports, as people read them. */

import type { CheckReport, Fit, Quality, Report } from "../index.js";
import type { Written } from "./outputs.js";
import { significant, table, wholeNumber } from "./text.js";

type Row = readonly [label: string, value: string];

const BAR_WIDTH = 40;

export function checkSummary(path: string, report: CheckReport): string {
  const faults = report.faults.map(({ message }): Row => ["fault", message]);
  return `${path}: ${report.valid ? "valid" : "INVALID"}\n${table([...meshRows(report), ...faults])}`;
}

export function runSummary(
  report: Report & { readonly before?: Quality; readonly outputs: readonly Written[] },
): string {
  const { method, size, before, fit, backend, seconds, outputs } = report;
  const rows = meshRows(report);
  if (before) rows.push(["before", worstAndMean(before)]);
  if (fit) rows.push(...fitRows(fit));
  rows.push(["method", size === undefined ? method : `${method}, size ${significant(size)}`]);
  rows.push(["backend", backend.kind === "gpu" ? `WebGPU (${backend.adapter})` : "CPU"]);
  rows.push(["time", `${seconds.toFixed(2)} s`]);
  for (const { path, notes } of outputs) for (const { message } of notes) rows.push(["note", `${path}: ${message}`]);
  return `${outputs.map(({ path }) => path).join(", ")}: ${report.valid ? "verified" : "INVALID"}\n${table(rows)}`;
}

function meshRows({ elements, points, volume, quality }: CheckReport): Row[] {
  const counts = Object.entries(elements).map(([type, count]) => `${wholeNumber(count)} ${type}`);
  const isSolid = Object.keys(elements).some((type) => type !== "tri" && type !== "quad");
  return [
    ["elements", counts.join(", ") || "none"],
    ["points", wholeNumber(points)],
    [isSolid ? "volume" : "area", significant(volume, 6)],
    ["aspect ratio", `worst ${significant(quality.aspect.max)}`],
    ["scaled Jacobian", worstAndMean(quality)],
    ...histogramRows(quality.scaledJacobian.histogram),
  ];
}

function worstAndMean({ scaledJacobian: { min, mean } }: Quality): string {
  return `worst ${significant(min)}, mean ${significant(mean)}`;
}

/** From the worst bin that holds anything. The first bin has the inverted elements too. */
function histogramRows(bins: readonly number[]): Row[] {
  const most = Math.max(...bins);
  if (most === 0) return [];
  const edge = (bin: number) => (bin / bins.length).toFixed(1);
  const rows = bins.map((count, bin): Row => {
    const range = bin === 0 ? `below ${edge(1)}` : `${edge(bin)} to ${edge(bin + 1)}`;
    const bar = "#".repeat(Math.ceil((BAR_WIDTH * count) / most));
    return [`  ${range}`, `${wholeNumber(count).padStart(wholeNumber(most).length)} ${bar}`];
  });
  return rows.slice(bins.findIndex((count) => count > 0));
}

function fitRows({ meshToGeometry, geometryToMesh, volumeError, creasesKept }: Fit): Row[] {
  const percent = (share: number) => `${significant(100 * share, 2)}%`;
  const distances = `mesh to geometry ${percent(meshToGeometry)}, geometry to mesh ${percent(geometryToMesh)}`;
  const rows: Row[] = [["fit", `${distances} of the diagonal`]];
  if (volumeError !== undefined) rows.push(["volume error", percent(volumeError)]);
  if (creasesKept !== undefined) rows.push(["creases kept", `${Math.floor(1000 * creasesKept) / 10}% of their length`]);
  return rows;
}
